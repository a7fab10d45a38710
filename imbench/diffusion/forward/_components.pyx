"""Every node's cascade at once, on an undirected graph whose edges have one probability each way.

Result.    For each node, the value of the other nodes that it reaches, summed over some worlds; and if asked, the
           members of each component of two nodes or more.
Method.    A cascade crosses an edge at most once, so one coin for the edge gives the same distribution as a
           coin for each arc. A world is then its connected components, which union-find joins. The gap
           between live edges is geometric, so the work is in proportion to the live edges, not to all.
Encoding.  ``ends`` has a row for each edge. Group g is the rows from ``starts[g]`` to ``starts[g + 1]``, and
           no probability in it exceeds ``rates[g]``. An edge that is drawn at that rate is kept with the chance
           ``keep[edge]``; an empty ``keep`` keeps all. A node gets the next free *place* when it first meets a
           live edge. Union-find works on places, which stay in the cache, and a parent never has a later one.
"""

cimport cython
from libc.math cimport pow
from libc.string cimport memset

import numpy as np

from imbench._rng cimport draw, unit
from imbench._types cimport int32_t, int64_t, node_t, prefetch, uint8_t, uint64_t
from imbench.diffusion._alias cimport Cell, draw_outcome, share_cells

cdef enum:
    EDGES_AT_ONCE = 128  # drawn before any is joined, so that their loads from memory overlap
    AHEAD = 16
    GAPS = 1024  # the outcomes of a draw: 0, 1, 2, ... dead edges and a live one; or, last, only dead ones


cdef packed struct Sums:
    int64_t total
    int64_t count  # of the worlds in which the node is not alone


@cython.final
cdef class Components:
    """One thread's scratch space, with each node's ``sums``. Without ``values``, each node is worth 1."""

    cdef const node_t[:, ::1] ends
    cdef const int64_t[::1] starts, values
    cdef const double[::1] keep
    cdef Cell[:, ::1] gaps
    cdef readonly Sums[::1] sums
    cdef node_t[::1] places  # by node; 0 while it is alone
    cdef node_t[::1] joined, parent, sizes  # the first two by place, from 1 on
    cdef int64_t[::1] worths
    cdef node_t next_place
    cdef bint valued

    def __init__(self, Py_ssize_t nodes, edges, values=None):
        self.ends, self.starts, self.keep, self.values = edges.ends, edges.starts, edges.keep, values
        self.valued = values is not None
        self.sums, self.places = np.zeros(nodes, [("total", "i8"), ("count", "i8")]), np.zeros(nodes, np.int32)
        self.joined, self.parent, self.sizes = np.zeros((3, nodes + 2 + AHEAD), np.int32)
        self.worths = np.empty(nodes + 1, np.int64)
        self.gaps = np.empty((len(edges.rates), GAPS), "u4, i4, i4")
        cdef Py_ssize_t group
        for group in range(len(edges.rates)):
            write_gaps(&self.gaps[group, 0], edges.rates[group])

    def add_worlds(self, uint64_t key, int64_t start, int64_t stop):
        """Add the worlds from ``start`` to ``stop`` to the sums."""
        cdef int64_t world
        with nogil:
            for world in range(start, stop):
                self.find_components(draw(key, world))
                self.add_to_sums()

    def record_worlds(self, uint64_t key, int64_t start, int64_t stop, const uint8_t[::1] wanted, int64_t room):
        """``add_worlds`` for the ``wanted`` nodes. Return those by component, and each component's end and value."""
        cdef node_t[::1] members = np.empty(room, np.int32)
        cdef int64_t[::1] ends = np.empty(room, np.int64), worths = np.empty(room, np.int64)
        cdef int64_t world, count, written = 0, found = 0
        with nogil:
            for world in range(start, stop):
                count = self.find_components(draw(key, world))
                self.keep_only(wanted, count)
                self.add_to_sums()
                if written + self.next_place > members.shape[0]:
                    with gil:
                        room = 2 * (written + self.next_place)
                        members, ends, worths = np.resize(members, room), np.resize(ends, room), np.resize(worths, room)
                found += self.write(count, &members[0], written, &ends[found], &worths[found])
                written += self.next_place - 1
        return np.asarray(members[:written]), np.asarray(ends[:found]), np.asarray(worths[:found])

    cdef inline int64_t value_of(self, node_t node) noexcept nogil:
        return self.values[node] if self.valued else 1

    cdef int64_t find_components(self, uint64_t key) noexcept nogil:
        """Return their number. ``parent`` is left with each place's component, and ``worths`` with their values."""
        cdef node_t* component = &self.parent[0]
        cdef int64_t* worths = &self.worths[0]
        cdef int64_t group, i, parent, count = 0
        self.next_place = 1
        for group in range(self.gaps.shape[0]):
            self.join_group(draw(key, group), group)
        for i in range(1, self.next_place):  # a root opens a component, and any other place takes its parent's
            parent, component[i], worths[count] = component[i], count, 0
            count += parent == i
            component[i] = component[parent]
            worths[component[i]] += self.value_of(self.joined[i])
        return count

    cdef void keep_only(self, const uint8_t[::1] wanted, int64_t components) noexcept nogil:
        """Close up the places of the wanted nodes, and count those in each component."""
        cdef int64_t i, kept = 1
        cdef node_t node, component
        memset(&self.sizes[0], 0, components * sizeof(node_t))
        for i in range(1, self.next_place):
            node, component = self.joined[i], self.parent[i]
            self.joined[kept], self.parent[kept], self.places[node] = node, component, 0
            self.sizes[component] += wanted[node]
            kept += wanted[node]
        self.next_place = kept

    cdef void add_to_sums(self) noexcept nogil:
        cdef int64_t i
        cdef node_t node
        for i in range(1, self.next_place):
            prefetch(&self.sums[self.joined[i + AHEAD]])
            node = self.joined[i]
            self.sums[node].total += self.worths[self.parent[i]] - self.value_of(node)
            self.sums[node].count += 1
            self.places[node] = 0

    cdef int64_t write(
        self, int64_t components, node_t* members, int64_t written, int64_t* ends, int64_t* worths
    ) noexcept nogil:
        """Sort the nodes by component, and return the number of components that have any."""
        cdef node_t* numbers = &self.sizes[0]
        cdef int64_t i, size, found = 0
        for i in range(components):
            size, numbers[i], ends[found], worths[found] = self.sizes[i], found, written, self.worths[i]
            written, found = written + size, found + (size > 0)
        for i in range(1, self.next_place):
            members[ends[numbers[self.parent[i]]]] = self.joined[i]
            ends[numbers[self.parent[i]]] += 1
        return found

    cdef void join_group(self, uint64_t key, int64_t group) noexcept nogil:
        cdef int64_t live[EDGES_AT_ONCE]
        cdef node_t nodes[2 * EDGES_AT_ONCE]
        cdef const Cell* gaps = &self.gaps[group, 0]
        cdef const node_t* ends = &self.ends[0, 0]
        cdef int64_t edge = self.starts[group] - 1, end = self.starts[group + 1], draws = 0, gap, count, i
        cdef bint thinned = self.keep.shape[0] > 0
        cdef uint64_t bits
        while edge < end:
            count = 0
            while count < EDGES_AT_ONCE:
                bits, draws = draw(key, draws), draws + 1
                gap = draw_outcome(gaps, GAPS, bits >> 32)
                edge += min(gap + 1, GAPS - 1)
                if edge >= end:
                    break
                prefetch(ends + 2 * edge)
                live[count] = edge
                count += (gap < GAPS - 1) & (not thinned or unit(bits << 32) <= self.keep[edge])
            for i in range(count):
                nodes[2 * i], nodes[2 * i + 1] = ends[2 * live[i]], ends[2 * live[i] + 1]
                prefetch(&self.places[nodes[2 * i]])
                prefetch(&self.places[nodes[2 * i + 1]])
            self.find_places(nodes, 2 * count)
            for i in range(count):
                unite(&self.parent[0], nodes[2 * i], nodes[2 * i + 1])

    cdef inline void find_places(self, node_t* nodes, int64_t count) noexcept nogil:
        """Replace each node by its place. Whether it has one is unpredictable, so nothing branches on that."""
        cdef node_t* places = &self.places[0]
        cdef node_t* joined = &self.joined[0]
        cdef node_t* parent = &self.parent[0]
        cdef node_t node, place, free = self.next_place
        cdef int64_t i
        for i in range(count):
            node = joined[free] = nodes[i]
            parent[free], place = free, places[node]
            places[node] = nodes[i] = place | free & -(place == 0)
            free += place == 0
        self.next_place = free


cdef inline void unite(node_t* parent, node_t u, node_t v) noexcept nogil:
    cdef node_t first = root_of(parent, u), second = root_of(parent, v)
    parent[u] = parent[v] = parent[max(first, second)] = min(first, second)


cdef inline node_t root_of(node_t* parent, node_t place) noexcept nogil:
    """Find a component's root, and halve a long path to it. A root is its own parent."""
    place = parent[parent[place]]
    while parent[place] != place:
        parent[place] = parent[parent[place]]
        place = parent[place]
    return place


cdef void write_gaps(Cell* cells, double rate) noexcept:
    cdef double weights[GAPS]
    cdef int32_t stacks[GAPS]
    cdef int gap
    for gap in range(GAPS):
        cells[gap].own, weights[gap] = gap, GAPS * pow(1 - rate, gap) * (rate if gap < GAPS - 1 else 1)
    share_cells(cells, weights, stacks, GAPS)
