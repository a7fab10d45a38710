"""How many nodes each node of a directed graph reaches, all at once.

Result.    The number of nodes that each node reaches, also after the reach of some seeds has been taken out.
Method.    Strongly connected components are contracted (Tarjan, 1972), which leaves a DAG. Its largest
           component is the *hub*. What the hub reaches is searched once, and the searches from the hub's
           ancestors skip it (Ohsaka, Akiba, Yoshida and Kawarabayashi, AAAI 2014).
Encoding.  Components are numbered children first, and their arcs are CSR. ``weight`` is the number of nodes
           that a component still holds, and ``reach`` the number that it reaches.
"""

cimport cython
from libc.stdint cimport INT32_MIN
from libc.string cimport memset

import numpy as np

from imbench._types cimport arc_t, int32_t, int64_t, node_t, prefetch, uint8_t

cdef enum:
    REMOVED = 0  # the component, of weight 0, that holds the nodes taken out of the graph
    STALE = -1  # in place of a reach that has to be counted again

cdef enum:
    AHEAD = 16  # arcs between asking for a cache line and needing it

cdef enum:
    SEEN = 1
    BELOW_HUB = 2
    ABOVE_HUB = 4


@cython.final
cdef class Dag:
    """Components, numbered children first, with the nodes that each holds (``weight``) and reaches."""

    def __init__(self, component, weight, reach, child_offsets, children):
        self.component, self.weight, self.reach = component, weight, reach
        self.child_offsets, self.children = child_offsets, children
        self.size = len(weight)

    def copy(self):
        """A copy without the spare room, ready for ``Condenser.remove_reach``."""
        arcs = self.child_offsets[self.size]
        cdef Dag dag = Dag(
            np.array(self.component), np.array(self.weight[: self.size]), np.array(self.reach[: self.size]),
            np.array(self.child_offsets[: self.size + 1]), np.array(self.children[:arcs]),
        )
        dag.parent_offsets, dag.parents = np.zeros(self.size + 1, np.int64), np.empty(arcs, np.int32)
        with nogil:
            dag.link_parents()
        return dag

    def reach_sizes(self):
        """The number of nodes that each node reaches, itself included, before any removal."""
        return np.asarray(self.reach).take(self.component)

    cdef void add_all_gains(self, int64_t[::1] totals) noexcept nogil:
        cdef node_t node
        for node in range(len(totals)):
            totals[node] += self.reach[self.component[node]]

    cdef void link_parents(self) noexcept nogil:
        cdef node_t c
        cdef arc_t arc
        for arc in range(len(self.children)):
            self.parent_offsets[self.children[arc]] += 1
        for c in range(self.size):
            self.parent_offsets[c + 1] += self.parent_offsets[c]
        for c in range(self.size):
            for arc in range(self.child_offsets[c], self.child_offsets[c + 1]):
                self.parent_offsets[self.children[arc]] -= 1
                self.parents[self.parent_offsets[self.children[arc]]] = c


@cython.final
cdef class Condenser:
    """One thread's scratch space. ``dag`` is the graph that it condensed last."""

    def __init__(self, Py_ssize_t nodes):
        weight, reach, self.stack, self.path = np.zeros((4, nodes + 1), np.int32)
        child_offsets, self.resume = np.zeros((2, nodes + 2), np.int64)
        self.dag = Dag(np.empty(nodes, np.int32), weight, reach, child_offsets, np.empty(0, np.int32))
        self.queue = np.empty(2 * nodes + 3, np.int32)
        self.marks = np.zeros(nodes + 1, np.uint8)

    def contract(self, const arc_t[::1] offsets, const node_t[::1] targets):
        """Return the DAG of a CSR graph, which lasts until the next call."""
        with nogil:
            self.condense(offsets, targets, &self.marks[0], 0)
        return self.dag

    def remove_reach(self, Dag dag, node_t node):
        """Take what ``node`` reaches out of ``dag``, and mark as stale whatever reached any of it."""
        cdef node_t i, c, parent, head = 0, tail
        cdef arc_t arc
        if dag.weight[dag.component[node]] == 0:
            return
        with nogil:
            tail = self.search(dag, dag.component[node], 0, SEEN)
            for i in range(tail):
                dag.weight[self.queue[i]] = dag.reach[self.queue[i]] = 0
            while head < tail:
                c = self.queue[head]
                head += 1
                for arc in range(dag.parent_offsets[c], dag.parent_offsets[c + 1]):
                    parent = dag.parents[arc]
                    if not self.marks[parent] and dag.weight[parent]:
                        self.marks[parent], dag.reach[parent], self.queue[tail] = SEEN, STALE, parent
                        tail += 1
            self.weigh(dag, 0, tail, 0)

    def gains(self, list dags, const node_t[::1] nodes):
        """The number of nodes that each of ``nodes`` still reaches, summed over ``dags``."""
        cdef int64_t[::1] totals = np.zeros(len(nodes), np.int64)
        cdef Py_ssize_t i
        cdef Dag dag
        for dag in dags:
            with nogil:
                for i in range(len(nodes)):
                    totals[i] += self.reach_of(dag, dag.component[nodes[i]])
        return np.asarray(totals)

    def all_gains(self, list dags):
        """``gains`` for every node. It reads each DAG in order, and so costs far less for each."""
        cdef int64_t[::1] totals = np.zeros(len(self.dag.component), np.int64)
        cdef node_t c
        cdef Dag dag
        for dag in dags:
            with nogil:
                for c in range(dag.size):
                    self.reach_of(dag, c)
                dag.add_all_gains(totals)
        return np.asarray(totals)

    cdef inline int32_t reach_of(self, Dag dag, node_t c) noexcept nogil:
        cdef node_t found
        if dag.reach[c] != STALE:
            return dag.reach[c]
        # Single searches would each cross a giant component, so they stop once they have cost a full count.
        if dag.searched > dag.size:
            self.count(dag)
        else:
            found = self.search(dag, c, 0, SEEN)
            dag.reach[c] = self.weigh(dag, 0, found, 0)
            dag.searched += found
        return dag.reach[c]

    cdef int condense(
        self, const arc_t[::1] offsets, const node_t[::1] targets, const uint8_t* flags, uint8_t removed
    ) except -1 nogil:
        """Make ``dag`` from a CSR graph, less the nodes with the bit ``removed`` in their ``flags``."""
        cdef node_t i
        cdef arc_t arcs = offsets[len(self.dag.component)]
        if len(self.dag.children) <= arcs:
            with gil:
                self.dag.children = np.empty(2 * arcs + 1, np.int32)
        for i in range(len(self.dag.component)):
            self.dag.component[i] = REMOVED if flags[i] & removed else INT32_MIN
        self.find_components(offsets, targets)
        self.count(self.dag)
        return 0

    cdef void find_components(self, const arc_t[::1] offsets, const node_t[::1] targets) noexcept nogil:
        """Tarjan's search, without recursion.

        ``component`` is INT32_MIN for an unseen node, and for a node on the stack its low link less n. So the
        minimum over a node's targets passes over finished ones, whose numbers are not negative.
        """
        cdef node_t[::1] component = self.dag.component
        cdef node_t root, node, low, other, i, bottom, depth, top = 0, size = 1, n = len(component)
        cdef arc_t arc, end, arcs = 0
        for root in range(n):
            if component[root] != INT32_MIN:
                continue
            # Most searches are a step or two deep, so the coming roots tell which memory they will need.
            for arc in range(offsets[root], min(offsets[root + 1], offsets[n] - 2 * AHEAD)):
                prefetch(&component[targets[arc + 2 * AHEAD]])
                prefetch(&offsets[targets[arc + 2 * AHEAD]])
                prefetch(&targets[0] + offsets[targets[arc + AHEAD]])
            node, arc, low, depth = root, offsets[root], -n, 0
            component[root], self.stack[0], top = low, root, 1
            while True:
                end = offsets[node + 1]
                while arc < end:
                    prefetch(&offsets[targets[arc]])
                    if component[targets[arc]] == INT32_MIN:
                        break
                    low = min(low, component[targets[arc]])
                    arc += 1
                if arc < end:
                    component[node], self.path[depth], self.resume[depth] = low, node, arc
                    depth += 1
                    node = targets[arc]
                    arc, low = offsets[node], top - n
                    component[node], self.stack[top] = low, node
                    top += 1
                    continue
                component[node], bottom = low, low + n
                if self.stack[bottom] == node:
                    for i in range(bottom, top):
                        component[self.stack[i]] = size
                    # Until it is counted, reach[c] is c's latest parent, which keeps out repeated arcs.
                    self.dag.reach[size] = self.dag.reach[REMOVED] = size
                    for i in range(bottom, top):
                        for arc in range(offsets[self.stack[i]], offsets[self.stack[i] + 1]):
                            other = component[targets[arc]]
                            self.dag.children[arcs] = other
                            arcs += self.dag.reach[other] != size
                            self.dag.reach[other] = size
                    self.dag.weight[size] = top - bottom
                    size += 1
                    self.dag.child_offsets[size], top = arcs, bottom
                if depth == 0:
                    break
                depth -= 1
                node, arc = self.path[depth], self.resume[depth]
                low = component[node]
        self.dag.size = size

    cdef void count(self, Dag dag) noexcept nogil:
        """Find the reach of every component. The ancestors of the hub search only what the hub misses."""
        cdef node_t c, child, below, end, hub = REMOVED
        cdef arc_t arc, first, last, bulk, largest = 0
        cdef int32_t hub_reach, total
        cdef uint8_t above
        for c in range(dag.size):
            bulk = dag.weight[c] + dag.child_offsets[c + 1] - dag.child_offsets[c]
            if bulk > largest and dag.weight[c]:
                hub, largest = c, bulk
        below = self.search(dag, hub, 0, SEEN)
        hub_reach = self.weigh(dag, 0, below, BELOW_HUB)
        self.marks[hub] |= ABOVE_HUB
        for c in range(dag.size):
            first, last = dag.child_offsets[c], dag.child_offsets[c + 1]
            total, above = dag.weight[c], self.marks[c] & ABOVE_HUB
            for arc in range(first, last):
                child = dag.children[arc]
                total += dag.reach[child] if arc == first else 0
                above |= self.marks[child] & ABOVE_HUB
            self.marks[c] |= above
            if c == hub:
                total = hub_reach
            elif last - first > 1:  # the children may share descendants, so their counts cannot be added
                end = self.search(dag, c, below, SEEN | BELOW_HUB if above else SEEN)
                total = self.weigh(dag, below, end, 0) + (hub_reach if above else 0)
            dag.reach[c] = total
        memset(&self.marks[0], 0, dag.size)
        dag.searched = 0

    cdef inline node_t search(self, Dag dag, node_t source, node_t head, uint8_t barred) noexcept nogil:
        """Queue from ``head`` on what ``source`` reaches short of ``barred`` marks; return the end."""
        cdef node_t c, child, tail = head + 1
        cdef arc_t arc
        cdef uint8_t fresh
        self.queue[head] = source
        self.marks[source] |= SEEN
        while head < tail:
            c = self.queue[head]
            head += 1
            if dag.weight[c] == 0:
                continue
            for arc in range(dag.child_offsets[c], dag.child_offsets[c + 1]):
                self.queue[tail] = child = dag.children[arc]
                fresh = (self.marks[child] & barred) == 0
                self.marks[child] |= fresh
                tail += fresh
        return tail

    cdef inline int32_t weigh(self, Dag dag, node_t start, node_t stop, uint8_t mark) noexcept nogil:
        """The weight of ``queue[start:stop]``, whose SEEN marks give way to ``mark``."""
        cdef int32_t total = 0
        cdef node_t i, c
        for i in range(start, stop):
            c = self.queue[i]
            total += dag.weight[c]
            self.marks[c] = self.marks[c] & ~SEEN | mark
        return total
