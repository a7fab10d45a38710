"""What the methods share: the problem, the registry, lazy greedy and the selection kernels."""

from imbench.algorithms.core.greedy import lazy_greedy, ranked
from imbench.algorithms.core.problem import Node, Problem
from imbench.algorithms.core.registry import EVERY_PART, algorithm
from imbench.diffusion.model import IC, LT, SD, Trait
from imbench.problem.campaign import Part

__all__ = [
    "EVERY_PART",
    "IC",
    "LT",
    "SD",
    "Node",
    "Part",
    "Problem",
    "Trait",
    "algorithm",
    "lazy_greedy",
    "ranked",
]
