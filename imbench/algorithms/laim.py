"""LAIM: greedy on local influence (Wu et al., IEEE Access 2018, Algorithm 3)."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, Node, Problem, algorithm
from imbench.algorithms.core.layers import PAPER, Hops, LocalInfluence


@algorithm(models=[IC], deterministic=True, paper=PAPER)
def laim(problem: Problem, gamma: Hops = 4) -> Iterator[Node]:
    """Pick the node of largest local influence, remove it from the graph, and repeat.

    ``gamma`` is the number of hops, as in Eq. 6. The paper's experiments count it one higher.
    """
    influence = LocalInfluence(problem, gamma, removable=True)
    for _ in range(problem.k):
        yield (seed := influence.best())
        influence.remove(seed)
