cimport cython

from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint8_t


@cython.final
cdef class Dag:
    cdef node_t size
    cdef int64_t searched
    cdef node_t[::1] component, children, parents
    cdef int32_t[::1] weight, reach
    cdef arc_t[::1] child_offsets, parent_offsets

    cdef void add_all_gains(self, int64_t[::1] totals) noexcept nogil
    cdef void link_parents(self) noexcept nogil


@cython.final
cdef class Condenser:
    cdef Dag dag
    cdef node_t[::1] stack, path, queue
    cdef arc_t[::1] resume
    cdef uint8_t[::1] marks

    cdef int condense(
        self, const arc_t[::1] offsets, const node_t[::1] targets, const uint8_t* flags, uint8_t removed
    ) except -1 nogil
    cdef void find_components(self, const arc_t[::1] offsets, const node_t[::1] targets) noexcept nogil
    cdef void count(self, Dag dag) noexcept nogil
    cdef int32_t reach_of(self, Dag dag, node_t c) noexcept nogil
    cdef node_t search(self, Dag dag, node_t source, node_t head, uint8_t barred) noexcept nogil
    cdef int32_t weigh(self, Dag dag, node_t start, node_t stop, uint8_t mark) noexcept nogil
