from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from imbench.arrays import Nodes, Offsets

class Components:
    sums: ArrayLike
    def __init__(self, nodes: int, edges: Any, values: Offsets | None = None) -> None: ...
    def add_worlds(self, key: int, start: int, stop: int) -> None: ...
    def record_worlds(
        self, key: int, start: int, stop: int, wanted: NDArray[np.uint8], room: int
    ) -> tuple[Nodes, Offsets, Offsets]: ...
