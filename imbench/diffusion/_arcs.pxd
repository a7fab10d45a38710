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


cdef inline double round_trip(Arcs out, Arcs into, node_t u, const double* weight) noexcept nogil:
    """Σ_v weight(v)·p(u,v)·p(v,u), by merging the two sorted rows of u."""
    cdef arc_t arc, back = into.offsets[u], end = into.offsets[u + 1]
    cdef double total = 0
    cdef node_t v
    for arc in range(out.offsets[u], out.offsets[u + 1]):
        v = out.neighbours[arc]
        while back < end and into.neighbours[back] < v:
            back += 1
        if back < end and into.neighbours[back] == v:
            total += weight[v] * out.probability(u, arc) * into.probability(u, back)
    return total
