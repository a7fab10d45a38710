"""What the benchmark's topics share. A topic is a module with ``rows(bench) -> Iterator[Row]``."""

import resource
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from statistics import mean, median
from time import perf_counter, process_time
from typing import TypeVar

from imbench.errors import DatasetError
from imbench.graph import Graph
from imbench.graph.loading import load

K = 50
T = TypeVar("T")


@dataclass(frozen=True)
class Trial:
    """One measurement: its cost, in CPU seconds unless the row says otherwise, and the spread reached."""

    cost: float
    spread: float | None = None


Contender = Callable[[], Trial]


@dataclass(frozen=True)
class Row:
    """Our trials and the peer's, taken in turn.

    The target is met if the peer's median cost is at least ``target`` times ours and ``holds`` is true.
    A row without a target is only for information.
    """

    work: str
    graph: str
    peer: str
    ours: Sequence[Trial]
    theirs: Sequence[Trial]
    target: float | None
    unit: str = "s"
    holds: bool = True
    note: str = ""

    @property
    def ratio(self) -> float:
        return cost_of(self.theirs) / cost_of(self.ours)

    @property
    def range(self) -> tuple[float, float]:
        """The lowest and the highest ratio of any one round."""
        ratios = [peer.cost / own.cost for own, peer in zip(self.ours, self.theirs, strict=True)]
        return min(ratios), max(ratios)

    @property
    def met(self) -> bool:
        return self.holds and self.ratio >= (self.target or 0)


@dataclass
class Bench:
    names: Sequence[str]
    binaries: dict[str, Path]
    scratch: Path
    rounds: int = 7
    patience: float = 2.0
    orkut_divisors: Sequence[int] = (100, 10, 1)
    kept: Path = Path("build", "bench")  # for what takes minutes to make
    skipped: set[str] = field(default_factory=set)

    def graphs(
        self, names: Sequence[str] | None = None, directed: bool = False
    ) -> Iterator[tuple[str, Graph]]:
        """The benchmark's graphs, or the named ones. An absent one is noted and skipped."""
        for name in self.names if names is None else names:
            try:
                yield name, _loaded(name, directed)
            except DatasetError:
                self.skipped.add(f"the graph {name} could not be had")

    def binary(self, peer: str) -> Path | None:
        """The program given as ``--peer NAME=PATH``."""
        if peer not in self.binaries:
            self.skipped.add(f"no --peer {peer}=PATH was given")
        return self.binaries.get(peer)

    def installed(self, package: str) -> bool:
        if not (found := find_spec(package) is not None):
            self.skipped.add(f"{package} is not installed")
        return found

    def race(self, *contenders: Callable[[], T]) -> list[list[T]]:
        """Run the contenders in turn, round after round, and return the trials of each.

        No round begins after ``patience`` seconds once there are three, or after five times as long.
        """
        rounds: list[list[T]] = []
        start = perf_counter()
        while len(rounds) < self.rounds:
            rounds.append([contender() for contender in contenders])
            if perf_counter() - start > self.patience * (1 if len(rounds) >= 3 else 5):
                break
        return [list(own) for own in zip(*rounds, strict=True)]


def cost_of(trials: Sequence[Trial]) -> float:
    return median(trial.cost for trial in trials)


def spread_of(trials: Sequence[Trial]) -> float:
    """The mean spread, or 0 for trials that have none."""
    return mean(trial.spread or 0.0 for trial in trials)


def scaled(trials: Sequence[Trial], factor: float) -> list[Trial]:
    return [replace(trial, cost=trial.cost * factor) for trial in trials]


def timed(work: Callable[[], object], clock: Callable[[], float] = process_time) -> Contender:
    """A contender that times ``work``; if that returns a float, it is the spread."""

    def trial() -> Trial:
        start = clock()
        result = work()
        return Trial(clock() - start, result if isinstance(result, float) else None)

    return trial


def threads_row(
    bench: Bench, work: str, graph: str, on: Callable[[int], Callable[[], object]], same: bool
) -> Row:
    """Two threads against one, by the wall clock. Much more than twice the speed can only be noise."""
    two, one = bench.race(timed(on(2), perf_counter), timed(on(1), perf_counter))
    row = Row(
        f"{work}, two threads",
        graph,
        "one thread",
        two,
        one,
        1.7,
        note="same bits" if same else "different bits",
    )
    return replace(row, holds=same and row.ratio <= 2.1)


class ChildClock:
    """The time that child processes take from now on. They count once they have been waited for."""

    def __init__(self) -> None:
        self._start, self._used = perf_counter(), self._children()

    @staticmethod
    def _children() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    def cpu_seconds(self) -> float:
        return self._children() - self._used

    def as_cpu(self, seconds: float) -> float:
        """Take out of a program's own wall time the share in which it had no processor."""
        return seconds * min(self.cpu_seconds() / (perf_counter() - self._start), 1)


def output_of(command: Sequence[str | Path], folder: Path) -> str:
    """Run a peer's program in ``folder`` and return all that it prints."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout + done.stderr


@cache
def _loaded(name: str, directed: bool) -> Graph:
    return load(name, directed=directed)
