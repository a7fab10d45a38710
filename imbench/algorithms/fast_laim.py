"""FastLAIM: one round of LAIM's local influence (Wu et al., IEEE Access 2018, Section IV-B)."""

from imbench.algorithms.core import Part, Problem, Trait
from imbench.algorithms.core.layers import PAPER, Hops, LocalInfluence
from imbench.algorithms.core.ranking import ranking
from imbench.arrays import Floats


# Its scores estimate the number of nodes reached, so they do not serve values or fairness.
@ranking(
    honours=[Part.BUDGET, Part.REACH, Part.FIXED, Part.EXCLUDED],
    needs=[Trait.INDEPENDENT_ARCS],
    deterministic=True,
    paper=PAPER,
)
def fast_laim(problem: Problem, gamma: Hops = 4) -> Floats:
    """Pick the nodes of largest local influence, with no allowance for overlap.

    ``gamma`` is the number of hops, as in Eq. 6. The paper's experiments count it one higher.
    """
    return LocalInfluence(problem, gamma).scores()
