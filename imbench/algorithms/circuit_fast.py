"""Circuit-Fast: lazy greedy on the circuit model's upper bound (Xiang et al., arXiv 1206.1105, Eq. 37)."""

from collections.abc import Iterator

from imbench.algorithms.core import IC, LT, Node, Problem, algorithm
from imbench.algorithms.core.linear_greedy import Bound
from imbench.diffusion.linear import Lambda


@algorithm(models=[IC, LT], deterministic=True, paper="Xiang, Chen, Liu, Xiong, arXiv 1206.1105")
def circuit_fast(problem: Problem, lambda_: Lambda = 0.2) -> Iterator[Node]:
    """Pick by gain in the upper bound on influence; the same as bound at d = 1/(1 + λ).

    ``lambda`` is the damping coefficient, above 0: a node passes on 1/(1 + λ) of the incoming influence.
    """
    yield from Bound(problem, 1 / (1 + lambda_)).select()
