"""Reverse-reachable sets: the nodes from which live arcs lead to a random root.

Result.    The members of each set, one set after the other, and the size of each.
Method.    Breadth-first search against the arcs, which draws a node's live in-arcs as ``arc_tables.py``
           describes. The draws are a function of (key, set, node), so a set does not depend on its batch.
Encoding.  A batch of up to 64 searches shares one queue, and each owns one bit of a node's marks. A pass over
           the queue then holds many independent memory reads, and no branch that depends on a coin.
"""

cimport cython
from libc.math cimport INFINITY, log, log1p

from imbench._rng cimport draw, unit
from imbench._types cimport arc_t, int32_t, int64_t, node_t, prefetch, uint8_t, uint16_t, uint32_t, uint64_t
from imbench.diffusion.reverse._roots cimport Roots

import numpy as np

cpdef enum:
    MAX_PICKS = 48  # the width of the table of pick counts
    GUIDE_BITS = 8  # a coin's leading bits usually settle the count
    USUAL_PICKS = 4  # and up to this many are queued without a branch
    CERTAIN_LENGTH = 40  # no jump drawn from 53 random bits is this long

cdef enum:
    SEARCHES = 64
    DEGREE_BITS = 16
    CHUNK = 256  # queue entries per pass
    QUEUE_LIMIT = 1 << 26

cdef extern from *:
    const uint64_t MULTIPLIER "0xD1342543DE82EF95ULL"  # Steele and Vigna, arXiv 2001.05304


cdef struct NodeState:  # all that a search needs of a node, in one cache line
    uint64_t marks
    uint64_t arcs  # its first in-arc, then DEGREE_BITS for its row of the table


cdef struct Entry:
    node_t node
    uint32_t search


cdef struct Row:  # a queued node's in-arcs, and the generator that draws its picks
    arc_t first
    uint64_t state
    uint32_t degree
    uint32_t search


cdef inline arc_t next_pick(Row* row) noexcept nogil:
    """The arc that the row's next pick falls on."""
    row.state = row.state * MULTIPLIER + 1
    return row.first + ((row.state >> 32) * row.degree >> 32)


@cython.final
cdef class Searcher:
    """One thread's scratch space over ``ArcTables``."""

    cdef const arc_t[::1] offsets, context_offsets
    cdef const node_t[::1] sources
    cdef const double[::1] p, cumulative
    cdef const uint32_t[:, ::1] table
    cdef const uint8_t[::1] guide, sentinels
    cdef bint by_context, by_arc, single, guarded
    cdef node_t nodes
    cdef int searches
    cdef int64_t steps  # the deadline, or -1

    cdef NodeState[::1] states
    cdef Entry[::1] queue
    cdef node_t[::1] output
    cdef int64_t tail, live, visits
    cdef uint64_t stopped
    cdef uint64_t keys[SEARCHES]
    cdef int32_t sizes[SEARCHES]
    cdef Row rows[CHUNK]
    cdef uint16_t pick_rows[CHUNK * MAX_PICKS]
    cdef arc_t live_arcs[CHUNK * (MAX_PICKS + 1)]
    cdef Entry hits[CHUNK * (MAX_PICKS + 1)]

    def __init__(self, tables):
        self.offsets, self.sources = tables.offsets, tables.sources
        self.p, self.single = tables.p, tables.single
        self.table, self.guide = tables.table, tables.guide.ravel()
        self.by_context, self.by_arc = tables.context_offsets is not None, tables.cumulative is not None
        self.context_offsets, self.cumulative = tables.context_offsets, tables.cumulative
        self.nodes, self.steps = len(tables.offsets) - 1, -1 if tables.steps is None else tables.steps
        self.searches = max(1, min(SEARCHES, QUEUE_LIMIT // self.nodes))
        self.states = np.empty(self.nodes, [("marks", "u8"), ("arcs", "u8")])
        cdef int64_t node, degree
        with nogil:
            for node in range(self.nodes):
                degree = min(self.offsets[node + 1] - self.offsets[node], self.table.shape[0] - 1)
                self.states[node] = NodeState(0, self.offsets[node] << DEGREE_BITS | degree)
        # Room for the worst case; pages that are never written cost no memory.
        self.queue = np.empty(<int64_t>self.searches * self.nodes + 1, [("node", "i4"), ("search", "u4")])
        self.output = np.empty(1 << 18, np.int32)

    def sample(self, stream, Roots roots, int64_t start, int64_t stop, bint keep):
        """Sets ``start`` to ``stop``: their members if ``keep``, their sizes, and the visits made."""
        cdef uint64_t key = stream.key
        cdef int64_t cap = stream.cap, first = start, written = 0, i
        cdef bint stratified = stream.stratified
        cdef int32_t[::1] sizes = np.empty(stop - start, np.int32)
        cdef int search, searches
        self.sentinels, self.guarded = stream.sentinels, stream.sentinels is not None
        self.visits = stop - start
        with nogil:
            while first < stop:
                searches = min(self.searches, stop - first)
                self.draw_roots(roots, key, first, searches, stratified)
                self.expand(cap)
                for search in range(searches):
                    self.sizes[search] *= self.running(search)
                    sizes[first - start + search] = self.sizes[search]
                if keep:
                    written = self.write(searches, written)
                for i in range(self.tail):
                    self.states[self.queue[i].node].marks = 0
                first += searches
        return np.array(self.output[:written]), np.asarray(sizes), self.visits

    cdef inline bint running(self, uint32_t search) noexcept nogil:
        return ~self.stopped >> search & 1

    cdef inline int64_t visit(self, Entry entry, int64_t tail) noexcept nogil:
        """Queue ``entry`` if it is new, and return the new tail."""
        cdef uint64_t before = self.states[entry.node].marks, after = before | 1ULL << entry.search
        self.states[entry.node].marks = after
        self.queue[tail] = entry
        self.sizes[entry.search] += after != before
        return tail + (after != before)

    cdef inline void note(self, int64_t place, arc_t arc, uint32_t search) noexcept nogil:
        self.live_arcs[place], self.hits[place].search = arc, search
        prefetch(&self.sources[arc])

    cdef inline void follow(self, arc_t arc, uint32_t search) noexcept nogil:
        """Note a live arc or, under SD, the arcs from every member of a live context."""
        cdef arc_t end = arc + 1
        if self.by_context:
            arc, end = self.context_offsets[arc], self.context_offsets[arc + 1]
        while arc < end:
            self.note(self.live, arc, search)
            self.live += 1
            arc += 1
            if self.live == CHUNK:
                self.visit_sources()

    cdef void visit_sources(self) noexcept nogil:
        """Each loop's reads are independent, so their cache misses overlap."""
        cdef int64_t i, tail = self.tail, live = self.live
        for i in range(live):
            self.hits[i].node = self.sources[self.live_arcs[i]]
            prefetch(&self.states[self.hits[i].node])
        for i in range(live):
            tail = self.visit(self.hits[i], tail)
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
        for search in range(searches):
            self.visit(self.hits[search], search)
        self.tail, self.stopped = searches, 0

    cdef void expand(self, int64_t cap) noexcept nogil:
        cdef int64_t head = 0, end, checked = 0, step = -1, step_end = 0, i
        cdef Entry entry
        while head < self.tail:
            if self.guarded or self.tail > cap:
                for i in range(checked, self.tail):
                    entry = self.queue[i]
                    if self.sizes[entry.search] > cap or self.guarded and self.sentinels[entry.node]:
                        self.stopped |= 1ULL << entry.search
                checked = self.tail
            end = min(head + CHUNK, self.tail)
            if self.steps >= 0:  # a pass then stays within one step, so that the queue is in the order of steps
                if head == step_end:
                    step, step_end = step + 1, self.tail
                if step == self.steps:
                    return
                end = min(end, step_end)
            self.follow_picks(self.count_picks(head, end))
            head = end

    cdef int64_t count_picks(self, int64_t head, int64_t end) noexcept nogil:
        """Look up how many picks each of these queue entries makes among its in-arcs."""
        cdef int64_t picks = 0, i, j, count
        cdef uint64_t key, arcs, degree
        cdef Entry entry
        for i in range(end - head):
            entry = self.queue[head + i]
            key = draw(self.keys[entry.search], entry.node)
            arcs = self.states[entry.node].arcs
            degree = arcs & (1 << DEGREE_BITS) - 1
            self.rows[i] = Row(arcs >> DEGREE_BITS, key, degree, entry.search)
            count = self.guide[degree << GUIDE_BITS | key >> 64 - GUIDE_BITS] * self.running(entry.search)
            if count > USUAL_PICKS:
                count = self.exact_count(entry, key, degree)
                for j in range(count):
                    self.pick_rows[picks + j] = i
            for j in range(USUAL_PICKS):
                self.pick_rows[picks + j] = i
            picks += count
        return picks

    cdef int64_t exact_count(self, Entry entry, uint64_t key, uint64_t degree) noexcept nogil:
        cdef int64_t count = 0
        if self.table[degree, MAX_PICKS - 1] == 0:
            self.skip(entry.node, entry.search, key)
            return 0
        while key >> 33 >= self.table[degree, count]:
            count += 1
        return count

    cdef void follow_picks(self, int64_t picks) noexcept nogil:
        cdef int64_t i, live = self.live
        cdef Row* row
        if self.by_context:
            for i in range(picks):
                row = &self.rows[self.pick_rows[i]]
                self.follow(next_pick(row), row.search)
        else:
            for i in range(picks):
                row = &self.rows[self.pick_rows[i]]
                self.note(live + i, next_pick(row), row.search)
            self.live = live + picks
        self.visit_sources()

    cdef void skip(self, node_t node, uint32_t search, uint64_t key) noexcept nogil:
        """Lay the in-arcs end to end and jump along them; an arc is live if a jump lands on it.

        An arc's length is -ln(1 - p), and jumps are exponential. Under LT it is p, with one uniform jump.
        """
        cdef arc_t first = self.offsets[node], end = self.offsets[node + 1], arc
        cdef uint64_t jumps = 0
        cdef double position = 0, length = 0, total, uniform
        if self.by_arc:
            position, total = self.cumulative[first], self.cumulative[end]
        else:
            length = self.p[node] if self.single else min(-log1p(-self.p[node]), CERTAIN_LENGTH)
            total = length * (end - first)
        while not (self.single and jumps):
            uniform = unit(draw(key, jumps))
            position += 1 - uniform if self.single else -log(uniform)
            jumps += 1
            if position >= total:
                return
            if self.by_arc:
                arc = self.arc_at(position, first, end)
                length = self.cumulative[arc + 1] - self.cumulative[arc]
            else:
                arc = min(first + <arc_t>(position / length), end - 1)
            self.follow(arc, search)
            # Jumps have no memory, so the rest of a long arc can be left out. Short arcs keep the next
            # jump independent of this search, which lets the processor overlap them.
            if length > 0.5:
                position = self.cumulative[arc + 1] if self.by_arc else length * (arc + 1 - first)

    cdef inline arc_t arc_at(self, double position, arc_t arc, arc_t end) noexcept nogil:
        cdef arc_t half, span = end - arc
        while span > 1:
            half = span >> 1
            arc += half * (self.cumulative[arc + half] <= position)
            span -= half
        return arc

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
            if self.running(entry.search):
                self.output[cursors[entry.search]] = entry.node
                cursors[entry.search] += 1
        return written


def probability_by_degree(const arc_t[::1] offsets, const double[::1] p, double[::1] shared):
    """Where ``shared[d]`` is -1, write the p of the nodes of in-degree d, or infinity if they differ."""
    cdef int64_t node, degree
    with nogil:
        for node in range(p.shape[0]):
            degree = offsets[node + 1] - offsets[node]
            if degree < shared.shape[0] and shared[degree] != p[node]:
                shared[degree] = p[node] if shared[degree] == -1 else INFINITY


def tally(const node_t[::1] members, const int32_t[::1] sizes, int64_t[::1] counts, int64_t[::1] offsets):
    """Add a block of sets to the nodes' ``counts``, and continue ``offsets`` from its first entry."""
    cdef int64_t i, end = offsets[0]
    with nogil:
        for i in range(sizes.shape[0]):
            end += sizes[i]
            offsets[i + 1] = end
        for i in range(members.shape[0]):
            counts[members[i]] += 1


def find_met(
    const arc_t[::1] offsets, const node_t[::1] members, const uint8_t[::1] chosen, uint8_t[::1] met
):
    """Flag the sets that hold a chosen node."""
    cdef int64_t i, current = 0
    with nogil:
        for i in range(members.shape[0]):
            if chosen[members[i]]:
                while offsets[current + 1] <= i:
                    current += 1
                met[current] = 1
