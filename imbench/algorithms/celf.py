"""CELF: lazy greedy on simulated spread (Leskovec et al., KDD 2007)."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm, lazy_greedy
from imbench.algorithms.core.parameters import Count
from imbench.algorithms.core.sampled import GUARANTEE, STALE_AT_ONCE, SampledSpread


@algorithm(models=[IC, LT, SD], paper="Leskovec et al., KDD 2007", guarantee=GUARANTEE)
def celf(problem: Problem, runs: Count = 10_000) -> Iterator[Node]:
    """Greedy that simulates a node again only while its last gain could still win.

    All estimates use the same ``runs`` worlds. The first round counts the reach of all nodes of a world at
    once, which gives the numbers of one cascade per node in far less time.
    """
    spread = SampledSpread(problem, runs)
    yield from lazy_greedy(spread, spread.all_gains(), exact=True, batch=STALE_AT_ONCE)
