"""A copy of a network's arcs with the nodes in another order.

Result.    The same arcs, with node ``order[i]`` renamed to i. ``place`` is the inverse of ``order``.
Method.    One pass over the rows in their new order.
Encoding.  A row keeps the order of its arcs, so it is no longer sorted, and a sum over it keeps its bits.
"""

import numpy as np

from imbench.parallel import run_blocks

from imbench._types cimport arc_t, node_t, uint8_t
from imbench.diffusion._arcs cimport BY_ARC, Arcs


def renumbered(Arcs arcs, const node_t[::1] order, const node_t[::1] place):
    cdef bint by_arc = arcs.index == BY_ARC
    cdef arc_t[::1] offsets = np.zeros(arcs.nodes + 1, np.int64)
    cdef node_t[::1] neighbours = np.empty(arcs.neighbours.shape[0], np.int32)
    cdef double[::1] values = np.empty(arcs.values.shape[0]) if by_arc else np.asarray(arcs.values)[order]

    def copy(node_t start, node_t stop):
        cdef arc_t arc, filled = offsets[start]
        cdef node_t u
        with nogil:
            for u in range(start, stop):
                for arc in range(arcs.offsets[order[u]], arcs.offsets[order[u] + 1]):
                    neighbours[filled] = place[arcs.neighbours[arc]]
                    if by_arc:
                        values[filled] = arcs.values[arc]
                    filled += 1
                offsets[u + 1] = filled

    run_blocks(copy, arcs.nodes, 2**14, 1, "renumbering nodes")
    return Arcs(offsets, neighbours, values, arcs.index)


def breadth_first_order(Arcs arcs, node_t start):
    """All nodes as a search from ``start`` meets them, which puts neighbours near each other; then the rest."""
    cdef node_t[::1] order = np.empty(arcs.nodes + 1, np.int32)
    cdef uint8_t[::1] seen = np.zeros(arcs.nodes, np.uint8)
    cdef arc_t arc, head = 0, tail = 1
    order[0], seen[start] = start, True
    with nogil:
        while head < tail:
            for arc in range(arcs.offsets[order[head]], arcs.offsets[order[head] + 1]):
                order[tail] = arcs.neighbours[arc]
                tail += not seen[arcs.neighbours[arc]]
                seen[arcs.neighbours[arc]] = True
            head += 1
    return np.append(order[:tail], np.flatnonzero(np.asarray(seen) == 0)).astype(np.int32)
