"""Reverse-reachable sets of an epidemic: the nodes that would infect a random root by the deadline.

Result.    What ``_search.pyx`` gives.
Method.    One set at a time, by the search of ``_arrivals.pyx`` against the arcs. Each set has a world of its own.
Encoding.  The number of that world is a hash of the stream's key and the number of the set.
"""

cimport cython

import numpy as np

from imbench._rng cimport draw
from imbench._types cimport int32_t, int64_t, node_t, uint8_t, uint64_t
from imbench.diffusion._arrivals cimport Arrivals
from imbench.diffusion.reverse._roots cimport Roots


@cython.final
cdef class TimedSearcher:
    """One thread's searches. ``sets.ReverseKernel`` describes ``sample``."""

    cdef Arrivals search
    cdef const uint8_t[::1] sentinels
    cdef bint guarded

    def __init__(self, Arrivals search):
        self.search = search

    def sample(self, stream, Roots roots, int64_t start, int64_t stop, bint keep):
        cdef uint64_t key = stream.key
        cdef int64_t cap = stream.cap, written = 0, number, size, i
        cdef bint stratified = stream.stratified
        cdef int32_t[::1] sizes = np.empty(stop - start, np.int32)
        cdef node_t[::1] members = np.empty(1 << 12, np.int32)
        self.sentinels, self.guarded = stream.sentinels, stream.sentinels is not None
        self.search.visits = stop - start
        with nogil:
            for number in range(start, stop):
                self.search.clear()
                self.search.load_world(draw(key, number) >> 2)
                size = sizes[number - start] = self.expand(roots.of_set(key, number, stratified), cap)
                if keep and written + size > members.shape[0]:
                    with gil:
                        members = np.resize(members, 2 * (written + size))
                for i in range(size if keep else 0):
                    members[written] = self.search.reached[i]
                    written += 1
        return np.array(members[:written]), np.asarray(sizes), self.search.visits

    cdef int64_t expand(self, node_t root, int64_t cap) except -1 nogil:
        """Return the size of the set, or 0 if the search was stopped."""
        cdef int64_t checked = 0
        self.search.arrive(root, 0)
        while True:
            while self.guarded and checked < self.search.size:
                if self.sentinels[self.search.reached[checked]]:
                    return 0
                checked += 1
            if self.search.size > cap:
                return 0
            if not self.search.advance():
                return self.search.size
