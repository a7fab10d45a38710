from imbench._types cimport int32_t, int64_t, node_t, uint8_t

cdef enum:
    NEVER = 0x7FFFFFFF


cdef class Arrivals:
    cdef readonly node_t nodes
    cdef int32_t deadline  # NEVER - 1 if there is none
    cdef int32_t[::1] step  # when each node was reached, or NEVER
    cdef node_t[::1] reached  # the first `size` are the nodes reached, in the order of their first arrival
    cdef int64_t size
    cdef int64_t visits  # live arcs followed, repeats included
    # What `live_neighbours` found: the far ends of a node's live arcs, and the steps that each arc takes.
    cdef node_t[::1] ends
    cdef int32_t[::1] delays

    cdef node_t[::1] queue
    cdef uint8_t[::1] queued
    cdef int64_t head, waiting, expanded
    cdef int32_t[::1] kept_step
    cdef node_t[::1] changed
    cdef int64_t kept_size, changes

    cdef void load_world(self, int64_t world) noexcept nogil
    cdef int64_t live_neighbours(self, node_t node) noexcept nogil

    cdef void clear(self) noexcept nogil
    cdef void arrive(self, node_t node, int32_t step) noexcept nogil
    cdef int advance(self) except -1 nogil
    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count) except -1 nogil
    cdef void keep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
