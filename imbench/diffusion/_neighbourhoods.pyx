"""The connected components among each node's neighbours.

Result.    For each node the number of components, and for each of its arcs the component of that neighbour.
Method.    Union-find over the edges between the neighbours. Each edge is listed only at its end of lower
           degree, which keeps the work within O(m^1.5).
Encoding.  A neighbour is known by its place in the node's row.
"""

cimport cython

import numpy as np

from imbench._types cimport arc_t, node_t


@cython.final
cdef class Neighbourhoods:
    """One thread's scratch space. ``upward`` lists each edge of ``graph`` once."""

    cdef const arc_t[::1] offsets, upward_offsets
    cdef const node_t[::1] neighbours, upward
    cdef node_t[::1] place, parent

    def __init__(self, graph, upward):
        self.offsets, self.neighbours = graph
        self.upward_offsets, self.upward = upward
        self.place = np.full(len(self.offsets) - 1, -1, np.int32)
        self.parent = np.empty(len(self.offsets) - 1, np.int32)

    def split(self, node_t start, node_t stop, node_t[::1] labels, arc_t[::1] counts):
        """Number each node's contexts from 0, by their smallest members, and label its arcs with them."""
        cdef node_t node
        with nogil:
            for node in range(start, stop):
                counts[node] = self.split_node(node, labels)

    cdef node_t split_node(self, node_t node, node_t[::1] labels) noexcept nogil:
        cdef arc_t arc, first = self.offsets[node]
        cdef node_t i, j, friend, count = 0, degree = self.offsets[node + 1] - first
        for i in range(degree):
            self.place[self.neighbours[first + i]] = self.parent[i] = i
        for i in range(degree):
            friend = self.neighbours[first + i]
            for arc in range(self.upward_offsets[friend], self.upward_offsets[friend + 1]):
                j = self.place[self.upward[arc]]
                if j >= 0:
                    self.join(self.root(i), self.root(j))
        for i in range(degree):
            self.place[self.neighbours[first + i]] = -1
            if self.parent[i] == i:
                labels[first + i] = count
                count += 1
            else:
                labels[first + i] = labels[first + self.parent[i]]
        return count

    cdef inline node_t root(self, node_t i) noexcept nogil:
        while self.parent[i] != i:
            self.parent[i] = self.parent[self.parent[i]]
            i = self.parent[i]
        return i

    cdef inline void join(self, node_t a, node_t b) noexcept nogil:
        # A parent always comes before its child, so one pass in order can label all members.
        self.parent[max(a, b)] = min(a, b)
