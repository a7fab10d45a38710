"""A breadth-first search that gives up once its source cannot be among the most central nodes."""

cimport cython

import numpy as np

from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint8_t


@cython.final
cdef class PrunedSearch:
    """One thread's scratch space. ``reach`` holds the number of nodes that each node reaches."""

    cdef const arc_t[::1] offsets
    cdef const node_t[::1] neighbours
    cdef const int32_t[::1] reach
    cdef bint undirected
    cdef node_t[::1] queue
    cdef uint8_t[::1] seen

    def __init__(self, graph, reach):
        self.offsets, self.neighbours = graph.out
        self.reach = reach
        self.undirected = not graph.directed
        self.queue = np.empty(graph.nodes + 1, np.int32)
        self.seen = np.zeros(graph.nodes, np.uint8)

    def closer_than(self, const node_t[::1] sources, int64_t farness, node_t rival):
        """The pairs (farness, source) that sort before (``farness``, ``rival``)."""
        cdef int64_t[::1] found = np.empty(len(sources), np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(len(sources)):
                found[i] = self.farness(sources[i], farness - (sources[i] > rival))
        return [(found[i], sources[i]) for i in range(len(sources)) if found[i] >= 0]

    cdef int64_t farness(self, node_t source, int64_t limit) noexcept nogil:
        """The sum of the distances from ``source``, or -1 if that is over ``limit``."""
        cdef int64_t n = len(self.seen), left = self.reach[source] - 1, total = n * (n - 1 - left), level = 0
        cdef int64_t onward = self.offsets[source + 1] - self.offsets[source]
        cdef node_t i, node, head = 0, tail = 1, end
        cdef arc_t arc
        self.queue[0], self.seen[source] = source, True
        # At most ``onward`` of the nodes left are one level further; the others are at least two.
        while left and total + (level + 2) * left - min(onward, left) <= limit:
            end = tail
            for i in range(head, end):
                for arc in range(self.offsets[self.queue[i]], self.offsets[self.queue[i] + 1]):
                    self.queue[tail] = node = self.neighbours[arc]
                    tail += not self.seen[node]
                    self.seen[node] = True
            head, level, left, onward = end, level + 1, left - (tail - end), 0
            total += level * (tail - head)
            for i in range(head, tail):  # an undirected node has one edge that leads back
                onward += self.offsets[self.queue[i] + 1] - self.offsets[self.queue[i]] - self.undirected
        for i in range(tail):
            self.seen[self.queue[i]] = False
        return total if left == 0 and total <= limit else -1
