"""Fixed-width types for every kernel."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t

ctypedef int32_t node_t
ctypedef int64_t arc_t


cdef extern from "_prefetch.h":
    void prefetch "imb_prefetch"(const void* address) noexcept nogil
