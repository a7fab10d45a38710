"""The queue of a batch of reverse searches. ``_search.pyx`` draws the live arcs that feed it.

Result.    The members of each search's set, one set after the other.
Method.    Breadth-first search. A pass over the queue holds many independent memory reads, and no branch that
           depends on a coin.
Encoding.  Up to 64 searches share one queue, and each owns one bit of a node's marks.
"""

import numpy as np

from imbench._rng cimport draw
from imbench._types cimport prefetch
from imbench.diffusion._alias cimport outcome_of

cdef enum:
    QUEUE_LIMIT = 1 << 26


cdef class Batch:
    """One thread's scratch space."""

    def __init__(self, tables):
        nodes = len(tables.offsets) - 1
        self.sources, self.cells, self.by_arc = tables.sources, tables.cells, tables.cells is not None
        self.searches = max(1, min(SEARCHES, QUEUE_LIMIT // nodes))
        self.states = np.empty(nodes, [("marks", "u8"), ("arcs", "u8")])
        # Room for the worst case; pages that are never written cost no memory.
        self.queue = np.empty(self.searches * nodes + 1, [("node", "i4"), ("search", "u4")])
        self.output = np.empty(1 << 18, np.int32)

    cdef void visit_sources(self) noexcept nogil:
        """Each loop's reads are independent, so their cache misses overlap."""
        cdef int64_t i, tail = self.tail, live = self.live
        for i in range(live):
            if self.by_arc:
                self.hits[i].node = outcome_of(&self.cells[self.live_arcs[i]], self.hits[i].node)
            else:
                self.hits[i].node = self.sources[self.live_arcs[i]]
            prefetch(&self.states[self.hits[i].node])
        for i in range(keep_unreached(self, live)):
            tail = visit(self, self.hits[i], tail)
        self.tail, self.visits, self.live = tail, self.visits + live, 0

    cdef void draw_roots(
        self, Roots roots, uint64_t key, int64_t first, int searches, bint stratified
    ) noexcept nogil:
        cdef int search
        cdef node_t root
        for search in range(searches):
            self.keys[search] = draw(key, first + search)
            self.sizes[search] = 0
            root = roots.of_set(key, first + search, stratified)
            self.hits[search] = Entry(root, search)
            prefetch(&self.states[root])
            if self.outside:
                self.worlds[search] = (draw(~key, first + search) >> 32) * 8 * self.reached.shape[1] >> 32
                prefetch(&self.reached[root, 0])
        self.tail, self.stopped = keep_unreached(self, searches), 0
        for search in range(self.tail):
            visit(self, self.hits[search], search)

    cdef bint any_reached(self, arc_t first, arc_t end, uint32_t search) noexcept nogil:
        """Whether the stream's seeds reach the source of any of these arcs."""
        cdef arc_t arc
        for arc in range(first, end):
            if is_reached(self, Entry(self.sources[arc], search)):
                return True
        return False

    cdef int64_t write(self, int searches, int64_t written) except -1 nogil:
        """Sort the queue by search into the output, leaving out the stopped sets."""
        cdef int64_t cursors[SEARCHES]
        cdef int64_t i, search
        cdef Entry entry
        if written + self.tail > self.output.shape[0]:
            with gil:
                self.output = np.resize(self.output, 2 * (written + self.tail))
        for search in range(searches):
            cursors[search] = written
            written += self.sizes[search]
        for i in range(self.tail):
            entry = self.queue[i]
            if ~self.stopped >> entry.search & 1:
                self.output[cursors[entry.search]] = entry.node
                cursors[entry.search] += 1
        return written


cdef inline bint is_reached(Batch batch, Entry entry) noexcept nogil:
    return batch.reached[entry.node, batch.worlds[entry.search] >> 3] >> (batch.worlds[entry.search] & 7) & 1


cdef inline int64_t visit(Batch batch, Entry entry, int64_t tail) noexcept nogil:
    """Queue ``entry`` if it is new, and return the new tail."""
    cdef uint64_t before = batch.states[entry.node].marks, after = before | 1ULL << entry.search
    batch.states[entry.node].marks = after
    batch.queue[tail] = entry
    batch.sizes[entry.search] += after != before
    return tail + (after != before)


cdef inline int64_t keep_unreached(Batch batch, int64_t count) noexcept nogil:
    """Drop from the first ``count`` hits those that the stream's seeds reach, and count the rest."""
    cdef int64_t i, kept = 0
    if not batch.outside:
        return count
    for i in range(count):
        batch.hits[kept] = batch.hits[i]
        kept += not is_reached(batch, batch.hits[i])
    return kept
