"""Forward cascades in which time counts: under a deadline, or in an epidemic.

Result.    What ``_cascade.pyx`` gives, and also the number of nodes that are reached at each step.
Method.    One world at a time, by the search of ``_arrivals.pyx``.
Encoding.  Under a deadline, the live arcs are those of the model without it, in the very same worlds.
"""

cimport cython

import numpy as np

from imbench._types cimport arc_t, int32_t, int64_t, node_t
from imbench.diffusion._arrivals cimport NEVER, Arrivals
from imbench.diffusion.forward._bundle cimport WORLDS_PER_BUNDLE
from imbench.diffusion.forward._cascade cimport Cascade


@cython.final
cdef class Deadline(Arrivals):
    """The live arcs of ``cascade``, each of which takes one step."""

    cdef Cascade cascade
    cdef int lane

    def __init__(self, Cascade cascade, int64_t longest_row, int32_t steps):
        super().__init__(cascade.coins.nodes, longest_row, steps)
        self.cascade = cascade
        self.delays[:] = 1

    cdef void load_world(self, int64_t world) noexcept nogil:
        self.cascade.start(world // WORLDS_PER_BUNDLE)
        self.lane = world % WORLDS_PER_BUNDLE

    cdef int64_t live_neighbours(self, node_t node) noexcept nogil:
        return self.cascade.live_row(self.lane, node, &self.ends[0])


@cython.final
cdef class TimedCascade:
    """One thread's cascades. ``worlds.ForwardKernel`` describes the methods."""

    cdef Arrivals search

    def __init__(self, Arrivals search):
        self.search = search

    cdef void start(self, int64_t world) noexcept nogil:
        self.search.clear()
        self.search.load_world(world)

    def simulate(self, int64_t first, const node_t[::1] seeds, int32_t[:, ::1] sizes, int64_t[::1] tally=None):
        cdef Py_ssize_t row, column, i, group = seeds.shape[0] // sizes.shape[1]
        cdef bint counting = tally is not None
        with nogil:
            for row in range(sizes.shape[0]):
                self.start(first + row)
                for column in range(sizes.shape[1]):
                    self.search.spread(&seeds[column * group], group)
                    sizes[row, column] = self.search.size
                for i in range(self.search.size if counting else 0):
                    tally[self.search.reached[i]] += 1

    def simulate_values(
        self, int64_t first, const node_t[::1] seeds, const double[::1] values, double[:, ::1] sums
    ):
        cdef Py_ssize_t row, column, i, new, group = seeds.shape[0] // sums.shape[1]
        cdef double total
        with nogil:
            for row in range(sums.shape[0]):
                self.start(first + row)
                total = 0
                for column in range(sums.shape[1]):
                    new = self.search.spread(&seeds[column * group], group)
                    for i in range(self.search.size - new, self.search.size):
                        total += values[self.search.reached[i]]
                    sums[row, column] = total

    def by_step(self, int64_t start, int64_t stop, const node_t[::1] seeds, const double[::1] values):
        cdef double[::1] totals = np.zeros(self.search.deadline + 1)
        cdef int64_t world, i
        cdef node_t node
        with nogil:
            for world in range(start, stop):
                self.start(world)
                for i in range(self.search.spread(&seeds[0], seeds.shape[0])):
                    node = self.search.reached[i]
                    totals[self.search.step[node]] += values[node]
        return np.asarray(totals)

    def gains(self, int64_t start, int64_t stop, const node_t[::1] seeds, const node_t[::1] nodes, node_t rival):
        cdef int64_t[:, ::1] totals = np.zeros((2, len(nodes)), np.int64)
        cdef int64_t world, i
        with nogil:
            for world in range(start, stop):
                self.start(world)
                if seeds.shape[0]:
                    self.search.spread(&seeds[0], seeds.shape[0])
                self.search.keep()
                for i in range(nodes.shape[0]):
                    totals[0, i] += self.search.spread(&nodes[i], 1)
                    if rival >= 0:
                        totals[1, i] += self.search.spread(&rival, 1)
                    self.search.undo()
        return np.asarray(totals)

    def live_arcs(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets):
        cdef arc_t i, live = 0
        cdef node_t node
        with nogil:
            self.start(world)
            for node in range(self.search.nodes):
                offsets[node] = live
                self.search.step[node] = 0  # with all else inactive, no live arc is left out
                for i in range(self.search.live_neighbours(node)):
                    targets[live] = self.search.ends[i]
                    live += 1
                self.search.step[node] = NEVER
            offsets[self.search.nodes] = live
        return live
