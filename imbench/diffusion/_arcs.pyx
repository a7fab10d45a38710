"""The kernels' view of a network: one direction of the CSR graph with its probabilities."""

cimport cython


@cython.final
cdef class Arcs:
    def __init__(self, offsets, neighbours, values, Index index):
        self.nodes = len(offsets) - 1
        self.offsets = offsets
        self.neighbours = neighbours
        self.values = values
        self.index = index
