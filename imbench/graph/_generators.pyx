"""The compiled loop that grows a synthetic graph for ``generators.py``.

Result: the edges of a graph with heavy-tailed degrees and many triangles.

Method: nodes arrive in order. Each links to an older node chosen in proportion to its degree, the anchor. With
the probability ``clustering``, a further link goes to one of the anchor's own targets and closes a triangle.

Encoding: an edge is the row (newer node, older node). ``joined_to[u] == v`` marks that v already links to u.
The random numbers of an edge depend only on the key and the edge's index.
"""

cimport cython

from imbench._rng cimport draw, unit
from imbench._types cimport arc_t, node_t, uint64_t

import numpy as np

cdef enum:
    ATTEMPTS = 32  # draws for a target that is not linked yet; after them the next free node is taken


@cython.final
cdef class Growth:
    """Node v brings the edges ``first[v]`` to ``first[v + 1]``, each stored as (v, an older node)."""

    cdef node_t[:, ::1] edges
    cdef const arc_t[::1] first
    cdef node_t[::1] joined_to
    cdef double clustering
    cdef uint64_t key

    def __init__(self, edges, first, double clustering, uint64_t key):
        self.edges = edges
        self.first = first
        self.joined_to = np.zeros(len(first), np.int32)
        self.clustering = clustering
        self.key = key

    def grow(self, node_t start, node_t stop):
        cdef node_t v
        with nogil:
            for v in range(start, stop):
                self.attach(v)

    cdef void attach(self, node_t v) noexcept nogil:
        cdef arc_t edge, own
        cdef node_t target = 0, anchor = 0
        cdef uint64_t key, bits
        cdef int attempt
        cdef bint triad
        for edge in range(self.first[v], self.first[v + 1]):
            key = draw(self.key, edge)
            own = self.first[anchor + 1] - self.first[anchor]
            triad = own > 0 and unit(draw(key, ATTEMPTS)) <= self.clustering
            for attempt in range(ATTEMPTS if self.first[v] else 0):
                bits = draw(key, attempt)
                triad = triad and attempt < ATTEMPTS // 4
                if triad:
                    target = self.edges[self.first[anchor] + (bits >> 1) % own, 1]
                else:  # an end of a random edge is a node chosen in proportion to its degree
                    target = self.edges[(bits >> 1) % self.first[v], bits & 1]
                if self.joined_to[target] != v:
                    break
            while self.joined_to[target] == v:
                target = (target + 1) % v
            if not triad:
                anchor = target
            self.joined_to[target] = v
            self.edges[edge, 0] = v
            self.edges[edge, 1] = target
