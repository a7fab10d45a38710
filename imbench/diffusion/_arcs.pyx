"""The kernels' view of a network: one direction of the CSR graph, with its probabilities.

The arcs of row u are ``neighbours[offsets[u]:offsets[u + 1]]``. ``index`` says whether ``values`` has a
probability for each row, for each neighbour or for each arc. ``_arcs.pxd`` has the look-ups.
"""

cimport cython


@cython.final
cdef class Arcs:
    def __init__(self, offsets, neighbours, values, Index index):
        self.nodes = len(offsets) - 1
        self.offsets = offsets
        self.neighbours = neighbours
        self.values = values
        self.index = index
