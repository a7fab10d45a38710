from enum import IntEnum

from imbench.arrays import Floats, Nodes, Offsets

class Index(IntEnum):
    BY_ROW = 0
    BY_NEIGHBOUR = 1
    BY_ARC = 2

class Arcs:
    nodes: int
    offsets: Offsets
    neighbours: Nodes
    values: Floats
    index: Index
    def __init__(self, offsets: Offsets, neighbours: Nodes, values: Floats, index: Index) -> None: ...
