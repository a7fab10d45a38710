"""StaticGreedy: lazy greedy on a few snapshots that are drawn once (Cheng et al., CIKM 2013)."""

from collections.abc import Iterator

from imbench.algorithms.celf import celf
from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm
from imbench.algorithms.core.parameters import Count
from imbench.algorithms.core.sampled import GUARANTEE


@algorithm(models=[IC, LT, SD], paper="Cheng et al., CIKM 2013", guarantee=GUARANTEE)
def static_greedy(problem: Problem, snapshots: Count = 100) -> Iterator[Node]:
    """Lazy greedy on the reach in a few fixed snapshots.

    Reusing the ``snapshots`` in every round keeps the estimate submodular, so few are needed. ``celf`` here
    fixes its worlds too, and the two differ only in the count.
    """
    yield from celf.function(problem, runs=snapshots)
