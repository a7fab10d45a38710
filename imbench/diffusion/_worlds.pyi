import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Nodes, Offsets
from imbench.diffusion.coins import Tables
from imbench.graph import Graph

BUNDLE: int
PADDING: int
COIN_BITS: int

def vector_unit() -> bool: ...

class Coins:
    nodes: int
    def __init__(self, graph: Graph, tables: Tables, vector: bool) -> None: ...

class Cascade:
    def __init__(self, coins: Coins, key: int) -> None: ...
    def live_arcs(self, world: int, offsets: Offsets, targets: Nodes) -> int: ...
    def simulate(
        self, first: int, seeds: Nodes, sizes: NDArray[np.int32], tally: NDArray[np.int64] | None = None
    ) -> None: ...
