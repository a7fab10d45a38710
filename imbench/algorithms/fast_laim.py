"""FastLAIM: one round of LAIM's local influence (Wu et al., IEEE Access 2018, Section IV-B)."""

from collections.abc import Iterator

from imbench.algorithms.core import Node, Problem, Trait, algorithm, ranked
from imbench.algorithms.core.layers import PAPER, Hops, LocalInfluence


@algorithm(needs=[Trait.INDEPENDENT_ARCS], deterministic=True, paper=PAPER)
def fast_laim(problem: Problem, gamma: Hops = 4) -> Iterator[Node]:
    """Pick the nodes of largest local influence, with no allowance for overlap.

    ``gamma`` is the number of hops, as in Eq. 6. The paper's experiments count it one higher.
    """
    yield from ranked(LocalInfluence(problem, gamma).scores())
