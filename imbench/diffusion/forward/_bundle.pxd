cimport cython

from imbench._types cimport arc_t, int64_t, node_t, uint8_t, uint32_t, uint64_t


cdef extern from "diffusion/forward/_coin_tests.h" nogil:
    enum: WORLDS_PER_BUNDLE, LANE_SHIFT, BYTE_STEP, STEPS, LOOKAHEAD
    const int64_t ID_MASK

    ctypedef enum layout_t:
        SAME_LIMIT, ARC_LIMITS, FAR_LIMITS, ARC_WINDOWS, NODE_WINDOWS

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
    int lane_of(int64_t tagged)
    int find_hits(const tables_t* tables, const hash_keys_t* keys, run_t* runs, int64_t* count, hit_t* hits)


@cython.final
cdef class CoinTables:
    cdef readonly node_t nodes
    cdef tables_t tables
    cdef const uint32_t* tie_chance
    cdef bint tie_by_arc
    cdef object owners


cdef inline run_t out_arcs(const arc_t* offsets, node_t node, int64_t tag) noexcept nogil:
    cdef run_t run
    run.next, run.end = tag + offsets[node], tag + offsets[<int64_t>node + 1]
    return run


cdef class Bundle:
    cdef CoinTables coins
    cdef uint64_t key, bundle_key
    cdef hash_keys_t keys
    cdef int64_t[:, ::1] runs
    cdef hit_t hits[STEPS + 1]

    cdef void toss(self, int64_t bundle) noexcept nogil
    cdef bint wins_tie(self, int64_t arc, node_t target) noexcept nogil
    cdef int64_t live_row(self, int lane, node_t node, node_t* targets) noexcept nogil
    cdef int64_t live_targets(self, hit_t hit, node_t* targets) noexcept nogil
    cdef arc_t snapshot(self, int64_t world, arc_t[::1] offsets, node_t[::1] targets) noexcept nogil
