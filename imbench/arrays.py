"""Names for the array types that cross into the kernels; ``_types.pxd`` is their C side."""

import numpy as np
from numpy.typing import NDArray

Nodes = NDArray[np.int32]
Offsets = NDArray[np.int64]
Floats = NDArray[np.float64]
