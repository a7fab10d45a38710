"""Time a method, and score the seeds of several methods on the same worlds."""

import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count
from time import perf_counter, process_time
from typing import Any

import numpy as np

from imbench.algorithms.core import Problem
from imbench.algorithms.core.registry import lookup
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.parallel import available_threads
from scripts.bench.harness import Trial

# Scoring ends when the difference between any two answers is known to this share of the spread, or else
# once it has taken this many seconds.
PRECISION, SCORING_SECONDS = 0.002, 1.0
FIRST_RUNS = 512


@dataclass(frozen=True)
class Answer:
    """``seconds[i]`` is the CPU time until seed i. A method that was stopped has no seeds."""

    seeds: Sequence[int]
    seconds: Sequence[float]
    details: dict[str, Any] = field(default_factory=dict)

    def first(self, k: int) -> "Answer":
        return replace(self, seeds=self.seeds[:k], seconds=self.seconds[:k])


def selecting(method: str, network: Network, k: int, **params: float) -> Callable[..., Answer]:
    """A contender whose every trial has another rng seed. A trial stops after ``limit`` seconds, if not 0."""
    rng_seeds = count()

    def trial(limit: float = 0) -> Answer:
        fresh = replace(network)  # without the tables of earlier trials, so that making them is timed
        wall, cpu = perf_counter(), process_time()
        try:
            with _time_limit(limit):
                found = lookup(method).select(Problem(fresh, k, next(rng_seeds)), params)
        except (TimeoutError, MemoryError):
            return Answer([], [limit])
        cpu_share = (process_time() - cpu) / (perf_counter() - wall)
        return Answer(found.seeds, [seconds * cpu_share for seconds in found.elapsed], found.details)

    return trial


@contextmanager
def _time_limit(cpu_seconds: float) -> Iterator[None]:
    def stop(*_: object) -> None:
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, cpu_seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


@dataclass(frozen=True)
class Scores:
    """The trials of each side, and the standard error of the differences between the sides' mean spreads.

    ``first_seed`` is the spread of the first seed of the last side's first answer.
    """

    sides: list[list[Trial]]
    error: float
    first_seed: float


def scored(network: Network, *sides: Sequence[Answer]) -> Scores:
    """Score every answer on the same worlds, which grow in number until the sides can be told apart."""
    distinct = {tuple(sorted(answer.seeds)) for side in sides for answer in side if answer.seeds}
    distinct.add(leader := tuple(sides[-1][0].seeds[:1]))
    runs, start, threads = FIRST_RUNS, perf_counter(), available_threads()
    while True:
        reach = {
            seeds: evaluate(network, seeds, runs, 0, threads, whole_curve=False).samples for seeds in distinct
        }
        means = [
            np.mean(samples, axis=0)
            for side in sides
            if (samples := [reach[tuple(sorted(answer.seeds))] for answer in side if answer.seeds])
        ]
        error = max(float(np.std(other - means[0])) for other in means) / runs**0.5
        if error <= PRECISION * means[0].mean() or perf_counter() - start > SCORING_SECONDS:
            break
        runs *= 4

    def trial(answer: Answer) -> Trial:
        samples = reach.get(tuple(sorted(answer.seeds)))
        return Trial(answer.seconds[-1], None if samples is None else float(samples.mean()))

    return Scores([list(map(trial, side)) for side in sides], error, float(reach[leader].mean()))


def share_of(ours: float, theirs: float, scores: Scores) -> str:
    """Our spread as a share of another. Where one seed gives most of it, also what the later ones add."""
    text = f"{ours / theirs:.1%} ± {scores.error / theirs:.1%}"
    if theirs / 2 < scores.first_seed < theirs - max(10 * scores.error, 1):
        later = theirs - scores.first_seed
        text += f", and {(ours - scores.first_seed) / later:.0%} ± {scores.error / later:.0%} after the first"
    return text
