from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint8_t, uint32_t, uint64_t
from imbench.diffusion._alias cimport Cell
from imbench.diffusion.reverse._roots cimport Roots

cdef enum:
    SEARCHES = 64
    CHUNK = 256  # queue entries per pass
    MOST_HITS = CHUNK * 49  # in one pass: a full row of the table of pick counts for each entry, and one more


cdef struct NodeState:  # all that a search needs of a node, in one cache line
    uint64_t marks
    uint64_t arcs  # where its in-arcs are, as ``_search.pyx`` packs it


cdef struct Entry:
    node_t node
    uint32_t search


cdef class Batch:
    cdef const node_t[::1] sources
    cdef const Cell[::1] cells
    cdef const uint8_t[:, ::1] reached
    cdef bint by_arc, outside
    cdef int searches

    cdef NodeState[::1] states
    cdef Entry[::1] queue
    cdef node_t[::1] output
    cdef int64_t tail, live, visits
    cdef uint64_t stopped  # a bit for each search
    cdef uint64_t keys[SEARCHES]
    cdef int32_t sizes[SEARCHES]
    cdef uint32_t worlds[SEARCHES]  # of ``reached``
    # The first ``live`` are the arcs to follow. Where they are cells, a hit's node is first its place in the cell.
    cdef arc_t live_arcs[MOST_HITS]
    cdef Entry hits[MOST_HITS]

    cdef void draw_roots(self, Roots roots, uint64_t key, int64_t first, int searches, bint stratified) noexcept nogil
    cdef void visit_sources(self) noexcept nogil
    cdef bint any_reached(self, arc_t first, arc_t end, uint32_t search) noexcept nogil
    cdef int64_t write(self, int searches, int64_t written) except -1 nogil
