import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.diffusion.reverse import Stream
from imbench.diffusion.reverse_coins import Coins

MAX_DARTS: int
GUIDE_BITS: int
USUAL_DARTS: int
CERTAIN_LENGTH: int

class Walker:
    def __init__(self, coins: Coins) -> None: ...
    def sample(self, stream: Stream, start: int, stop: int, keep: bool) -> tuple[Nodes, Nodes, int]: ...

def probability_by_degree(offsets: Offsets, p: Floats, shared: Floats) -> None: ...
def tally(members: Nodes, sizes: Nodes, counts: Offsets, offsets: Offsets) -> None: ...
def find_met(offsets: Offsets, members: Nodes, chosen: NDArray[np.uint8], met: NDArray[np.uint8]) -> None: ...
