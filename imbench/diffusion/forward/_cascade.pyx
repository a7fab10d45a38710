"""Forward cascades: the nodes that some seeds reach over the live arcs of a world.

Result.    The number of nodes reached in each world, after each seed; or the live arcs of one world.
Method.    Breadth-first search that tosses an arc's coin when it gets there. A coin is a hash of the world and
           the arc, so every search meets the same world. ``_coin_tests.h`` tests many arcs at once.
Encoding.  Eight worlds form a *bundle*, and a world's place in it is its *lane*: world w is lane w % 8 of
           bundle w // 8. A node has one bit for each lane. The eight searches share one queue, which keeps the
           processor busy when each has only a few nodes on its frontier.
"""

cimport cython
from libc.string cimport memset

import numpy as np

from imbench._rng cimport draw
from imbench._types cimport prefetch

BUNDLE = WORLDS_PER_BUNDLE
PADDING = BYTE_STEP

cpdef enum:
    COIN_BITS = 31


def vector_unit():
    return bool(has_vectors())


cdef void* address(array):
    return NULL if array is None else <void*><size_t>array.ctypes.data


@cython.final
cdef class CoinTables:
    """The tables of ``coin_tables.py``, as the kernel reads them."""

    def __init__(self, graph, tables, bint vector):
        shared = tables.width is not None
        if tables.by_arc:
            self.tables.layout = ARC_WINDOWS if shared else ARC_LIMITS
        elif shared:
            self.tables.layout = NODE_WINDOWS
            self.tables.in_offsets = <const arc_t*>address(graph.into.offsets)
            self.tables.sources = <const node_t*>address(graph.into.neighbours)
        else:
            self.tables.layout = SAME_LIMIT if tables.uniform else NODE_LIMITS
        self.tables.vector = vector
        self.tables.offsets = <const arc_t*>address(tables.offsets)
        self.tables.targets = <const node_t*>address(tables.targets)
        self.tables.limits = <const uint8_t*>address(tables.limits)
        self.tables.coin = <const uint32_t*>address(tables.coin)
        self.tables.low = <const uint32_t*>address(tables.low)
        self.tables.width = <const uint32_t*>address(tables.width)
        self.tie_chance = <const uint32_t*>address(tables.tie_chance)
        self.tie_by_arc = tables.tie_by_arc
        self.nodes = graph.nodes
        self.owners = graph, tables


cdef inline run_t out_arcs(const arc_t* offsets, node_t node, int64_t tag) noexcept nogil:
    cdef run_t run
    run.next, run.end = tag + offsets[node], tag + offsets[<int64_t>node + 1]
    return run


@cython.final
cdef class Cascade:
    """One thread's scratch space for cascades in the worlds of ``key``."""

    def __init__(self, CoinTables coins, uint64_t key):
        self.coins = coins
        self.key = key
        self.own_active = np.zeros(coins.nodes + 1, np.uint8)
        self.active = &self.own_active[0]
        self.activations = np.empty(WORLDS_PER_BUNDLE * <int64_t>coins.nodes + 1, np.int64)
        self.runs = np.empty((LOOKAHEAD + WORLDS_PER_BUNDLE * <int64_t>coins.nodes + 1, 2), np.int64)

    cdef void start(self, int64_t bundle) noexcept nogil:
        """Start on a bundle, with an empty list of activations. Whatever was not undone stays in ``active``."""
        cdef uint64_t bits, lanes_key = draw(self.key, 2 * bundle)
        cdef int lane
        self.bundle_key = draw(self.key, 2 * bundle + 1)
        self.size = 0
        for lane in range(WORLDS_PER_BUNDLE):
            self.reached[lane] = 0
            bits = draw(lanes_key, lane)
            self.keys.before[lane], self.keys.between[lane] = <uint32_t>bits, bits >> 32

    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count, int lanes) noexcept nogil:
        """Add seeds in the first ``lanes`` worlds, finish the cascades and return the new activations."""
        cdef const tables_t* tables = &self.coins.tables
        cdef const arc_t* offsets = tables.offsets
        cdef uint8_t* active = self.active
        cdef int64_t* activations = &self.activations[0]
        cdef run_t* runs = <run_t*>&self.runs[LOOKAHEAD, 0]
        cdef int64_t before = self.size, head = before, tail = before, pending = 0, entry, lane
        cdef Py_ssize_t i
        cdef node_t v

        for i in range(count):
            v = seeds[i]
            for lane in range(lanes):
                activations[tail] = 1LL << LANE_SHIFT + lane | v
                tail += ~active[v] >> lane & 1
            active[v] |= (1 << lanes) - 1

        # Each stage is a short loop with hardly a branch on the data, so that its cache misses overlap.
        # The newest nodes go first, while their rows are still in the cache.
        while head < tail or pending:
            for i in range(head, tail):
                entry = activations[i]
                runs[pending + i - head] = out_arcs(offsets, <node_t>entry, entry & ~ID_MASK)
                self.reached[lane_of(entry)] += 1
            pending += tail - head
            head = tail
            tail = self.follow(find_hits(tables, &self.keys, runs, &pending, self.hits), tail)

        self.size = tail
        return tail - before

    cdef inline bint wins_tie(self, int64_t arc, node_t target) noexcept nogil:
        """The second coin of an arc in a lane, which makes up its exact probability."""
        cdef uint32_t tie_chance = self.coins.tie_chance[arc & ID_MASK if self.coins.tie_by_arc else target]
        return draw(self.bundle_key, arc) >> 64 - COIN_BITS < tie_chance

    cdef inline int64_t follow(self, Py_ssize_t count, int64_t tail) noexcept nogil:
        """Activate the targets of the live arcs in ``count`` hits. Return the length of ``activations``."""
        cdef const node_t* targets = self.coins.tables.targets
        cdef const arc_t* offsets = self.coins.tables.offsets
        cdef uint8_t* active = self.active
        cdef int64_t* activations = &self.activations[0]
        cdef hit_t* hit = self.hits
        cdef hit_t* back = hit + count
        cdef int64_t* live = self.live
        cdef int64_t arc, entry, i
        cdef uint8_t before, after
        cdef uint32_t others
        cdef node_t v
        while hit < back:  # take the first arc of each hit, and send any others to the back
            back[0] = hit[0]
            back.passed = others = hit.passed & hit.passed - 1
            back += others != 0
            arc = hit.arc + lowest_bit(hit.passed)
            v = targets[arc & ID_MASK]
            prefetch(offsets + v)
            prefetch(active + v)
            live[0] = arc & ~ID_MASK | v
            live += hit.tied & (hit.passed ^ others) == 0 or self.wins_tie(arc, v)
            hit += 1
        for i in range(live - self.live):
            entry = activations[tail] = self.live[i]
            before = active[<node_t>entry]
            after = active[<node_t>entry] = before | entry >> LANE_SHIFT
            tail += after != before
        return tail

    cdef void undo(self, int64_t size) noexcept nogil:
        """Take back every activation after the first ``size``."""
        cdef uint8_t* active = self.active
        cdef const int64_t* activations = &self.activations[0]
        cdef int64_t i, entry
        cdef int lane
        for i in range(size, self.size):
            entry = activations[i]
            active[<node_t>entry] ^= entry >> LANE_SHIFT
        if size == 0:
            for lane in range(WORLDS_PER_BUNDLE):
                self.reached[lane] = 0
        else:
            for i in range(size, self.size):
                self.reached[lane_of(activations[i])] -= 1
        self.size = size

    cdef void finish(self) noexcept nogil:
        """Make every node inactive."""
        if self.size > self.coins.nodes // 32:  # then wiping every node is the quicker
            memset(self.active, 0, self.coins.nodes)
        else:
            self.undo(0)

    cdef int64_t live_row(self, int lane, node_t node, node_t* targets) noexcept nogil:
        """Write the targets of a node's live arcs in one world of the bundle, and return their number."""
        cdef const tables_t* tables = &self.coins.tables
        cdef run_t* runs = <run_t*>&self.runs[LOOKAHEAD, 0]
        cdef int64_t live = 0, pending = 1, i
        runs[0] = out_arcs(tables.offsets, node, 1LL << LANE_SHIFT + lane)
        while pending:
            for i in range(find_hits(tables, &self.keys, runs, &pending, self.hits)):
                live += self.live_targets(self.hits[i], targets + live)
        return live

    cdef inline int64_t live_targets(self, hit_t hit, node_t* targets) noexcept nogil:
        """Write the targets of the live arcs in a hit, and return their number."""
        cdef int64_t live = 0
        cdef int bit
        while hit.passed:
            bit = lowest_bit(hit.passed)
            hit.passed &= hit.passed - 1
            targets[live] = self.coins.tables.targets[(hit.arc & ID_MASK) + bit]
            live += hit.tied >> bit & 1 == 0 or self.wins_tie(hit.arc + bit, targets[live])
        return live

    cdef arc_t snapshot(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets) noexcept nogil:
        """Write the live arcs of a world as CSR and return their number. ``targets`` needs arcs + 1 places."""
        cdef const tables_t* tables = &self.coins.tables
        cdef run_t* runs = <run_t*>&self.runs[LOOKAHEAD, 0]
        cdef int64_t tag = 1LL << LANE_SHIFT + world % WORLDS_PER_BUNDLE, row = 0, live = 0, first = 0, pending, i
        cdef hit_t hit
        self.start(world // WORLDS_PER_BUNDLE)
        while first < self.coins.nodes:
            pending = min(self.coins.nodes - first, STEPS)
            for i in range(pending):
                runs[pending - 1 - i] = out_arcs(tables.offsets, first + i, tag)
            first += pending
            while pending:
                for i in range(find_hits(tables, &self.keys, runs, &pending, self.hits)):
                    hit = self.hits[i]
                    while tables.offsets[row] <= hit.arc - tag:
                        offsets[row] = live
                        row += 1
                    live += self.live_targets(hit, &targets[live])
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
                lanes = min(sizes.shape[0] - row, WORLDS_PER_BUNDLE)
                self.start((first + row) // WORLDS_PER_BUNDLE)
                for column in range(columns):
                    self.spread(&seeds[column * group], group, lanes)
                    for lane in range(lanes):
                        sizes[row + lane, column] = self.reached[lane]
                if counting:
                    for i in range(self.size):
                        tally[<node_t>self.activations[i]] += 1
                self.finish()
                row += lanes

    def simulate_values(
        self, int64_t first, const node_t[::1] seeds, const double[::1] values, double[:, ::1] sums
    ):
        """``simulate``, with the sum of ``values`` over the nodes reached in place of their number."""
        cdef Py_ssize_t row = 0, column, columns = sums.shape[1], group = seeds.shape[0] // columns
        cdef double totals[WORLDS_PER_BUNDLE]
        cdef int lane, lanes
        cdef int64_t i, new, entry
        with nogil:
            while row < sums.shape[0]:
                lanes = min(sums.shape[0] - row, WORLDS_PER_BUNDLE)
                self.start((first + row) // WORLDS_PER_BUNDLE)
                memset(totals, 0, sizeof(totals))
                for column in range(columns):
                    new = self.spread(&seeds[column * group], group, lanes)
                    for i in range(self.size - new, self.size):
                        entry = self.activations[i]
                        totals[lane_of(entry)] += values[<node_t>entry]
                    for lane in range(lanes):
                        sums[row + lane, column] = totals[lane]
                self.finish()
                row += lanes
