from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.diffusion.reverse._roots import Roots

MAX_PICKS: int
GUIDE_BITS: int
USUAL_PICKS: int
CERTAIN_LENGTH: int

class Searcher:
    def __init__(self, tables: Any) -> None: ...
    def sample(
        self, stream: Any, roots: Roots, start: int, stop: int, keep: bool
    ) -> tuple[Nodes, Nodes, int]: ...

def probability_by_degree(offsets: Offsets, p: Floats, shared: Floats) -> None: ...
def tally(members: Nodes, sizes: Nodes, counts: Offsets, offsets: Offsets) -> None: ...
def find_met(offsets: Offsets, members: Nodes, chosen: NDArray[np.uint8], met: NDArray[np.uint8]) -> None: ...
