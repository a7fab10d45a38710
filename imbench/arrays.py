"""The array types that cross into the kernels, and how they grow. ``_types.pxd`` is their C side."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Nodes = NDArray[np.int32]
Offsets = NDArray[np.int64]
Floats = NDArray[np.float64]


def with_room(array: NDArray[Any], used: int, needed: int) -> NDArray[Any]:
    """``array``, or a longer one that begins with its first ``used`` entries."""
    if needed <= len(array):
        return array
    # Pages that are never written cost nothing, so small arrays get ample room and are seldom copied.
    larger = np.empty(max(needed * 5 // 4, min(8 * needed, 2**24)), array.dtype)
    larger[:used] = array[:used]
    return larger
