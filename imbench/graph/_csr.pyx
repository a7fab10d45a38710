"""The compiled loops that build compressed sparse rows (CSR) for ``csr.py``.

Result: the rows of a sorted list of arcs, their transpose, the largest degree and the components.

Method: ``compress`` drops self-loops and repeats in one pass. ``Transposer`` is a counting sort by target,
which works on a span at a time so that its caller can show progress. Components come from union-find
with path halving.

Encoding: the neighbours of node u are ``neighbours[offsets[u]:offsets[u + 1]]``, in rising order. In a list,
an arc is the 64-bit key ``source << 32 | target``.
"""

from imbench._types cimport arc_t, node_t, prefetch, uint64_t

cdef enum:
    AHEAD = 16  # arcs between a prefetch and its use


def compress(const uint64_t[::1] keys, arc_t[::1] degrees, node_t[::1] neighbours):
    """Turn sorted ``source << 32 | target`` keys into rows; return the arcs kept and the loops dropped."""
    cdef arc_t i, kept = 0, loops = 0
    cdef node_t u, v
    with nogil:
        for i in range(keys.shape[0]):
            u, v = <node_t>(keys[i] >> 32), <node_t>keys[i]
            if u == v:
                loops += 1
            elif i == 0 or keys[i] != keys[i - 1]:
                degrees[u] += 1
                neighbours[kept] = v
                kept += 1
    return kept, loops


def count(const node_t[::1] nodes, node_t[::1] counts):
    """Add 1 to ``counts[u]`` each time that u occurs in ``nodes``."""
    cdef arc_t i
    with nogil:
        for i in range(nodes.shape[0]):
            counts[nodes[i]] += 1


cdef class Transposer:
    """Appends each arc to the row of its target. Sources come in rising order, so rows end up sorted."""

    cdef const arc_t[::1] offsets
    cdef const node_t[::1] neighbours
    cdef arc_t[::1] cursor

    def __init__(self, offsets, neighbours, row_starts):
        self.offsets = offsets
        self.neighbours = neighbours
        self.cursor = row_starts.copy()

    def write_sources(self, node_t[::1] rows, bint keep_own, node_t start, node_t stop):
        """Write the nodes from ``start`` to ``stop`` into the rows of their targets.

        With ``keep_own``, a node's own neighbours, which are larger, follow the smaller ones written to it.
        """
        cdef arc_t arc, last = self.neighbours.shape[0] - 2 * AHEAD
        cdef node_t u, v
        with nogil:
            for u in range(start, stop):
                for arc in range(self.offsets[u], self.offsets[u + 1]):
                    if arc < last:
                        prefetch(&self.cursor[self.neighbours[arc + 2 * AHEAD]])
                        prefetch(&rows[self.cursor[self.neighbours[arc + AHEAD]]])
                    v = self.neighbours[arc]
                    rows[self.cursor[v]] = u
                    self.cursor[v] += 1
                    if keep_own:
                        rows[self.cursor[u] + arc - self.offsets[u]] = v

    def write_arc_ids(self, arc_t[::1] ids, arc_t start, arc_t stop):
        """Write the ids of the arcs from ``start`` to ``stop`` into the rows of their targets."""
        cdef arc_t arc
        cdef node_t v
        with nogil:
            for arc in range(start, stop):
                v = self.neighbours[arc]
                ids[self.cursor[v]] = arc
                self.cursor[v] += 1


def largest_union(
    const arc_t[::1] offsets, const node_t[::1] neighbours,
    const arc_t[::1] other_offsets, const node_t[::1] other_neighbours,
):
    """Return the most distinct neighbours that a node has in two adjacencies together."""
    cdef arc_t u, i, j, size, best = 0
    cdef node_t a, b
    with nogil:
        for u in range(offsets.shape[0] - 1):
            i, j = offsets[u], other_offsets[u]
            size = offsets[u + 1] - i + other_offsets[u + 1] - j
            while size > best and i < offsets[u + 1] and j < other_offsets[u + 1]:
                a, b = neighbours[i], other_neighbours[j]
                size -= a == b
                i += a <= b
                j += b <= a
            best = max(best, size)
    return best


cdef inline node_t root_of(node_t[::1] parents, node_t u) noexcept nogil:
    while parents[u] != u:
        parents[u] = parents[parents[u]]
        u = parents[u]
    return u


def find_components(const arc_t[::1] offsets, const node_t[::1] neighbours, node_t[::1] roots):
    """Turn ``roots`` from 0, 1, 2, ... into the smallest node of each node's component, ignoring direction."""
    cdef arc_t arc
    cdef node_t u, a, b
    with nogil:
        for u in range(roots.shape[0]):
            for arc in range(offsets[u], offsets[u + 1]):
                a, b = root_of(roots, u), root_of(roots, neighbours[arc])
                roots[max(a, b)] = min(a, b)
        for u in range(roots.shape[0]):
            roots[u] = roots[roots[u]]
