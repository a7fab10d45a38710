from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Offsets
from imbench.graph import Adjacency

CELL: np.dtype[Any]

class CellWriter:
    cells: NDArray[Any]
    rates: Floats
    rows: NDArray[np.uint16]
    def __init__(
        self, into: Adjacency, arc_ids: Offsets, p: Floats, table_rates: Floats, single: bool
    ) -> None: ...
    def write(self, start: int, stop: int) -> None: ...
