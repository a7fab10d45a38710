import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats
from imbench.diffusion._arcs import Arcs

class Sweeper:
    def __init__(
        self,
        arcs: Arcs,
        scale: Floats | None,
        base: Floats | None,
        held: NDArray[np.uint8],
        x: Floats,
    ) -> None: ...
    def sweep(
        self, start: int, stop: int, relaxation: float, backwards: bool = False, steps: Floats | None = None
    ) -> float: ...
    def extrapolate(self, earlier: Floats, later: Floats, trust: float) -> None: ...

def round_trips(out: Arcs, into: Arcs, d: Floats, start: int, stop: int) -> Floats: ...
