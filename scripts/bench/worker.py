"""One piece of work in a fresh process, through the public interface alone, so that any version can do it.

It takes a JSON object as its argument, and prints one: the CPU seconds, the peak memory and any spread.
"""

import json
import signal
import sys
from pathlib import Path
from time import process_time
from typing import Any

import imbench
from imbench.graph.readers import read_graph

K = 50


def work_on(graph: imbench.Graph, work: str, k: int, runs: int, **problem: Any) -> float | None:
    if work != "evaluation":
        imbench.select(graph, work, k, threads=1, **problem)
        return None
    seeds = imbench.select(graph, "degree", k)
    return imbench.spread(graph, seeds, runs=runs, threads=1, **problem).spread


def measure(source: str, work: str, runs: int = 100, limit: float = 0, **problem: Any) -> dict[str, Any]:
    """``work`` is a method, "evaluation", "reading" or "caching". It is stopped after ``limit`` seconds."""

    def stop(*_: object) -> None:
        raise TimeoutError

    if work != "reading":
        graph = imbench.load(source, directed=False)
    if work not in ("reading", "caching"):  # imports are not timed
        work_on(imbench.Graph.from_edges([(0, 1), (1, 2)], directed=False), work, 2, 2, **problem)
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, limit)
    start, spread, stopped = process_time(), None, False
    try:
        if work == "reading":
            read_graph(source, directed=False)
        elif work != "caching":
            spread = work_on(graph, work, K, runs, **problem)
    except TimeoutError:
        stopped = True
    signal.setitimer(signal.ITIMER_PROF, 0)
    return {"seconds": process_time() - start, "megabytes": _peak(), "spread": spread, "stopped": stopped}


def _peak() -> float:
    # On Linux ru_maxrss can be the parent's peak. On macOS it is the process's own, in bytes.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


if __name__ == "__main__":
    print(json.dumps(measure(**json.loads(sys.argv[1]))))
