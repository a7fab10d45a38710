"""The tree of best paths from one node, cut at a threshold: Dijkstra's search, maximising a product."""

cimport cython

import numpy as np

MEMBER = np.dtype([("node", "i4"), ("parent", "i4"), ("p", "f8"), ("weight", "f8")], align=True)
OFFER = np.dtype([("weight", "f8"), ("arc", "i8"), ("member", "i4")], align=True)


@cython.final
cdef class Tree:
    """One thread's scratch space. Paths end at, and never pass through, the nodes marked in ``leaves``.

    The heap holds arcs, not nodes. Arcs come strongest first, so a member needs only one entry, a node is
    final when it is first reached, and the members too light to extend, which are most, never enter it.
    """

    def __init__(self, strongest, leaves, double cutoff):
        self.arcs, self.best = strongest
        self.leaves = leaves
        self.cutoff = cutoff
        self.closed = np.zeros(len(leaves), np.uint8)
        self.members = np.empty(len(leaves), MEMBER)
        self.heap = np.empty(len(leaves), OFFER)

    def best_paths(self, node_t root):
        """The nodes of the tree, ``root`` first, and the weight of the best path to each."""
        with nogil:
            self.grow(root)
        members = np.asarray(self.members[: self.size])
        return members["node"].copy(), members["weight"].copy()

    cdef void grow(self, node_t root) noexcept nogil:
        cdef Offer offer
        cdef node_t row, i
        cdef arc_t arc
        cdef double p, through
        self.size = 0
        self.admit(root, -1, 1, 1)
        while self.offers:
            offer = self.pop()
            row, through = self.members[offer.member].node, self.members[offer.member].weight
            for arc in range(offer.arc, self.arcs.offsets[row + 1]):
                p = self.arcs.probability(row, arc)
                if through * p < offer.weight:
                    if through * p >= self.cutoff:
                        self.push(Offer(through * p, arc, offer.member))
                    break
                if not self.closed[self.arcs.neighbours[arc]]:
                    self.admit(self.arcs.neighbours[arc], offer.member, p, offer.weight)
        for i in range(self.size):
            self.closed[self.members[i].node] = False

    cdef inline void admit(self, node_t node, node_t parent, double p, double weight) noexcept nogil:
        self.members[self.size] = Member(node, parent, p, weight)
        self.closed[node] = True
        if weight * self.best[node] >= self.cutoff and not self.leaves[node]:
            self.push(Offer(weight * self.best[node], self.arcs.offsets[node], self.size))
        self.size += 1

    cdef inline void push(self, Offer offer) noexcept nogil:
        cdef Py_ssize_t hole = self.offers
        self.offers += 1
        while hole and self.heap[(hole - 1) // 2].weight < offer.weight:
            self.heap[hole] = self.heap[(hole - 1) // 2]
            hole = (hole - 1) // 2
        self.heap[hole] = offer

    cdef inline Offer pop(self) noexcept nogil:
        cdef Offer top = self.heap[0], last = self.heap[self.offers - 1]
        cdef Py_ssize_t hole = 0, child = 1
        self.offers -= 1
        while child < self.offers:
            child += self.heap[child + 1].weight > self.heap[child].weight  # at worst that is ``last``
            if self.heap[child].weight <= last.weight:
                break
            self.heap[hole] = self.heap[child]
            hole, child = child, 2 * child + 1
        self.heap[hole] = last
        return top
