from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.graph import Graph

BUNDLE: int
PADDING: int
COIN_BITS: int

def vector_unit() -> bool: ...

class CoinTables:
    nodes: int
    def __init__(self, graph: Graph, tables: Any, vector: bool) -> None: ...

class Cascade:
    def __init__(self, coins: CoinTables, key: int) -> None: ...
    def live_arcs(self, world: int, offsets: Offsets, targets: Nodes) -> int: ...
    def simulate(
        self, first: int, seeds: Nodes, sizes: NDArray[np.int32], tally: NDArray[np.int64] | None = None
    ) -> None: ...
    def simulate_values(self, first: int, seeds: Nodes, values: Floats, sums: Floats) -> None: ...
