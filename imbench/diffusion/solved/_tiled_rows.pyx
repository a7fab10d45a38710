"""The product of ``_tiles.pyx`` for one vector, read from the graph's own rows so that nothing is copied.

Result.    For each node, the sum of the vector over its neighbours, with the same bits as from ``_tiles.pyx``.
Method.    A row is sorted, so its edges in one tile are consecutive. Each row remembers how far it has been
           read. Every tile costs a visit to each of its rows, so the blocks are large, and fit only the
           processor's last cache.
Encoding.  Edge (u, v) with v < u is read from row u, and serves both ends. ``table`` is as in ``_tiles.pyx``.
"""

cimport cython

import numpy as np

from imbench._types cimport arc_t, node_t, prefetch

cdef enum:
    ROWS_AHEAD = 16
    ARCS_PER_LINE = 16


@cython.final
cdef class TiledRows:
    """The edges of a graph in tiles between blocks of ``width`` nodes. One product may run at a time."""

    cdef const arc_t[::1] offsets
    cdef const node_t[::1] neighbours
    cdef arc_t width
    cdef node_t[::1] done  # by row: the number of its arcs that the present product has read

    def __init__(self, offsets, neighbours, arc_t width):
        self.offsets, self.neighbours, self.width = offsets, neighbours, width
        self.done = np.zeros(len(offsets) - 1, np.int32)

    def add(self, double[:, :, ::1] table, const arc_t[:, ::1] pairs):
        """Add the tiles between these ``pairs`` of blocks (i, j). Each i must meet j = 0, 1, ... in turn."""
        cdef Py_ssize_t pair
        if table.shape[2] != 1:
            raise ValueError("tiles that are not copied take one vector at a time")
        with nogil:
            for pair in range(pairs.shape[0]):
                self.add_tile(pairs[pair, 0], pairs[pair, 1], &table[0, 0, 0])

    cdef void add_tile(self, arc_t i, arc_t j, double* table) noexcept nogil:
        cdef const node_t* neighbours = &self.neighbours[0]
        cdef const node_t* ahead
        cdef arc_t u, v, arc, end, limit, stop = min((i + 1) * self.width, self.done.shape[0])
        cdef double value, total
        if j == 0:
            self.done[i * self.width : stop] = 0
        for u in range(i * self.width, stop):
            if u + ROWS_AHEAD < stop:
                ahead = neighbours + self.offsets[u + ROWS_AHEAD] + self.done[u + ROWS_AHEAD]
                prefetch(ahead)
                prefetch(ahead + ARCS_PER_LINE)
            arc, end = self.offsets[u] + self.done[u], self.offsets[u + 1]
            limit = min((j + 1) * self.width, u)
            value, total = table[2 * u], table[2 * u + 1]
            while arc < end and neighbours[arc] < limit:
                v = neighbours[arc]
                total += table[2 * v]
                table[2 * v + 1] += value
                arc += 1
            table[2 * u + 1], self.done[u] = total, arc - self.offsets[u]
