"""Greedy: hill climbing on simulated spread (Kempe, Kleinberg and Tardos, KDD 2003)."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm
from imbench.algorithms.core.parameters import Count
from imbench.algorithms.core.sampled import GUARANTEE, SampledSpread


@algorithm(models=[IC, LT, SD], paper="Kempe, Kleinberg, Tardos, KDD 2003", guarantee=GUARANTEE)
def greedy(problem: Problem, runs: Count = 10_000) -> Iterator[Node]:
    """Simulate the gain of every node in every round, and pick the largest.

    All estimates use the same ``runs`` worlds, so ``celf`` returns the same seeds sooner.
    """
    spread = SampledSpread(problem, runs)
    for _ in range(problem.k):
        yield (seed := spread.best())
        spread.add(seed)
