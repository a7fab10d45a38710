"""What the methods share: the problem, the registry, lazy greedy and the selection kernels."""

from imbench.algorithms.core.greedy import lazy_greedy, ranked
from imbench.algorithms.core.problem import Node, Problem
from imbench.algorithms.core.registry import algorithm
from imbench.diffusion.network import IC, LT, SD

__all__ = ["IC", "LT", "SD", "Node", "Problem", "algorithm", "lazy_greedy", "ranked"]
