"""Every node's own cascade at once, on an undirected graph whose edges have one probability each way.

Result.    For each node, the number of other nodes that it reaches, summed over some worlds.
Method.    A cascade crosses an edge at most once, so one coin for the edge gives the same distribution as a
           coin for each arc. A world is then its connected components, which union-find joins. The gap
           between live edges is geometric, so the work is in proportion to the live edges, not to all.
Encoding.  ``ends`` has a row for each edge. Group g is the rows from ``starts[g]`` to ``starts[g + 1]``, and
           no probability in it exceeds ``rates[g]``. An edge that is drawn at that rate is kept with the chance
           ``keep[edge]``; an empty ``keep`` keeps all. ``parent`` holds minus the size for a component's root.
"""

cimport cython
from libc.math cimport log, log1p

import numpy as np

from imbench._rng cimport draw, unit
from imbench._types cimport int64_t, node_t, prefetch, uint64_t

cdef enum:
    EDGES_AT_ONCE = 64  # drawn before any is joined, so that their loads from memory overlap


@cython.final
cdef class Components:
    """One thread's scratch space, and its sums in ``totals``."""

    cdef const node_t[:, ::1] ends
    cdef const int64_t[::1] starts
    cdef const double[::1] rates, keep
    cdef node_t[::1] parent, joined
    cdef int64_t joined_count
    cdef readonly int64_t[::1] totals

    def __init__(self, Py_ssize_t nodes, ends, starts, rates, keep):
        self.ends, self.starts, self.rates, self.keep = ends, starts, rates, keep
        self.parent = np.full(nodes, -1, np.int32)
        self.joined = np.empty(nodes + 2, np.int32)
        self.totals = np.zeros(nodes, np.int64)

    def add_worlds(self, uint64_t key, int64_t start, int64_t stop):
        """Add the worlds from ``start`` to ``stop`` to ``totals``."""
        cdef int64_t world, i, group
        cdef node_t* parent = &self.parent[0]
        with nogil:
            for world in range(start, stop):
                self.joined_count = 0
                for group in range(len(self.rates)):
                    self.join_group(draw(draw(key, world), group), group)
                for i in range(self.joined_count):
                    self.totals[self.joined[i]] -= parent[root_of(parent, self.joined[i])] + 1
                for i in range(self.joined_count):
                    parent[self.joined[i]] = -1

    cdef void join_group(self, uint64_t key, int64_t group) noexcept nogil:
        cdef int64_t live[EDGES_AT_ONCE]
        cdef int64_t edge = self.starts[group] - 1, end = self.starts[group + 1], draws = 0
        cdef double gap, scale = 1 / log1p(-self.rates[group])  # −0 at a rate of 1, which leaves no gaps
        cdef bint thinned = len(self.keep) > 0
        cdef int count, i
        while edge < end:
            count = 0
            while count < EDGES_AT_ONCE:
                gap = log(unit(draw(key, draws))) * scale
                if not gap < end - edge - 1:
                    edge = end
                    break
                edge += 1 + <int64_t>gap
                prefetch(&self.ends[edge, 0])
                live[count] = edge
                count += not thinned or unit(draw(key, draws + 1)) <= self.keep[edge]
                draws += 2
            for i in range(count):
                self.join(self.ends[live[i], 0], self.ends[live[i], 1])

    cdef inline void join(self, node_t u, node_t v) noexcept nogil:
        """Unite two components. A node enters ``joined`` when it stops being alone."""
        cdef node_t* parent = &self.parent[0]
        u, v = root_of(parent, u), root_of(parent, v)
        if u == v:
            return
        self.joined[self.joined_count] = u
        self.joined_count += parent[u] == -1
        self.joined[self.joined_count] = v
        self.joined_count += parent[v] == -1
        if parent[u] > parent[v]:
            u, v = v, u
        parent[u] += parent[v]
        parent[v] = u


cdef inline node_t root_of(node_t* parent, node_t node) noexcept nogil:
    """Find a component's root, and halve the path to it."""
    while parent[node] >= 0:
        if parent[parent[node]] >= 0:
            parent[node] = parent[parent[node]]
        node = parent[node]
    return node
