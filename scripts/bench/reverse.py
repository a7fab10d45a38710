"""Reverse sampling against the C++ of IMM's authors, SUBSIM and PyNetIM. No time includes reading."""

import re
import subprocess
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from time import perf_counter, process_time

import pandas as pd

from imbench.diffusion.network import Network
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from scripts.bench.harness import (
    Bench,
    ChildClock,
    Contender,
    K,
    Row,
    Trial,
    output_of,
    spread_of,
    threads_row,
)
from scripts.bench.regimes import network_of
from scripts.bench.selecting import Answer, scored, selecting
from scripts.bench.versions import current

AUTHORS = "the authors' C++"
# PyNetIM's IMM takes minutes on larger graphs.
PYNETIM_ARCS = 500_000
MEMBERS = 2**22  # drawn in one trial of the sampler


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

    def race(self, *contenders: Callable[[], Answer]) -> list[list[Trial]]:
        return scored(self.network, *self.bench.race(*contenders)).sides

    def authors_imm(self, binary: Path) -> Answer:
        """Its own timer assumes a clock rate, so the lines that it prints are timed instead."""
        command = [str(binary), "-dataset", "./", "-k", str(K), "-model", "IC", "-epsilon", "0.1"]
        times, clock = {}, ChildClock()
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, text=True) as process:
            for line in process.stdout or ():
                times[line] = perf_counter()
                with suppress(OSError):
                    peak = peak_mb(Path(f"/proc/{process.pid}/status").read_text())
                    self.authors_peak = max(self.authors_peak, peak)
        start, end = (next(line for line in times if word in line) for word in ("Step1", "seedSet"))
        return Answer(list(map(int, re.findall(r"\d+", end))), [clock.as_cpu(times[end] - times[start])])

    def subsim(self, binary: Path, epsilon: float) -> Answer:
        common: list[str | Path] = [binary, "-dir=.", "-gname=graph"]
        if not (self.folder / "result").exists():
            output_of([*common, "-func=format", "-pdist=wc"], self.folder)
        clock = ChildClock()
        printed = output_of([*common, "-func=im", f"-seedsize={K}", f"-eps={epsilon}"], self.folder)
        seconds = clock.as_cpu(float(printed.partition("|Time (sec):")[2].split()[0]))
        newest = max(self.folder.glob("result/seed/*"), key=lambda path: path.stat().st_mtime_ns)
        return Answer(list(map(int, newest.read_text().split())), [seconds])

    def pynetim(self) -> Answer:
        import pynetim

        out = self.network.graph.out
        arcs = list(zip(out.rows().tolist(), out.neighbours.tolist(), strict=True))
        graph = pynetim.IMGraph(
            arcs, self.network.arc_probabilities().tolist(), directed=True, renumber=False
        )
        start = process_time()
        seeds = pynetim.IMMAlgorithm(graph, "IC", epsilon=0.1, random_seed=0).run(K)
        return Answer(list(seeds), [process_time() - start])


def peak_mb(status: str) -> float:
    """The peak resident memory in the text of /proc/PID/status; 0 for a process that has ended."""
    found = re.search(r"VmHWM:\s*(\d+)", status)
    return int(found[1]) * 1024 / 1e6 if found else 0.0


def imm_rows(contest: Contest) -> Iterator[Row]:
    bench, name, imm = contest.bench, contest.name, selecting("imm", contest.network, K)
    if binary := bench.binary("imm"):
        uncorrected = selecting("imm", contest.network, K, corrected=False)
        ours, alike, theirs = contest.race(imm, uncorrected, partial(contest.authors_imm, binary))
        yield Row("imm, reusing its first sets too", name, AUTHORS, alike, theirs, None)
        yield Row("imm", name, AUTHORS, ours, theirs, 3, note="theirs reuses its first sets")
    if contest.authors_peak:
        current(bench).measure(name, "caching")
        before, peak = (current(bench).measure(name, method).memory for method in ("degree", "imm"))
        note = f"whole processes; {before.cost:.0f} MB of ours is Python, NumPy and the graph"
        yield Row("imm, memory", name, AUTHORS, [peak], [Trial(contest.authors_peak)], 2, "MB", note=note)
    if contest.network.graph.arcs <= PYNETIM_ARCS and bench.installed("pynetim"):
        ours, theirs = contest.race(imm, contest.pynetim)
        yield Row("imm", name, "pynetim", ours, theirs, 15)


def subsim_rows(contest: Contest, binary: Path) -> Iterator[Row]:
    network, name = contest.network, contest.name
    ours, theirs = contest.race(
        selecting("opim_c", network, K, epsilon=0.1), partial(contest.subsim, binary, 0.1)
    )
    yield Row("opim_c, ε = 0.1", name, "SUBSIM", ours, theirs, 4)
    ours, auto, theirs = contest.race(
        selecting("opim_c", network, K, epsilon=0.01),
        selecting("auto", network, K),
        partial(contest.subsim, binary, 0.01),
    )
    yield Row("opim_c, ε = 0.01", name, "SUBSIM", ours, theirs, 4)
    yield Row("auto", name, "SUBSIM, ε = 0.01", auto, theirs, 1, holds=spread_of(auto) >= spread_of(theirs))


def per_member(network: Network) -> Contender:
    """A contender that draws sets, whose cost is in nanoseconds per member. Its tables are made first."""
    sampler, count = Sampler(network), 256
    while len((sets := ReverseSets(sampler, Stream(0)).grow(count)).members) < MEMBERS / 8:
        count *= 2

    def trial() -> Trial:
        start = process_time()
        members = sum(
            len(block) for block, *_ in sampler.blocks(Stream(1), 0, 4 * count, sets.visits_per_set)
        )
        return Trial((process_time() - start) * 1e9 / members)

    return trial


def sampler_rows(bench: Bench, name: str, network: Network) -> Iterator[Row]:
    by_arc = {
        "wc's own": replace(network, p=network.arc_probabilities(), by_target=False),
        **{
            probability: network_of(network.graph, "ic", probability)
            for probability in ("weights", "trivalency")
        },
    }
    plain, *others = bench.race(*map(per_member, [network, *by_arc.values()]))
    for probabilities, trials in zip(by_arc, others, strict=True):
        yield Row(
            f"reverse sets by arc, {probabilities}", name, "wc, per member", trials, plain, 1 / 1.5, "ns"
        )

    def draw(threads: int) -> Callable[[], ReverseSets]:
        return lambda: ReverseSets(Sampler(network, threads), Stream(0)).grow(2_000_000)

    digests = {
        sha256(sets.members.tobytes() + sets.offsets.tobytes()).digest() for sets in (draw(2)(), draw(1)())
    }
    yield threads_row(bench, "reverse sets", name, draw, len(digests) == 1)


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        contest = Contest(bench, name, Network.build(graph))
        yield from imm_rows(contest)
        if binary := bench.binary("subsim"):
            yield from subsim_rows(contest, binary)
        yield from sampler_rows(bench, name, contest.network)
