cimport cython

from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint8_t, uint32_t, uint64_t


cdef extern from "diffusion/forward/_coin_tests.h" nogil:
    enum: WORLDS_PER_BUNDLE, LANE_SHIFT, BYTE_STEP, STEPS, LOOKAHEAD
    const int64_t ID_MASK

    ctypedef enum layout_t:
        SAME_LIMIT, ARC_LIMITS, NODE_LIMITS, ARC_WINDOWS, NODE_WINDOWS

    ctypedef struct tables_t:
        layout_t layout
        bint vector
        const arc_t* offsets
        const arc_t* in_offsets
        const node_t* targets
        const node_t* sources
        const uint8_t* limits
        const uint32_t* coin
        const uint32_t* low
        const uint32_t* width

    ctypedef struct hash_keys_t:
        uint32_t before[8]
        uint32_t between[8]

    ctypedef struct run_t:
        int64_t next
        int64_t end

    ctypedef struct hit_t:
        int64_t arc
        uint32_t passed
        uint32_t tied

    bint has_vectors()
    int lowest_bit(uint32_t mask)
    int lane_of(int64_t tagged)
    int find_hits(const tables_t* tables, const hash_keys_t* keys, run_t* runs, int64_t* count, hit_t* hits)


@cython.final
cdef class CoinTables:
    cdef readonly node_t nodes
    cdef tables_t tables
    cdef const uint32_t* tie_chance
    cdef bint tie_by_arc
    cdef object owners


@cython.final
cdef class Cascade:
    cdef CoinTables coins
    cdef uint64_t key, bundle_key
    # Bit i of active[v] says whether v is active in world i of the bundle. A caller may point it at n bytes
    # of its own between cascades, to keep what earlier seeds reach in each bundle.
    cdef uint8_t* active
    # The activations since start(), in order, each a node in a lane; `size` counts them.
    cdef int64_t[::1] activations
    cdef int64_t size
    # The same count for each world.
    cdef int32_t reached[WORLDS_PER_BUNDLE]

    cdef uint8_t[::1] own_active
    cdef hash_keys_t keys
    cdef int64_t[:, ::1] runs
    cdef hit_t hits[STEPS * BYTE_STEP + 1]
    cdef int64_t live[STEPS * BYTE_STEP]  # the targets of the hits' live arcs, each in its lane

    cdef void start(self, int64_t bundle) noexcept nogil
    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count, int lanes) noexcept nogil
    cdef bint wins_tie(self, int64_t arc, node_t target) noexcept nogil
    cdef int64_t follow(self, Py_ssize_t count, int64_t tail) noexcept nogil
    cdef void undo(self, int64_t size) noexcept nogil
    cdef void finish(self) noexcept nogil
    cdef int64_t live_row(self, int lane, node_t node, node_t* targets) noexcept nogil
    cdef int64_t live_targets(self, hit_t hit, node_t* targets) noexcept nogil
    cdef arc_t snapshot(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets) noexcept nogil
