"""Reverse sampling against the C++ of IMM's authors, SUBSIM and PyNetIM. No time includes reading."""

import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from time import perf_counter

import numpy as np
import pandas as pd

from imbench.algorithms.core import Problem
from imbench.algorithms.core.registry import lookup
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from scripts.bench.harness import Bench, K, Row, Trial, output_of, timed

AUTHORS = "the authors' C++"
RUNS = 5000
# PyNetIM's IMM takes minutes on larger graphs.
PYNETIM_ARCS = 500_000
# auto and SUBSIM stop at random, so their rows compare means over this many runs.
REPEATS = 5
OUR_PEAK = """
import sys
from pathlib import Path
import imbench
graph = imbench.load(sys.argv[1], directed=False)
status = []
for method in ("degree", "imm"):
    imbench.select(graph, method, k=int(sys.argv[2]), threads=1)
    status.append(Path("/proc/self/status").read_text())
print("\f".join(status))
"""


class Contest:
    """One graph under weighted cascade, written out in the peers' formats."""

    def __init__(self, bench: Bench, name: str, network: Network) -> None:
        self.bench, self.name, self.network = bench, name, network
        self.folder = bench.scratch / f"reverse-{network.graph.fingerprint}"
        self.folder.mkdir(exist_ok=True)
        graph = network.graph
        arcs = pd.DataFrame(
            {"u": graph.out.rows(), "v": graph.out.neighbours, "p": network.arc_probabilities()}
        )
        write = partial(pd.DataFrame.to_csv, sep=" ", header=False, index=False, float_format="%.8f")
        (self.folder / "attribute.txt").write_text(f"n={graph.nodes}\nm={graph.arcs}\n")
        write(arcs, self.folder / "graph_ic.inf")
        (self.folder / "graph").write_text(f"{graph.nodes} {graph.arcs}\n" + write(arcs[["u", "v"]]))
        self.authors_peak = 0.0

    def trial(self, seconds: float, seeds: list[int]) -> Trial:
        return Trial(seconds, evaluate(self.network, np.array(seeds, np.int32), RUNS, threads=2).spread)

    def ours(self, method: str, rng_seed: int = 0, **params: float) -> Trial:
        selection = lookup(method).select(Problem(self.network, K, rng_seed), params)
        return self.trial(selection.seconds, selection.seeds)

    def authors_imm(self, binary: Path) -> Trial:
        """Its own timer assumes a clock rate, so the lines that it prints are timed instead."""
        command = [str(binary), "-dataset", "./", "-k", str(K), "-model", "IC", "-epsilon", "0.1"]
        times = {}
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                times[line] = perf_counter()
                with suppress(OSError):
                    peak = peak_mb(Path(f"/proc/{process.pid}/status").read_text())
                    self.authors_peak = max(self.authors_peak, peak)
        start, end = (next(line for line in times if word in line) for word in ("Step1", "seedSet"))
        return self.trial(times[end] - times[start], list(map(int, re.findall(r"\d+", end))))

    def subsim(self, binary: Path, epsilon: float) -> Trial:
        common: list[str | Path] = [binary, "-dir=.", "-gname=graph"]
        if not (self.folder / "result").exists():
            output_of([*common, "-func=format", "-pdist=wc"], self.folder)
        printed = output_of([*common, "-func=im", f"-seedsize={K}", f"-eps={epsilon}"], self.folder)
        seeds = next(self.folder.glob("result/seed/*")).read_text().split()
        return self.trial(float(printed.partition("|Time (sec):")[2].split()[0]), list(map(int, seeds)))

    def pynetim(self) -> Trial:
        import pynetim

        out = self.network.graph.out
        arcs = list(zip(out.rows().tolist(), out.neighbours.tolist(), strict=True))
        graph = pynetim.IMGraph(
            arcs, self.network.arc_probabilities().tolist(), directed=True, renumber=False
        )
        start = perf_counter()
        seeds = pynetim.IMMAlgorithm(graph, "IC", epsilon=0.1, random_seed=0).run(K)
        return self.trial(perf_counter() - start, list(seeds))


def peak_mb(status: str) -> float:
    """The peak resident memory in the text of /proc/PID/status; 0 for a process that has ended."""
    found = re.search(r"VmHWM:\s*(\d+)", status)
    return int(found[1]) * 1024 / 1e6 if found else 0.0


def mean(trials: list[Trial]) -> Trial:
    return Trial(*np.mean([(trial.cost, trial.spread or 0.0) for trial in trials], axis=0).tolist())


def imm_rows(contest: Contest) -> Iterator[Row]:
    bench, name, imm = contest.bench, contest.name, partial(contest.ours, "imm")
    if binary := bench.binary("imm"):
        ours, theirs = bench.race(imm, partial(contest.authors_imm, binary))
        yield Row("imm", name, AUTHORS, ours, theirs, 3, note="theirs reuses its first sets")
    if contest.authors_peak:
        printed = output_of([sys.executable, "-c", OUR_PEAK, name, str(K)], Path.cwd())
        before, peak = map(peak_mb, printed.split("\f"))
        note = f"whole processes; {before:.0f} MB of ours is Python, NumPy and the graph"
        yield Row("imm, memory", name, AUTHORS, Trial(peak), Trial(contest.authors_peak), 2, "MB", note=note)
    if contest.network.graph.arcs <= PYNETIM_ARCS and bench.installed("pynetim"):
        ours, theirs = bench.race(imm, contest.pynetim)
        yield Row("imm", name, "pynetim", ours, theirs, 15)


def subsim_rows(contest: Contest, binary: Path) -> Iterator[Row]:
    note = f"means of {REPEATS} runs"
    for epsilon in (0.1, 0.01):
        pairs = [
            (contest.ours("opim_c", repeat, epsilon=epsilon), contest.subsim(binary, epsilon))
            for repeat in range(REPEATS)
        ]
        ours, theirs = (mean(list(trials)) for trials in zip(*pairs, strict=True))
        yield Row(f"opim_c, ε = {epsilon}", contest.name, "SUBSIM", ours, theirs, 4, note=note)
    ours = mean([contest.ours("auto", repeat) for repeat in range(REPEATS)])
    share = (ours.spread or 0) / (contest.ours("imm").spread or 1)
    note += f"; {share:.1%} of imm's spread"
    yield Row("auto", contest.name, "SUBSIM, ε = 0.01", ours, theirs, 1, holds=share >= 0.99, note=note)


def threads_row(bench: Bench, name: str, network: Network) -> Row:
    def draw(threads: int) -> Callable[[], ReverseSets]:
        return lambda: ReverseSets(Sampler(network, threads), Stream(0)).grow(2_000_000)

    two, one = bench.race(timed(draw(2)), timed(draw(1)))
    digests = {
        sha256(sets.members.tobytes() + sets.offsets.tobytes()).digest() for sets in (draw(2)(), draw(1)())
    }
    note = "same bits" if len(digests) == 1 else "different bits"
    return Row(
        "reverse sets, two threads", name, "one thread", two, one, 1.7, holds=len(digests) == 1, note=note
    )


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        contest = Contest(bench, name, Network.build(graph))
        yield from imm_rows(contest)
        if binary := bench.binary("subsim"):
            yield from subsim_rows(contest, binary)
        yield threads_row(bench, name, contest.network)
