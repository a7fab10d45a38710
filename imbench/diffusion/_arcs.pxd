cimport cython

from imbench._types cimport arc_t, node_t


# What indexes ``Arcs.values``. Weighted cascade and uniform need one value per node, not one per arc.
cpdef enum Index:
    BY_ROW = 0
    BY_NEIGHBOUR = 1
    BY_ARC = 2


@cython.final
cdef class Arcs:
    cdef readonly node_t nodes
    cdef readonly const arc_t[::1] offsets
    cdef readonly const node_t[::1] neighbours
    cdef readonly const double[::1] values
    cdef readonly Index index

    cdef inline double probability(self, node_t row, arc_t arc) noexcept nogil:
        if self.index == BY_ROW:
            return self.values[row]
        if self.index == BY_NEIGHBOUR:
            return self.values[self.neighbours[arc]]
        return self.values[arc]
