"""LAIM's layers of local influence (Wu et al. 2018, Eq. 10), kept current as seeds leave the graph."""

cimport cython
from libc.math cimport INFINITY, fabs, rint

import numpy as np

from imbench._types cimport arc_t, node_t, uint8_t
from imbench.algorithms.core._product cimport row_sum
from imbench.diffusion._arcs cimport BY_ARC, Arcs


cdef inline double rounded(double score) noexcept nogil:
    """Twin nodes add the same terms in different orders; rounding lets them tie."""
    return rint(score * 1e9) / 1e9


@cython.final
cdef class Layers:
    """Holds the layers below ``gamma``. The last one is needed only for nodes that could win."""

    cdef Arcs out, into
    cdef int gamma
    cdef bint by_target, symmetric
    cdef double[:, ::1] layer  # layer[l, u] is the influence of u on its l-th layer
    cdef double[:, ::1] folded  # the same, times the probability of u where that is by target
    cdef double[::1] echo  # the sum of p(u, v)·p(v, u)
    cdef uint8_t[::1] seen

    def __init__(self, network, int gamma):
        nodes = network.graph.nodes
        self.out, self.into = network.forward, network.backward
        self.gamma = gamma
        self.by_target = self.out.index != BY_ARC
        self.symmetric = self.by_target and not network.graph.directed
        self.layer = layer = np.ones((gamma, nodes))
        self.folded = layer * network.p if self.by_target else layer
        self.echo = np.zeros(nodes)
        self.seen = np.zeros(nodes, np.uint8)

    cdef double echo_of(self, node_t u) noexcept nogil:
        cdef arc_t back = self.into.offsets[u], end = self.into.offsets[u + 1], arc
        cdef double total = 0
        cdef node_t v
        if self.symmetric:
            return self.out.values[u] * self.layer[1, u]
        for arc in range(self.out.offsets[u], self.out.offsets[u + 1]):
            v = self.out.neighbours[arc]
            while back < end and self.into.neighbours[back] < v:
                back += 1
            if back < end and self.into.neighbours[back] == v:
                total += self.layer[0, v] * self.out.probability(u, arc) * self.into.probability(u, back)
        return total

    cdef inline double returning(self, int level, node_t u) noexcept nogil:
        return self.echo[u] * self.layer[level - 2, u] if level > 1 else 0

    def update(self, int level, const node_t[::1] rows):
        """Recompute one layer on ``rows``. Layer 0 is 1 for a node that is still in the graph, else 0."""
        cdef const double* below = &self.folded[level - 1, 0]
        cdef Py_ssize_t i
        cdef node_t u
        cdef double value
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                value = self.layer[0, u] * (row_sum(self.out, u, below) - self.returning(level, u))
                self.layer[level, u] = value
                if self.by_target:
                    self.folded[level, u] = value * self.out.values[u]
                if level == 1:
                    self.echo[u] = self.echo_of(u)

    cdef inline double all_but_last_sum(self, node_t u) noexcept nogil:
        cdef double total = -self.returning(self.gamma, u)
        cdef int level
        for level in range(1, self.gamma):
            total += self.layer[level, u]
        return total

    def score(self, const node_t[::1] rows, double[::1] scores):
        cdef const double* below = &self.folded[self.gamma - 1, 0]
        cdef Py_ssize_t i
        with nogil:
            for i in range(rows.shape[0]):
                scores[rows[i]] = rounded(self.all_but_last_sum(rows[i]) + row_sum(self.out, rows[i], below))

    def largest_term(self):
        """No arc adds more than this to the last layer."""
        return max(np.asarray(self.folded[self.gamma - 1]).max(), 0.0)

    def best(self, const node_t[::1] rows, double largest_term):
        """(-score, node) of the best of ``rows``."""
        cdef const double* below = &self.folded[self.gamma - 1, 0]
        cdef double best = -INFINITY, score, room
        cdef node_t u, winner = self.out.nodes
        cdef Py_ssize_t i
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                score = self.all_but_last_sum(u)
                room = largest_term * (self.out.offsets[u + 1] - self.out.offsets[u])
                if score + room + 1e-8 * (1 + fabs(score) + room) < best or self.layer[0, u] == 0:
                    continue
                score = rounded(score + row_sum(self.out, u, below))
                if score > best or (score == best and u < winner):
                    best, winner = score, u
        return -best, winner

    def remove(self, node_t seed, node_t[::1] ball, arc_t budget):
        """Take ``seed`` out, and list in ``ball`` the nodes that reach it, nearest first.

        Returns the number within 1, 2, ... hops, for as long as they have at most ``budget`` arcs.
        """
        cdef Py_ssize_t head = 0, tail = 1, frontier_end, i
        cdef arc_t arc
        cdef node_t u
        self.layer[0, seed] = self.folded[0, seed] = 0
        ball[0], self.seen[seed] = seed, 1
        sizes = []
        while len(sizes) < self.gamma - 1 and budget >= 0:
            frontier_end = tail
            with nogil:
                while head < frontier_end and budget >= 0:
                    for arc in range(self.into.offsets[ball[head]], self.into.offsets[ball[head] + 1]):
                        u = self.into.neighbours[arc]
                        if not self.seen[u]:
                            self.seen[u] = 1
                            ball[tail] = u
                            tail += 1
                            budget -= self.out.offsets[u + 1] - self.out.offsets[u]
                    head += 1
            if budget >= 0:
                sizes.append(tail)
        for i in range(tail):
            self.seen[ball[i]] = 0
        return sizes
