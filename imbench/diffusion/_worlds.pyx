"""Forward cascades in live-arc worlds: the one simulation kernel, for IC, LT and SD.

World w is lane w % 8 of bundle w // 8. The eight cascades of a bundle share one queue, which keeps the
processor busy when each has only a few nodes on its frontier.
"""

cimport cython
from libc.string cimport memset

import numpy as np

from imbench._rng cimport draw
from imbench._types cimport prefetch

BUNDLE = LANES
PADDING = BYTE_STEP

# A node's row holds its first arc and, above it, its `keep`: one cache miss fetches both.
cpdef enum:
    OFFSET_BITS = 40
    KEEP_BITS = 23


def vector_unit():
    return bool(has_vectors())


cdef void* address(array):
    return NULL if array is None else <void*><size_t>array.ctypes.data


@cython.final
cdef class Coins:
    """The tables of ``coins.py``, as the kernel reads them."""

    def __init__(self, graph, tables, bint vector):
        shared = tables.width is not None
        if tables.by_arc:
            self.sieve.layout = ARC_WINDOWS if shared else ARC_CEILINGS
        elif shared:
            self.sieve.layout = NODE_WINDOWS
            self.sieve.in_offsets = <const arc_t*>address(graph.into.offsets)
            self.sieve.sources = <const node_t*>address(graph.into.neighbours)
        else:
            self.sieve.layout = SAME_CEILING if tables.uniform else NODE_CEILINGS
        self.sieve.vector = vector
        self.sieve.offsets = <const arc_t*>address(graph.out.offsets)
        self.sieve.targets = <const node_t*>address(tables.targets)
        self.sieve.ceilings = <const uint8_t*>address(tables.ceilings)
        self.sieve.coin = <const uint32_t*>address(tables.coin)
        self.sieve.low = <const uint32_t*>address(tables.low)
        self.sieve.width = <const uint32_t*>address(tables.width)
        self.keep = <const uint32_t*>address(tables.keep)
        self.rows = <const uint64_t*>address(tables.rows)
        self.nodes = graph.nodes
        self.owners = graph, tables


cdef inline bint survives(uint64_t key, int64_t arc, uint64_t row, const uint32_t* keep) noexcept nogil:
    """Thin an arc in a lane that passed the sieve down to its exact probability."""
    return draw(key, arc) >> (64 - KEEP_BITS) < (row >> OFFSET_BITS if keep == NULL else keep[arc & ID_MASK])


cdef inline run_t out_arcs(const uint64_t* rows, node_t node, int64_t tag) noexcept nogil:
    cdef run_t run
    run.next = tag + (rows[node] & ((1ULL << OFFSET_BITS) - 1))
    run.end = tag + (rows[node + 1] & ((1ULL << OFFSET_BITS) - 1))
    return run


@cython.final
cdef class Cascade:
    """One thread's scratch space for cascades in the worlds of ``key``."""

    def __init__(self, Coins coins, uint64_t key):
        self.coins = coins
        self.key = key
        self.own_active = np.zeros(coins.nodes + 1, np.uint8)
        self.active = &self.own_active[0]
        self.trail = np.empty(LANES * <int64_t>coins.nodes + 1, np.int64)
        self.runs = np.empty((LANES * <int64_t>coins.nodes + 1, 2), np.int64)

    cdef void start(self, int64_t bundle) noexcept nogil:
        """Enter a bundle and forget the trail. Whatever was not undone stays in ``active``."""
        cdef uint64_t bits, salt_key = draw(self.key, 2 * bundle)
        cdef int lane, word
        self.bundle_key = draw(self.key, 2 * bundle + 1)
        self.size = 0
        for lane in range(LANES):
            self.reached[lane] = 0
            for word in range(8):
                bits = draw(salt_key, 8 * lane + word)
                self.salts[lane].before[word] = <uint32_t>bits
                self.salts[lane].between[word] = bits >> 32

    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count, int lanes) noexcept nogil:
        """Add seeds in the first ``lanes`` worlds, finish the cascades and return the new activations."""
        cdef const sieve_t* sieve = &self.coins.sieve
        cdef const node_t* targets = sieve.targets
        cdef const uint64_t* rows = self.coins.rows
        cdef const uint32_t* keep = self.coins.keep
        cdef const uint8_t* ceilings = sieve.ceilings if sieve.layout == ARC_CEILINGS else NULL
        cdef uint64_t key = self.bundle_key
        cdef uint8_t* active = self.active
        cdef int64_t* trail = &self.trail[0]
        cdef run_t* runs = <run_t*>&self.runs[0, 0]
        cdef int64_t before = self.size, head = before, tail = before, pending = 0, entry, lane, fresh
        cdef hit_t* hits = self.hits
        cdef Py_ssize_t i, passed
        cdef uint32_t mask
        cdef node_t v

        for i in range(count):
            v = seeds[i]
            for lane in range(lanes):
                trail[tail] = lane << LANE_SHIFT | v
                tail += ~active[v] >> lane & 1
            active[v] |= (1 << lanes) - 1

        # Each stage is a short loop with no branch on the data, so that its cache misses overlap.
        # The newest nodes go first, while their rows are still in the cache.
        while head < tail or pending:
            for head in range(head, tail):
                entry = trail[head]
                runs[pending] = out_arcs(rows, <node_t>entry, entry & ~ID_MASK)
                self.reached[entry >> LANE_SHIFT] += 1
                if ceilings != NULL:
                    prefetch(ceilings + (runs[pending].next & ID_MASK))
                pending += 1
            head = tail
            passed = sift(sieve, self.salts, runs, &pending, hits)
            i = 0
            while i < passed:  # keep the first arc of each hit, and send any others to the back
                entry, mask = hits[i].arc, hits[i].mask
                hits[passed].arc, hits[passed].mask = entry, mask & (mask - 1)
                passed += mask & (mask - 1) != 0
                hits[i].arc = entry = entry + lowest_bit(mask)
                hits[i].target = v = targets[entry & ID_MASK]
                prefetch(rows + v)
                prefetch(active + v)
                i += 1
            for i in range(passed):
                entry, v = hits[i].arc, hits[i].target
                lane = entry >> LANE_SHIFT
                fresh = survives(key, entry, rows[v], keep) & ~active[v] >> lane
                active[v] |= fresh << lane
                trail[tail] = entry & ~ID_MASK | v
                tail += fresh

        self.size = tail
        return tail - before

    cdef void undo(self, int64_t size) noexcept nogil:
        """Take back every activation after the first ``size``."""
        cdef uint8_t* active = self.active
        cdef const int64_t* trail = &self.trail[0]
        cdef int64_t i, entry
        cdef int lane
        for i in range(size, self.size):
            entry = trail[i]
            active[<node_t>entry] ^= 1 << (entry >> LANE_SHIFT)
        if size == 0:
            for lane in range(LANES):
                self.reached[lane] = 0
        else:
            for i in range(size, self.size):
                self.reached[trail[i] >> LANE_SHIFT] -= 1
        self.size = size

    cdef arc_t snapshot(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets) noexcept nogil:
        """Write the live arcs of a world as CSR and return their number. ``targets`` needs arcs + 1 places."""
        cdef const sieve_t* sieve = &self.coins.sieve
        cdef run_t* runs = <run_t*>&self.runs[0, 0]
        cdef int64_t tag = world % LANES << LANE_SHIFT, row = 0, live = 0, first = 0, pending, arc, i
        cdef hit_t hit
        cdef node_t v
        self.start(world // LANES)
        while first < self.coins.nodes:
            pending = min(self.coins.nodes - first, STEPS)
            for i in range(pending):
                runs[pending - 1 - i] = out_arcs(self.coins.rows, first + i, tag)
            first += pending
            while pending:
                for i in range(sift(sieve, self.salts, runs, &pending, self.hits)):
                    hit = self.hits[i]
                    while sieve.offsets[row] <= hit.arc - tag:
                        offsets[row] = live
                        row += 1
                    while hit.mask:
                        arc = hit.arc + lowest_bit(hit.mask)
                        hit.mask &= hit.mask - 1
                        targets[live] = v = sieve.targets[arc - tag]
                        live += survives(self.bundle_key, arc, self.coins.rows[v], self.coins.keep)
        for row in range(row, self.coins.nodes + 1):
            offsets[row] = live
        return live

    def live_arcs(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets):
        cdef arc_t live
        with nogil:
            live = self.snapshot(world, offsets, targets)
        return live

    def simulate(self, int64_t first, const node_t[::1] seeds, int32_t[:, ::1] sizes, int64_t[::1] tally=None):
        """Fill ``sizes[w, j]`` for the worlds from ``first``, a multiple of 8, on.

        With one column the seeds start together; otherwise column j is the reach of the first j + 1 seeds.
        ``tally`` counts the worlds in which each node ends up active.
        """
        cdef Py_ssize_t row = 0, column, columns = sizes.shape[1], group = seeds.shape[0] // columns
        cdef bint counting = tally is not None
        cdef int lane, lanes
        cdef int64_t i
        with nogil:
            while row < sizes.shape[0]:
                lanes = min(sizes.shape[0] - row, LANES)
                self.start((first + row) // LANES)
                for column in range(columns):
                    self.spread(&seeds[column * group], group, lanes)
                    for lane in range(lanes):
                        sizes[row + lane, column] = self.reached[lane]
                if counting:
                    for i in range(self.size):
                        tally[<node_t>self.trail[i]] += 1
                if self.size > self.coins.nodes // 32:  # then wiping every node is the quicker
                    memset(self.active, 0, self.coins.nodes)
                else:
                    self.undo(0)
                row += lanes
