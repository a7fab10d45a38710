"""The earliest step at which each node is reached in one world, up to a deadline.

Result.    For each node, the length of the shortest live path from a seed, where an arc takes one or more steps.
Method.    A first-in, first-out queue of the nodes whose step has improved (Bellman, Ford and Moore). A later
           seed can reach an active node sooner, and that node is then expanded again.
Encoding.  A subclass says which arcs are live, and how long each takes. Without a deadline it gives every arc
           a delay of 0, so no node is expanded twice. The queue is a ring that holds each node at most once.
"""

import numpy as np

from imbench.parallel import checkpoint

cdef enum:
    NODES_PER_CHECKPOINT = 1 << 16


cdef class Arrivals:
    """One thread's scratch space. ``steps`` is the deadline or None, and ``longest_row`` the largest degree."""

    def __init__(self, node_t nodes, int64_t longest_row, steps):
        self.nodes, self.deadline = nodes, NEVER - 1 if steps is None else steps
        self.step, self.kept_step = np.full((2, nodes), NEVER, np.int32)
        self.reached, self.changed, self.queue = np.empty((3, nodes + 1), np.int32)
        self.queued = np.zeros(nodes, np.uint8)
        self.ends, self.delays = np.zeros((2, longest_row + 1), np.int32)

    cdef void load_world(self, int64_t world) noexcept nogil:
        pass

    cdef int64_t live_neighbours(self, node_t node) noexcept nogil:
        """Fill ``ends`` and ``delays``, and return their number. Arcs that improve nothing may be left out."""
        return 0

    cdef void clear(self) noexcept nogil:
        """Make every node inactive."""
        cdef int64_t i
        for i in range(self.size):
            self.step[self.reached[i]] = self.kept_step[self.reached[i]] = NEVER
            self.queued[self.reached[i]] = False
        self.size = self.kept_size = self.changes = self.head = self.waiting = 0

    cdef void arrive(self, node_t node, int32_t step) noexcept nogil:
        cdef int32_t before = self.step[node]
        cdef int64_t place
        if step >= before:
            return
        self.step[node] = step
        self.reached[self.size] = self.changed[self.changes] = node
        self.size += before == NEVER
        self.changes += before == self.kept_step[node]
        if step < self.deadline and not self.queued[node]:
            place = self.head + self.waiting
            self.queue[place - self.nodes if place >= self.nodes else place] = node
            self.queued[node] = True
            self.waiting += 1

    cdef int advance(self) except -1 nogil:
        """Expand the next node of the queue, and return whether there was one."""
        cdef int64_t i, count, now
        cdef node_t node
        if not self.waiting:
            return False
        self.expanded += 1
        if self.expanded % NODES_PER_CHECKPOINT == 0:
            with gil:
                checkpoint()
        node = self.queue[self.head]
        self.head = self.head + 1 if self.head + 1 < self.nodes else 0
        self.waiting -= 1
        self.queued[node] = False
        now, count = self.step[node], self.live_neighbours(node)
        self.visits += count
        for i in range(count):
            if now + self.delays[i] <= self.deadline:
                self.arrive(self.ends[i], now + self.delays[i])
        return True

    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count) except -1 nogil:
        """Add seeds at step 0, finish the cascade, and return the number of nodes that are new."""
        cdef int64_t i, before = self.size
        for i in range(count):
            self.arrive(seeds[i], 0)
        while self.advance():
            pass
        return self.size - before

    cdef void keep(self) noexcept nogil:
        """Make the present state the one that ``undo`` returns to."""
        cdef int64_t i
        for i in range(self.changes):
            self.kept_step[self.changed[i]] = self.step[self.changed[i]]
        self.kept_size, self.changes = self.size, 0

    cdef void undo(self) noexcept nogil:
        cdef int64_t i
        for i in range(self.changes):
            self.step[self.changed[i]] = self.kept_step[self.changed[i]]
        self.size, self.changes = self.kept_size, 0
