"""The root of each reverse-reachable set: a uniform node, or one drawn in proportion to a weight.

Result.    A node for each (key, number of the set).
Method.    64 bits of a hash give a point. Stratified points step by the golden ratio instead, which spreads
           them evenly. The nodes of positive weight divide the points among them, in order.
Encoding.  A node's share ends at ``ends``. The points are cut into as many equal cells as there are nodes, and
           a search starts at the first node of its cell, so that it seldom takes more than two steps.
"""

cimport cython

import numpy as np


@cython.final
cdef class Roots:
    def __init__(self, int64_t nodes, weights=None):
        self.count, self.weighted = nodes, weights is not None
        if weights is None:
            return
        self.nodes = positive = np.flatnonzero(weights).astype(np.int32)
        self.count = len(positive)
        shares = np.cumsum(weights[positive])
        shares /= shares[len(shares) - 1]
        ends = (np.minimum(shares, 1 - 2.0**-53) * 2.0**64).astype(np.uint64)
        ends[len(ends) - 1] = np.iinfo(np.uint64).max
        self.ends = ends
        cell_starts = np.arange(self.count, dtype=np.uint64) * (np.iinfo(np.uint64).max // self.count)
        self.first_in_cell = np.searchsorted(ends, cell_starts).astype(np.int32)

    def of_sets(self, uint64_t key, int64_t count, bint stratified):
        """The roots of the first ``count`` sets."""
        cdef node_t[::1] roots = np.empty(count, np.int32)
        cdef int64_t number
        with nogil:
            for number in range(count):
                roots[number] = self.of_set(key, number, stratified)
        return np.asarray(roots)
