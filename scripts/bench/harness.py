"""What the benchmark's topics share. A topic is a module with ``rows(bench) -> Iterator[Row]``."""

import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from time import perf_counter

from imbench.errors import DatasetError
from imbench.graph import Graph
from imbench.graph.loading import load

K = 50


@dataclass(frozen=True)
class Trial:
    """One measurement: its cost, in seconds unless the row says otherwise, and the spread reached."""

    cost: float
    spread: float | None = None


@dataclass(frozen=True)
class Row:
    """The target is met if the peer's cost is at least ``target`` times ours and ``holds`` is true."""

    work: str
    graph: str
    peer: str
    ours: Trial
    theirs: Trial
    target: float
    unit: str = "s"
    holds: bool = True
    note: str = ""

    @property
    def ratio(self) -> float:
        return self.theirs.cost / self.ours.cost

    @property
    def met(self) -> bool:
        return self.holds and self.ratio >= self.target


@dataclass
class Bench:
    names: Sequence[str]
    binaries: dict[str, Path]
    scratch: Path
    rounds: int = 5
    patience: float = 8.0
    skipped: set[str] = field(default_factory=set)

    def graphs(self, names: Sequence[str] | None = None) -> Iterator[tuple[str, Graph]]:
        """The benchmark's graphs, or the named ones, undirected. An absent one is noted and skipped."""
        for name in self.names if names is None else names:
            try:
                yield name, _undirected(name)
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

    def race(self, *contenders: Callable[[], Trial]) -> list[Trial]:
        """Run the contenders in turn for some rounds and return the best trial of each.

        All get the same number of rounds: none begins after ``patience`` seconds.
        """
        rounds: list[list[Trial]] = []
        deadline = perf_counter() + self.patience
        while len(rounds) < self.rounds and perf_counter() < deadline:
            rounds.append([contender() for contender in contenders])
        return [min(own, key=lambda trial: trial.cost) for own in zip(*rounds, strict=True)]


def timed(work: Callable[[], object]) -> Callable[[], Trial]:
    """A contender that times ``work``; if that returns a float, it is the spread."""

    def trial() -> Trial:
        start = perf_counter()
        result = work()
        return Trial(perf_counter() - start, result if isinstance(result, float) else None)

    return trial


def output_of(command: Sequence[str | Path], folder: Path) -> str:
    """Run a peer's program in ``folder`` and return all that it prints."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return done.stdout + done.stderr


@cache
def _undirected(name: str) -> Graph:
    return load(name, directed=False)
