"""Local influence within gamma hops (Wu et al., IEEE Access 2018, Eq. 6 and Algorithm 2)."""

from functools import partial
from typing import Annotated

import numpy as np
from annotated_types import Ge, Le

from imbench.algorithms.core._layers import Layers
from imbench.algorithms.core.problem import Node, Problem
from imbench.algorithms.core.product import Sweeps
from imbench.arrays import Floats

PAPER = "Wu, Shang, Zhou, Feng, Qiang, Xie, IEEE Access 2018"
Hops = Annotated[int, Ge(1), Le(32)]
# Past this share of the arcs, a plain sweep is faster than passing on the changes.
LOCAL_SHARE = 0.15
FIRST_ROWS = 256  # scored first, to find a score that the best node must reach


class LocalInfluence:
    """The local influence of every node, for LAIM and FastLAIM.

    ``removable`` copies the graph with its nodes by falling degree, which repays itself over many sweeps:
    the values read most often lie together, and the processor can predict where each row ends.
    """

    def __init__(self, problem: Problem, gamma: int, removable: bool = False) -> None:
        self.gamma, self.graph = gamma, problem.graph
        self.sweeps = Sweeps(problem)
        order = None
        if removable:  # 16-bit keys get NumPy's radix sort
            falling_degree = ~np.minimum(self.graph.out.degrees, 2**16 - 1).astype(np.uint16)
            order = falling_degree.argsort(kind="stable").astype(np.int32)
        self.layers = Layers(problem.network, gamma, order)
        self._sweep_from(1)

    def scores(self) -> Floats:
        """The local influence of each node."""
        scores = np.empty(self.graph.nodes)
        self.sweeps.each(partial(self.layers.score, scores=scores))
        return scores

    def best(self) -> Node:
        """The node of largest local influence.

        The first rows have the largest degrees. Most other nodes cannot reach their best score, and are
        skipped.
        """
        search = partial(self.layers.best, largest_term=self.layers.largest_term())
        at_least = -search(self.sweeps.rows[:FIRST_ROWS], at_least=-np.inf)[0]
        return min(self.sweeps.each(partial(search, at_least=at_least)))[1]

    def remove(self, seed: Node, *, recompute: bool = False) -> None:
        """Remove a node and its arcs.

        Layer l changes only within l hops of it, so only that much is updated, unless ``recompute`` is set.
        """
        self._sweep_from(self.layers.remove(seed, -1 if recompute else int(LOCAL_SHARE * self.graph.arcs)))

    def _sweep_from(self, first: int) -> None:
        for level in range(first, self.gamma):
            self.sweeps.each(partial(self.layers.update, level))
