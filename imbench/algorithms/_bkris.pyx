"""The race of BKRIS: the first node whose sketch fills has the largest estimated coverage."""

cimport cython

from imbench._types cimport int64_t, node_t, uint8_t

import numpy as np


cdef struct Link:  # one of a node's sets
    int64_t holder
    int64_t previous


@cython.final
cdef class Race:
    cdef readonly int64_t position  # the number of sets read
    cdef int64_t sketch
    cdef int64_t[::1] counts, latest
    cdef uint8_t[::1] is_seed
    cdef Link[::1] links  # by entry of `members`
    cdef const int64_t[::1] offsets
    cdef const node_t[::1] members

    def __init__(self, nodes, sketch):
        self.sketch = sketch
        self.counts, self.latest = np.zeros(nodes, np.int64), np.full(nodes, -1, np.int64)
        self.is_seed = np.zeros(nodes, np.uint8)
        self.links = np.empty(0, [("holder", "i8"), ("previous", "i8")])

    def next_winner(self, offsets, members):
        """Read on until a sketch fills and make that node a seed; return -1 if the sets run out first."""
        cdef node_t winner = -1
        self.offsets, self.members = offsets, members
        if self.links.shape[0] < len(members):
            self.links = np.resize(self.links, 2 * len(members))
        with nogil:
            while winner < 0 and self.position + 1 < self.offsets.shape[0]:
                if not self.holds_seed(self.position):
                    winner = self.read(self.position)
                self.position += 1
            if winner >= 0:
                self.add_seed(winner)
        return winner

    cdef bint holds_seed(self, int64_t holder) noexcept nogil:
        cdef int64_t i
        for i in range(self.offsets[holder], self.offsets[holder + 1]):
            if self.is_seed[self.members[i]]:
                return True
        return False

    cdef node_t read(self, int64_t holder) noexcept nogil:
        """Count a set, and return its smallest member whose sketch is now full, or -1."""
        cdef int64_t i
        cdef node_t node, winner = -1
        for i in range(self.offsets[holder], self.offsets[holder + 1]):
            node = self.members[i]
            self.links[i], self.latest[node] = Link(holder, self.latest[node]), i
            self.counts[node] += 1
            if self.counts[node] == self.sketch and (winner < 0 or node < winner):
                winner = node
        return winner

    cdef void add_seed(self, node_t seed) noexcept nogil:
        cdef int64_t i, holder, link = self.latest[seed]
        while link >= 0:
            holder, link = self.links[link].holder, self.links[link].previous
            if not self.holds_seed(holder):
                for i in range(self.offsets[holder], self.offsets[holder + 1]):
                    self.counts[self.members[i]] -= 1
        self.is_seed[seed] = 1
