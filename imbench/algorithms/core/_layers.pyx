"""LAIM's layers of local influence (Wu et al. 2018, Eq. 10), kept current as seeds leave the graph.

Result.    Each node's local influence: the sum of its layers 1 to gamma. Layer l is the influence that it has
           l hops away, less that of the walks which step to a neighbour and straight back.
Method.    A layer is one product of the probability matrix with the layer below. The removal of a node
           changes layer l only within l hops, so the changes are passed on for as long as that beats a full
           product.
Encoding.  ``layer[l, u]`` is layer l of row u, times ``scale[u]``. Where probabilities depend only on the
           target, they are the scale, and an arc then costs one addition. Layer 0 is 0 for a removed node. If
           an ``order`` is given, row i stands for node ``order[i]``; seeds and scores always go by the
           graph's own numbers.
"""

cimport cython
from libc.math cimport fabs, rint

import numpy as np

from imbench._types cimport arc_t, node_t, uint8_t
from imbench.algorithms.core._product cimport row_sum
from imbench.diffusion._arcs cimport BY_ARC, Arcs, round_trip

# A larger change is not passed on, since its rounding error would stay behind in the sums.
cdef double LARGEST_CHANGE = 1e3


cdef inline double rounded(double score) noexcept nogil:
    """Round to nine decimals, so that nodes tie if they add the same terms in different orders."""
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

    Only layers that were given an ``order`` can ``remove`` a node.
    """

    cdef Arcs out, forward, backward  # the first by place, the others by node
    cdef const node_t[::1] order, place
    cdef int gamma
    cdef bint symmetric, removable
    cdef double[:, ::1] layer
    cdef const double[::1] scale
    cdef double[::1] round_trips  # the sum of p(u, v)·p(v, u)
    cdef double[::1] present  # by node: 1, or 0 once it is removed
    cdef double[:, ::1] sums  # each layer's row sums over the layer below
    # The rows that a removal has reached, and the change in their latest layer.
    cdef node_t[::1] affected
    cdef double[::1] change
    cdef uint8_t[::1] is_affected

    def __init__(self, network, int gamma, order=None):
        nodes = network.graph.nodes
        self.out = self.forward = network.forward
        self.backward = network.backward
        self.order = self.place = place = np.arange(nodes, dtype=np.int32)
        self.removable = order is not None
        if self.removable:
            place[order] = place.copy()
            self.order = order
            self.out = renumbered(self.forward, order, place)
            self.sums, self.change = np.empty((gamma, nodes)), np.empty(nodes)
            self.affected, self.is_affected = np.empty(nodes + 1, np.int32), np.zeros(nodes, np.uint8)
        self.gamma = gamma
        self.scale = self.out.values if network.by_target else np.ones(nodes)
        self.layer = np.tile(self.scale, (gamma, 1))
        # On an undirected graph with probabilities by target, the round trips equal the first layer.
        self.symmetric = network.by_target and not network.graph.directed and gamma > 1
        self.round_trips = self.layer[1] if self.symmetric else np.zeros(nodes)
        self.present = np.ones(nodes)

    def update(self, int level, const node_t[::1] rows):
        """Recompute one layer on ``rows``."""
        cdef const double* below = &self.layer[level - 1, 0]
        cdef Py_ssize_t i
        cdef double total
        with nogil:
            for i in range(rows.shape[0]):
                total = row_sum(self.out, rows[i], below)
                if self.removable:
                    self.sums[level, rows[i]] = total
                self.set_layer(level, rows[i], total)

    cdef inline void set_layer(self, int level, node_t u, double total) noexcept nogil:
        """Apply Eq. 10 to ``total``, the sum of row u over the layer below."""
        total *= self.layer[0, u]
        if level > 1:
            total -= self.round_trips[u] * self.layer[level - 2, u]
        elif not self.symmetric:
            self.round_trips[u] = round_trip(self.forward, self.backward, self.order[u], &self.present[0])
        self.layer[level, u] = total

    cdef inline double all_but_last_sum(self, node_t u) noexcept nogil:
        """The score of row u, but for its sum over the last stored layer, which is the costly part."""
        cdef double total = -self.round_trips[u] * self.layer[self.gamma - 2, u] if self.gamma > 1 else 0
        cdef int level
        for level in range(1, self.gamma):
            total += self.layer[level, u]
        return total / self.scale[u] if total else 0

    def score(self, const node_t[::1] rows, double[::1] scores):
        """Write the local influence of ``rows`` into ``scores``, by node."""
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

    def best(self, const node_t[::1] rows, double largest_term, double at_least):
        """Return (−score, node) for the best of ``rows``, if its score is ``at_least`` this much."""
        cdef const double* below = &self.layer[self.gamma - 1, 0]
        cdef double best = at_least, score, most
        cdef node_t u, winner = self.out.nodes
        cdef Py_ssize_t i
        with nogil:
            for i in range(rows.shape[0]):
                u = rows[i]
                score = self.all_but_last_sum(u)
                # The last layer adds at most ``most``.
                most = largest_term * (self.out.offsets[u + 1] - self.out.offsets[u])
                if score + most + 1e-8 * (1 + fabs(score) + most) < best or not self.present[self.order[u]]:
                    continue
                score = rounded(score + row_sum(self.out, u, below))
                if score > best or (score == best and self.order[u] < winner):
                    best, winner = score, self.order[u]
        return -best, winner

    def remove(self, node_t seed, arc_t budget):
        """Take ``seed`` out and pass the change up the layers, while a layer takes at most ``budget`` arcs.

        Returns the first layer that is still out of date.
        """
        cdef Py_ssize_t size = 1, i
        cdef node_t u = self.place[seed]
        cdef double before, largest = 0
        cdef int level = 1
        cdef arc_t arcs = 0
        self.affected[0], self.change[0], self.is_affected[u] = u, -self.layer[0, u], 1
        self.layer[0, u] = self.present[seed] = 0
        with nogil:
            while level < self.gamma and arcs <= budget and largest <= LARGEST_CHANGE:
                size, arcs = self.pass_on(level, size), 0
                for i in range(size):
                    u = self.affected[i]
                    before = self.layer[level, u]
                    self.set_layer(level, u, self.sums[level, u])
                    self.change[i] = self.layer[level, u] - before
                    largest = max(largest, fabs(self.change[i]))
                    arcs += self.backward.offsets[self.order[u] + 1] - self.backward.offsets[self.order[u]]
                level += 1
            for i in range(size):
                self.is_affected[self.affected[i]] = 0
        return level

    cdef Py_ssize_t pass_on(self, int level, Py_ssize_t size) noexcept nogil:
        """Add the changes to the sums of the in-neighbours, and return the new number of affected rows."""
        cdef bint by_arc = self.backward.index == BY_ARC
        cdef double* sums = &self.sums[level, 0]
        cdef uint8_t* is_affected = &self.is_affected[0]
        cdef node_t* affected = &self.affected[0]
        cdef const node_t* place = &self.place[0]
        cdef Py_ssize_t i, grown = size
        cdef node_t node, u
        cdef double change
        cdef arc_t arc
        for i in range(size):
            node, change = self.order[affected[i]], self.change[i]
            for arc in range(self.backward.offsets[node], self.backward.offsets[node + 1]):
                affected[grown] = u = place[self.backward.neighbours[arc]]
                sums[u] += change * self.backward.values[arc] if by_arc else change
                grown += 1 - is_affected[u]
                is_affected[u] = 1
        return grown
