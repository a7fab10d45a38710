"""The alias cells from which a reverse search picks in-arcs that each have their own probability.

Result.    For each node, its *rate* (the mean number of picks), its row of the table of pick counts, and its cells.
Method.    An arc's weight is -ln(1 - p), so that a Poisson number of picks hits it with chance p, independently of
           the others. The sum of the weights is rounded up to the next of ``table_rates``, and the surplus goes to
           a pick that finds nothing. Where at most one in-arc is live, there is one pick, and the weight is p.
Encoding.  Node v has a cell for each in-arc and one more, from ``offsets[v] + v`` on. The outcomes are the arcs'
           sources, and v itself for nothing. A node whose picks would outnumber its arcs has the rate -1: each of its
           cells is then tossed once, and gives its own outcome with chance p.
"""

from libc.math cimport INFINITY, log1p

import numpy as np

from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint16_t, uint32_t
from imbench.diffusion._alias cimport Cell, share_cells

CELL = np.dtype([("share", "u4"), ("own", "i4"), ("other", "i4")])

cdef enum:
    FEW_PICKS = 4  # this many are quicker than tossing each arc, however few the arcs


cdef class CellWriter:
    """Row 0 of the table makes exactly one pick, and row i + 1 has the rate ``table_rates[i]``.

    The row after those is for the nodes that the table does not hold.
    """

    cdef const arc_t[::1] offsets, arc_ids
    cdef const node_t[::1] sources
    cdef const double[::1] p, table_rates
    cdef bint single
    cdef double[::1] weights
    cdef int32_t[::1] stacks
    cdef readonly Cell[::1] cells
    cdef readonly double[::1] rates
    cdef readonly uint16_t[::1] rows

    def __init__(self, into, arc_ids, p, table_rates, bint single):
        self.offsets, self.sources = into
        self.arc_ids, self.p, self.table_rates, self.single = arc_ids, p, table_rates, single
        nodes, widest = len(self.offsets) - 1, into.degrees.max(initial=0) + 1
        self.weights, self.stacks = np.empty(widest), np.empty(widest, np.int32)
        self.cells = np.empty(len(p) + nodes, CELL)
        self.rates, self.rows = np.empty(nodes), np.empty(nodes, np.uint16)

    def write(self, node_t start, node_t stop):
        cdef node_t node
        with nogil:
            for node in range(start, stop):
                self.write_node(node)

    cdef void write_node(self, node_t node) noexcept nogil:
        cdef arc_t i, first = self.offsets[node], degree = self.offsets[node + 1] - first
        cdef Cell* cells = &self.cells[first + node]
        cdef double* weights = &self.weights[0]
        cdef double total = 0, rate = 1
        cdef bint one_pick = self.single or degree <= 1
        cdef int64_t row = 0
        for i in range(degree):
            cells[i].own, weights[i] = self.sources[first + i], self.p[self.arc_ids[first + i]]
        for i in range(degree):
            if not one_pick:
                weights[i] = -log1p(-weights[i]) if weights[i] < 1 else INFINITY
            total += weights[i]
        if total > max(degree, FEW_PICKS):
            self.write_coins(node, cells, first, degree)
            return
        if not one_pick:
            row = 1 + self.first_rate_from(total)
            rate = self.table_rates[row - 1] if row <= self.table_rates.shape[0] else total
        rate = max(rate, total)  # the rounded probabilities of a file may add up to a little over 1
        cells[degree].own, weights[degree] = node, rate - total
        total = (degree + 1) / rate
        for i in range(degree + 1):
            weights[i] *= total
        share_cells(cells, weights, &self.stacks[0], degree + 1)
        self.rates[node], self.rows[node] = rate, row

    cdef void write_coins(self, node_t node, Cell* cells, arc_t first, arc_t degree) noexcept nogil:
        cdef arc_t i
        cdef double p
        for i in range(degree):
            p = self.p[self.arc_ids[first + i]]
            cells[i].share = <uint32_t>(p * 4294967296.0) if p < 1 else 0
            cells[i].other = node if p < 1 else cells[i].own
        self.rates[node], self.rows[node] = -1, self.table_rates.shape[0] + 1

    cdef inline int64_t first_rate_from(self, double total) noexcept nogil:
        """The place of the first rate that is at least ``total``, by a binary search without branches."""
        cdef int64_t half, low = 0, span = self.table_rates.shape[0]
        while span > 1:
            half = span >> 1
            low += half * (self.table_rates[low + half] < total)
            span -= half
        return low + (self.table_rates[low] < total)
