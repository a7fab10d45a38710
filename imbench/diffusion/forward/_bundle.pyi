from typing import Any

from imbench.arrays import Nodes, Offsets
from imbench.graph import Graph

BUNDLE: int
PADDING: int
COIN_BITS: int

def vector_unit() -> bool: ...

class CoinTables:
    nodes: int
    def __init__(self, graph: Graph, tables: Any, vector: bool) -> None: ...

class Bundle:
    def __init__(self, coins: CoinTables, key: int) -> None: ...
    def live_arcs(self, world: int, offsets: Offsets, targets: Nodes) -> int: ...
