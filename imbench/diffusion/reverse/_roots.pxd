cimport cython

from imbench._rng cimport draw
from imbench._types cimport int64_t, node_t, uint64_t

cdef extern from *:
    const uint64_t GOLDEN "0x9E3779B97F4A7C15ULL"  # 2^64 over the golden ratio


cdef inline uint64_t scaled(uint64_t bits, uint64_t count) noexcept nogil:
    """bits · count / 2^64, for a count below 2^32."""
    return (bits >> 32) * count + ((bits & 0xFFFFFFFFULL) * count >> 32) >> 32


@cython.final
cdef class Roots:
    cdef uint64_t count
    cdef bint weighted
    cdef const node_t[::1] nodes, first_in_cell
    cdef const uint64_t[::1] ends

    cdef inline node_t of_set(self, uint64_t key, int64_t number, bint stratified) noexcept nogil:
        cdef uint64_t bits = key + GOLDEN * number if stratified else draw(key, number)
        cdef int64_t place = scaled(bits, self.count)
        if not self.weighted:
            return place
        place = self.first_in_cell[place]
        place += self.ends[place] < bits  # the usual steps, without a branch
        place += self.ends[place] < bits
        while self.ends[place] < bits:
            place += 1
        return self.nodes[place]
