import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes
from imbench.diffusion.forward._bundle import Bundle

class Cascade(Bundle):
    def simulate(
        self, first: int, seeds: Nodes, sizes: NDArray[np.int32], tally: NDArray[np.int64] | None = None
    ) -> None: ...
    def simulate_values(self, first: int, seeds: Nodes, values: Floats, sums: Floats) -> None: ...
    def mark_reached(self, first: int, seeds: Nodes, bits: NDArray[np.uint8]) -> None: ...
