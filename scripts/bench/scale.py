"""How time and memory grow on generated heavy-tailed graphs, up to the size of Orkut.

Each step runs in a fresh process, on one thread. Its memory is that process's peak, which includes Python
and the mapped graph. As a topic of the benchmark this compares a hundredth of Orkut with a tenth;
``python -m scripts.bench.scale`` takes every step to the full size.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import click
import numpy as np

from imbench import api, progress
from imbench.graph.generators import Synthetic
from imbench.graph.loading import load
from imbench.graph.readers import read_graph
from scripts.bench.harness import Bench, K, Row, Trial

ORKUT_NODES, ORKUT_EDGES = 3_072_441, 117_185_083
STEPS = ["reading", "fast_laim", "laim", "bound", "linear", "opim_c", "auto", "evaluation"]
MAX_TIME_GROWTH, MAX_MEMORY_GROWTH = 15, 11  # for ten times the edges

Cost = tuple[float, float]  # seconds, and MB at the peak


def rows(bench: Bench) -> Iterator[Row]:
    small, large = (prepare(bench.scratch, divisor) for divisor in (100, 10))
    for step in ["reading", "fast_laim", "bound"]:
        before, after = (min(measure(step, path) for _ in range(bench.rounds)) for path in (small, large))
        work, graph, peer = f"{step}, ten times the edges", "1/10 of Orkut", "itself on 1/100"
        yield Row(work, graph, peer, Trial(after[0]), Trial(before[0]), 1 / MAX_TIME_GROWTH)
        yield Row(work, graph, peer, Trial(after[1]), Trial(before[1]), 1 / MAX_MEMORY_GROWTH, unit="MB")


def prepare(folder: Path, divisor: int) -> Path:
    """The text file of a graph with Orkut's mean degree, written unless it is already there."""
    from scripts.bench.reading import write_edges  # not at the top: pandas would count in every peak

    path = folder / f"orkut-over-{divisor}.txt"
    if not path.exists():
        nodes = ORKUT_NODES // divisor
        edges = Synthetic(nodes, degree=2 * ORKUT_EDGES / ORKUT_NODES).edges()
        # The generator numbers nodes by age, which would put the hubs side by side in the cache.
        edges = np.random.default_rng(0).permutation(nodes).astype(np.int32)[edges]
        write_edges(unfinished := path.with_suffix(".partial"), edges)
        unfinished.rename(path)
    return path


def measure(step: str, path: Path, runs: int = 0) -> Cost:
    if step != "reading":
        _spawn("caching", path, runs)  # so that the step's own process only maps the graph
    return _spawn(step, path, runs)


def _spawn(step: str, path: Path, runs: int) -> Cost:
    code = "import sys, scripts.bench.scale as scale; scale.run_step(*sys.argv[1:])"
    environment = os.environ | {"IMBENCH_CACHE": str(path.parent / "cache"), "OPENBLAS_NUM_THREADS": "1"}
    output = subprocess.check_output([sys.executable, "-c", code, step, path, str(runs)], env=environment)
    seconds, megabytes = json.loads(output)
    return seconds, megabytes


def run_step(step: str, path: str, runs: str) -> None:
    """Run one step in this process and print its cost."""
    progress.show(sys.stderr.isatty())
    start = perf_counter()
    graph = read_graph(path, directed=False) if step == "reading" else load(Path(path), directed=False)
    seconds = perf_counter() - start
    if step == "evaluation":
        seconds = api.spread(graph, api.select(graph, "degree", K), runs=int(runs), threads=1).seconds
    elif step not in ("reading", "caching"):
        seconds = api.select(graph, step, K, threads=1).seconds
    print(json.dumps([seconds, _peak_megabytes()]))


def _peak_megabytes() -> float:
    # On Linux ru_maxrss can be the parent's peak. On macOS it is the process's own, in bytes.
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def _cell(cost: Cost, before: Cost | None) -> str:
    growth = [f" (x{new / old:.1f})" for new, old in zip(cost, before, strict=True)] if before else ["", ""]
    return f"{cost[0]:,.{2 if cost[0] < 10 else 1}f} s{growth[0]}, {cost[1]:,.0f} MB{growth[1]}"


@click.command(help=__doc__)
@click.argument("steps", nargs=-1, type=click.Choice(STEPS))
@click.option(
    "--divisor",
    "divisors",
    multiple=True,
    default=[100, 10, 1],
    type=click.IntRange(1, 10_000),
    show_default=True,
    help="A size, as the number that Orkut's is divided by.",
)
@click.option(
    "--folder", type=click.Path(file_okay=False, path_type=Path), help="Keep the graphs (3 GB) here."
)
@click.option("--runs", default=100, type=click.IntRange(1), show_default=True, help="Cascades to evaluate.")
def main(steps: tuple[str, ...], divisors: tuple[int, ...], folder: Path | None, runs: int) -> None:
    progress.show()
    with TemporaryDirectory() as scratch:
        folder = folder or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        paths = [prepare(folder, divisor) for divisor in divisors]
        sizes = [f"{ORKUT_NODES // d:,} nodes, {ORKUT_EDGES / d / 1e6:.3g}M edges" for d in divisors]
        click.echo(f"| Step | {' | '.join(sizes)} |\n|---|{'---|' * len(sizes)}")
        for step in steps or STEPS:
            costs = [measure(step, path, runs) for path in paths]
            cells = map(_cell, costs, [None, *costs])
            name = f"evaluation, {runs:,} cascades" if step == "evaluation" else step
            click.echo(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
