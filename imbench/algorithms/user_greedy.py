"""UserGreedy: lazy greedy on activation sets, which combine all the likely paths from each seed."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, Node, Problem, algorithm
from imbench.algorithms.core.greedy import lazy_greedy_over
from imbench.algorithms.core.paths import BUDGET, Budget, Paths, Pooled
from imbench.algorithms.core.strongest import Threshold


@algorithm(
    models=[IC],
    deterministic=True,
    paper="UserGreedy (activation sets); the text that was available has no title or authors",
    guarantee="with blocking = false, 1 − 1/e of the best value of its own estimate, not of the spread",
    reconstructed="Algorithm 3 (blocking) survives only in part; the paper's own theta is not known",
)
def user_greedy(
    problem: Problem, theta: Threshold = 0.001, blocking: bool = True, budget: Budget = BUDGET
) -> Iterator[Node]:
    """Pick greedily by the chance that each node is reached along some likely path from a seed.

    Paths of probability under ``theta`` are pruned; the paper suggests 0.0001 to 0.001. With ``blocking``,
    paths that cross another seed are dropped, as in Algorithm 3; without it the objective is the submodular
    one of Theorem 2. The run fails if one node has more than ``budget`` paths.
    """
    paths = Paths(problem, theta, budget)
    yield from lazy_greedy_over(Pooled(paths, blocking=blocking), paths.singletons(), exact=True)
