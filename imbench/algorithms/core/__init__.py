"""What the methods share: the problem, the registry, lazy greedy and the selection kernels."""

from imbench.algorithms.core.greedy import lazy_greedy, ranked
from imbench.algorithms.core.problem import Node, Problem
from imbench.algorithms.core.registry import algorithm
from imbench.diffusion.model import IC, LT, SD, Trait

__all__ = ["IC", "LT", "SD", "Node", "Problem", "Trait", "algorithm", "lazy_greedy", "ranked"]
