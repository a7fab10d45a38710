"""LAIM's layers of local influence (Wu et al. 2018, Eq. 10), kept current as seeds leave the graph."""

cimport cython
from libc.math cimport fabs, rint

import numpy as np

from imbench._types cimport arc_t, node_t, uint8_t
from imbench.algorithms.core._product cimport row_sum
from imbench.diffusion._arcs cimport BY_ARC, Arcs, round_trip


cdef inline double rounded(double score) noexcept nogil:
    """Twin nodes add the same terms in different orders; rounding lets them tie."""
    return rint(score * 1e9) / 1e9


cdef Arcs renumbered(Arcs arcs, const node_t[::1] order, const node_t[::1] place):
    """The same arcs, with node ``order[i]`` renamed to i."""
    cdef bint by_arc = arcs.index == BY_ARC
    cdef arc_t[::1] offsets = np.zeros(arcs.nodes + 1, np.int64)
    cdef node_t[::1] neighbours = np.empty(arcs.neighbours.shape[0], np.int32)
    cdef double[::1] values = np.empty(arcs.values.shape[0]) if by_arc else np.asarray(arcs.values)[order]
    cdef arc_t arc, filled = 0
    cdef node_t u
    with nogil:
        for u in range(arcs.nodes):
            for arc in range(arcs.offsets[order[u]], arcs.offsets[order[u] + 1]):
                neighbours[filled] = place[arcs.neighbours[arc]]
                if by_arc:
                    values[filled] = arcs.values[arc]
                filled += 1
            offsets[u + 1] = filled
    return Arcs(offsets, neighbours, values, arcs.index)


@cython.final
cdef class Layers:
    """Holds the layers below ``gamma``. The last one is needed only for nodes that could win.

    Rows are places in ``order``, if one is given; seeds are always the graph's own nodes.
    """

    cdef Arcs out, forward, backward  # the first by place, the others by node
    cdef const node_t[::1] order, place
    cdef int gamma
    cdef bint symmetric
    # layer[l, u] is the influence of u on its l-th layer, times scale[u]. Where probabilities are by target
    # they are the scale, which leaves a plain sum for each arc to do. Layer 0 is 0 for a removed node.
    cdef double[:, ::1] layer
    cdef const double[::1] scale
    cdef double[::1] echo  # the sum of p(u, v)·p(v, u)
    cdef double[::1] present  # by node: 1, or 0 once it is removed
    cdef uint8_t[::1] seen

    def __init__(self, network, int gamma, order=None):
        nodes = network.graph.nodes
        self.out = self.forward = network.forward
        self.backward = network.backward
        self.order = self.place = place = np.arange(nodes, dtype=np.int32)
        if order is not None:
            place[order] = place.copy()
            self.order = order
            self.out = renumbered(self.forward, order, place)
        self.gamma = gamma
        self.scale = self.out.values if network.by_target else np.ones(nodes)
        self.layer = np.tile(self.scale, (gamma, 1))
        # On an undirected graph with probabilities by target, the echo is the first layer.
        self.symmetric = network.by_target and not network.graph.directed and gamma > 1
        self.echo = self.layer[1] if self.symmetric else np.zeros(nodes)
        self.present = np.ones(nodes)
        self.seen = np.zeros(nodes, np.uint8)

    def update(self, int level, const node_t[::1] rows):
        """Recompute one layer on ``rows``."""
        cdef const double* below = &self.layer[level - 1, 0]
        cdef const double[::1] first = self.layer[0], older = self.layer[max(level - 2, 0)], echo = self.echo
        cdef double[::1] layer = self.layer[level]
        cdef Py_ssize_t i
        cdef node_t u
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                layer[u] = first[u] * row_sum(self.out, u, below) - (echo[u] * older[u] if level > 1 else 0)
                if level == 1 and not self.symmetric:
                    self.echo[u] = round_trip(self.forward, self.backward, self.order[u], &self.present[0])

    cdef inline double all_but_last_sum(self, node_t u) noexcept nogil:
        cdef double total = -self.echo[u] * self.layer[self.gamma - 2, u] if self.gamma > 1 else 0
        cdef int level
        for level in range(1, self.gamma):
            total += self.layer[level, u]
        return total / self.scale[u] if total else 0

    def score(self, const node_t[::1] rows, double[::1] scores):
        cdef const double* below = &self.layer[self.gamma - 1, 0]
        cdef Py_ssize_t i
        cdef node_t u
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                scores[self.order[u]] = rounded(self.all_but_last_sum(u) + row_sum(self.out, u, below))

    def largest_term(self):
        """No arc adds more than this to the last layer."""
        return np.asarray(self.layer[self.gamma - 1]).max(initial=0)

    def best(self, const node_t[::1] rows, double largest_term, double floor):
        """(-score, node) of the best of ``rows``, if that reaches ``floor``."""
        cdef const double* below = &self.layer[self.gamma - 1, 0]
        cdef double best = floor, score, room
        cdef node_t u, winner = self.out.nodes
        cdef Py_ssize_t i
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                score = self.all_but_last_sum(u)
                room = largest_term * (self.out.offsets[u + 1] - self.out.offsets[u])
                if score + room + 1e-8 * (1 + fabs(score) + room) < best or not self.present[self.order[u]]:
                    continue
                score = rounded(score + row_sum(self.out, u, below))
                if score > best or (score == best and self.order[u] < winner):
                    best, winner = score, self.order[u]
        return -best, winner

    def remove(self, node_t seed, node_t[::1] ball, arc_t budget):
        """Take ``seed`` out, and list in ``ball`` the rows that reach it, nearest first.

        Returns the number within 1, 2, ... hops, for as long as they have at most ``budget`` arcs.
        """
        cdef Py_ssize_t head = 0, tail = 1, frontier_end, i
        cdef arc_t arc
        cdef node_t u = self.place[seed], node
        self.layer[0, u] = self.present[seed] = 0
        ball[0], self.seen[u] = u, 1
        sizes = []
        while len(sizes) < self.gamma - 1 and budget >= 0:
            frontier_end = tail
            with nogil:
                while head < frontier_end and budget >= 0:
                    node = self.order[ball[head]]
                    for arc in range(self.backward.offsets[node], self.backward.offsets[node + 1]):
                        u = self.place[self.backward.neighbours[arc]]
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
