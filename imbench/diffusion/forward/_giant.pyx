"""Giant IC cascades, in 256 worlds at once.

Result.    What ``_cascade.pyx`` gives: the number of nodes reached in each world, after each seed.
Method.    A node has one bit for each world of a *pack*. Sweeps visit the nodes whose bits have changed, in order,
           and pass the bits on along each arc, in the worlds where it is live. A giant cascade is much the same
           in every world, so a few visits to a node serve all of them.
Encoding.  Arcs of one probability p share a *pool*: a ring of bytes in which each of the eight bit positions is
           set in exactly a share p of the bytes, at random. An arc hashes to a place on the ring, and the 32 bytes
           from there are its 256 coins. Within a world, arcs are thus independent and live with chance p. Two
           worlds of a pack are uncorrelated but for the chance, about 1 in 30,000, that two arcs share a place.
"""

cimport cython
from libc.string cimport memcpy, memset

import numpy as np

from imbench._bits cimport count_bits, lowest_bit
from imbench._rng cimport draw
from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint8_t, uint64_t

from imbench.parallel import checkpoint

cdef extern from "diffusion/forward/_pass_on.h" nogil:
    ctypedef struct pack_t:
        const node_t* targets
        int64_t arcs
        const uint8_t* pools
        const uint8_t* pool_of_arc
        const int64_t* lengths
        int64_t pool_stride
        uint64_t key
        uint64_t* active
        uint8_t* changed
        uint8_t* changed_lines
        bint vector

    const uint8_t* coins_of(const pack_t* pack, arc_t arc)
    void pass_on(const pack_t* pack, int64_t node, arc_t first, arc_t end)

cdef extern from *:
    const uint64_t LOW_BITS "0x0101010101010101ULL"  # the lowest bit of each byte

cpdef enum:
    PACK = 256

cdef enum:
    WORDS = PACK // 64
    ARCS_PER_CHECKPOINT = 1 << 23


@cython.final
cdef class GiantCascade:
    """One thread's cascades in the worlds of ``key``. ``worlds.ForwardKernel`` describes the methods."""

    cdef pack_t pack
    cdef uint64_t key
    cdef const arc_t[::1] offsets
    cdef const int64_t[::1] ones
    cdef uint8_t[:, ::1] pools
    cdef uint64_t[:, ::1] active, counted
    cdef uint8_t[::1] changed, changed_lines, is_visited
    cdef node_t[::1] visited  # since the last count, each once
    cdef int64_t visited_count, arcs_tested
    cdef int32_t reached[PACK]
    cdef double totals[PACK]
    cdef object owner

    def __init__(self, pools, uint64_t key, bint vector):
        cdef const node_t[::1] targets = pools.out.neighbours
        cdef const uint8_t[::1] pool_of_arc = pools.of_arc
        cdef const int64_t[::1] lengths = pools.lengths
        self.owner, self.offsets, self.ones, self.key = pools, pools.out.offsets, pools.ones, key
        nodes = len(self.offsets) - 1
        self.pools = np.empty((len(lengths), pools.lengths.max() + PACK // 8), np.uint8)
        self.active, self.counted = pools.node_bits(), pools.node_bits()
        self.changed, self.changed_lines = np.zeros(nodes + 64, np.uint8), np.zeros(nodes // 64 + 64, np.uint8)
        self.visited, self.is_visited = np.empty(nodes + 1, np.int32), np.zeros(nodes, np.uint8)
        self.pack.targets, self.pack.arcs, self.pack.vector = &targets[0], len(targets), vector
        self.pack.pools, self.pack.pool_stride, self.pack.lengths = &self.pools[0, 0], self.pools.shape[1], &lengths[0]
        self.pack.active, self.pack.changed = &self.active[0, 0], &self.changed[0]
        self.pack.changed_lines = &self.changed_lines[0]
        if len(pool_of_arc):
            self.pack.pool_of_arc = &pool_of_arc[0]

    cdef void start(self, int64_t pack) noexcept nogil:
        """Toss the coins of a pack of worlds, and make every node inactive."""
        cdef uint64_t pools_key = draw(self.key, 2 * pack + 1)
        cdef Py_ssize_t pool
        self.pack.key = draw(self.key, 2 * pack)
        for pool in range(self.pools.shape[0]):
            fill_pool(&self.pools[pool, 0], self.pack.lengths[pool], self.ones[pool], draw(pools_key, pool))
        memset(&self.active[0, 0], 0, self.active.shape[0] * PACK // 8)
        memset(&self.counted[0, 0], 0, self.active.shape[0] * PACK // 8)
        memset(self.reached, 0, sizeof(self.reached))
        memset(self.totals, 0, sizeof(self.totals))

    cdef int spread(self, const node_t* seeds, Py_ssize_t count, int64_t worlds) except -1 nogil:
        """Add seeds in the first ``worlds`` worlds, and sweep until nothing changes."""
        cdef int64_t i, word, line
        cdef uint64_t lines
        cdef bint moving = True
        for i in range(count):
            for word in range(WORDS):
                self.active[seeds[i], word] = first_bits(worlds - 64 * word)
            self.changed[seeds[i]] = self.changed_lines[seeds[i] >> 6] = True
        self.visited_count = 0
        while moving:
            moving = False
            for i in range(self.changed_lines.shape[0] // 64):
                lines = flags_as_bits(&self.changed_lines[64 * i])
                moving |= lines != 0
                while lines:
                    line, lines = 64 * i + lowest_bit(lines), lines & lines - 1
                    self.changed_lines[line] = False
                    self.visit_line(64 * line)
        return 0

    cdef inline int visit_line(self, int64_t first) except -1 nogil:
        """Visit the changed nodes among the 64 from ``first`` on."""
        cdef uint64_t nodes = flags_as_bits(&self.changed[first])
        cdef int64_t node
        while nodes:
            node, nodes = first + lowest_bit(nodes), nodes & nodes - 1
            self.visited[self.visited_count] = node
            self.visited_count += not self.is_visited[node]
            self.is_visited[node], self.changed[node] = True, False
            self.arcs_tested += self.offsets[node + 1] - self.offsets[node]
            pass_on(&self.pack, node, self.offsets[node], self.offsets[node + 1])
        if self.arcs_tested > ARCS_PER_CHECKPOINT:
            self.arcs_tested = 0
            with gil:
                checkpoint()
        return 0

    cdef inline void take_new(self, node_t node, uint64_t* new) noexcept nogil:
        """Write the worlds in which a visited node has become active since it was last counted."""
        cdef int word
        for word in range(WORDS):
            new[word] = self.active[node, word] ^ self.counted[node, word]
            self.counted[node, word] = self.active[node, word]
        self.is_visited[node] = False

    cdef void count_nodes(self) noexcept nogil:
        """Add to ``reached``. Each world is first counted in a byte, for up to 255 nodes at a time."""
        cdef uint64_t new[WORDS]
        cdef uint64_t sums[8][WORDS]
        cdef int64_t start = 0, i, shift, word, world
        while start < self.visited_count:
            memset(sums, 0, sizeof(sums))
            for i in range(start, min(start + 255, self.visited_count)):
                self.take_new(self.visited[i], new)
                for shift in range(8):
                    for word in range(WORDS):
                        sums[shift][word] += new[word] >> shift & LOW_BITS
            for world in range(PACK):
                self.reached[world] += sums[world & 7][world >> 6] >> (world & 56) & 255
            start += 255

    cdef void count_values(self, const double* values) noexcept nogil:
        """Add to ``totals``."""
        cdef uint64_t new[WORDS]
        cdef int64_t i, word
        for i in range(self.visited_count):
            self.take_new(self.visited[i], new)
            for word in range(WORDS):
                while new[word]:
                    self.totals[64 * word + lowest_bit(new[word])] += values[self.visited[i]]
                    new[word] &= new[word] - 1

    def simulate(self, int64_t first, const node_t[::1] seeds, int32_t[:, ::1] sizes, int64_t[::1] tally=None):
        """For the worlds of one pack, from its first on."""
        cdef Py_ssize_t row, column, node, word, group = seeds.shape[0] // sizes.shape[1]
        cdef bint counting = tally is not None
        with nogil:
            self.start(first // PACK)
            for column in range(sizes.shape[1]):
                self.spread(&seeds[column * group], group, sizes.shape[0])
                self.count_nodes()
                for row in range(sizes.shape[0]):
                    sizes[row, column] = self.reached[row]
            for node in range(self.active.shape[0] if counting else 0):
                for word in range(WORDS):
                    tally[node] += count_bits(self.active[node, word])

    def simulate_values(self, int64_t first, const node_t[::1] seeds, const double[::1] values, double[:, ::1] sums):
        cdef Py_ssize_t row, column, group = seeds.shape[0] // sums.shape[1]
        with nogil:
            self.start(first // PACK)
            for column in range(sums.shape[1]):
                self.spread(&seeds[column * group], group, sums.shape[0])
                self.count_values(&values[0])
                for row in range(sums.shape[0]):
                    sums[row, column] = self.totals[row]

    def mark_reached(self, int64_t first, const node_t[::1] seeds, uint8_t[:, :] bits):
        """Write each node's bits for the pack, after the cascades of ``seeds``."""
        with nogil:
            self.start(first // PACK)
            self.spread(&seeds[0], seeds.shape[0], PACK)
            self.count_nodes()
        np.asarray(bits)[:] = np.asarray(self.active).view(np.uint8)

    def live_arcs(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets):
        cdef arc_t node, arc, live = 0
        cdef uint64_t words[WORDS]
        with nogil:
            self.start(world // PACK)
            for node in range(self.active.shape[0]):
                offsets[node] = live
                for arc in range(self.offsets[node], self.offsets[node + 1]):
                    memcpy(words, coins_of(&self.pack, arc), sizeof(words))
                    targets[live] = self.pack.targets[arc]
                    live += words[world % PACK // 64] >> world % 64 & 1
            offsets[self.active.shape[0]] = live
        return live


cdef inline uint64_t flags_as_bits(const uint8_t* flags) noexcept nogil:
    """64 bytes, each 0 or 1, as a word. The product gathers the eight flags of a word in its top byte."""
    cdef uint64_t eight, bits = 0
    cdef int i, j
    for i in range(8):
        eight = 0
        for j in range(8):  # compilers make one load of this
            eight |= <uint64_t>flags[8 * i + j] << 8 * j
        bits |= eight * 0x0102040810204080ULL >> 56 << 8 * i
    return bits


cdef inline uint64_t first_bits(int64_t count) noexcept nogil:
    return ~0ULL if count >= 64 else (1ULL << max(count, 0)) - 1


cdef void fill_pool(uint8_t* pool, int64_t length, int64_t ones, uint64_t key) noexcept nogil:
    """Flip the rarer value into random places of each bit position. The ring's start is repeated at its end."""
    cdef uint8_t common = 255 if 2 * ones > length else 0, free
    cdef int64_t bit, left, place, draws = 0
    memset(pool, common, length)
    for bit in range(8):
        left = min(ones, length - ones)
        while left:
            place = (draw(key, draws) >> 32) * length >> 32
            free = ~(pool[place] ^ common) & 1 << bit
            pool[place] ^= free
            left -= free != 0
            draws += 1
    memcpy(pool + length, pool, PACK // 8)
