"""The live arcs of an SIR or SI epidemic, with their delays, in either direction (Kenah and Robins, 2007).

Result.    An infected node u stays infectious for D(u) steps, geometric in the recovery rate. Its arc to v
           first succeeds at try X(u,v), geometric in the arc's probability. The arc is live if X ≤ D, and
           takes X steps.
Method.    D is a hash of the world and the node, so all the arcs from one node see the same D, also in a search
           that runs against them. X is a hash of the world and the arc. A first pass over a row keeps the arcs
           whose coin is below D·p, which every live arc's is. Only those are then tested exactly. Where all
           arcs share one probability, a table of chances by D makes the first pass exact.
Encoding.  A coin is a uniform number r in [0, 1), and X ≤ D exactly if r < 1 − (1 − p)^D.
"""

cimport cython
from libc.math cimport INFINITY, expm1, floor, log, log1p

import numpy as np

from imbench._rng cimport draw, unit
from imbench._types cimport arc_t, int32_t, int64_t, node_t, uint64_t
from imbench.diffusion._arcs cimport Arcs
from imbench.diffusion._arrivals cimport Arrivals

cdef enum:
    LEADING_BITS = 8  # of a node's hash, which bound its period without a logarithm
    TABLED_PERIODS = 256


cdef inline double coin(uint64_t key, arc_t arc) noexcept nogil:
    return <int64_t>(draw(key, arc) >> 11) * (1.0 / 9007199254740992.0)


@cython.final
cdef class Epidemic(Arrivals):
    """``arcs`` are the out-arcs, or the in-arcs of a search that runs ``backward``.

    ``uniform`` is the probability that all arcs share, or None.
    """

    cdef Arcs arcs
    cdef bint backward, timed, uniform
    cdef uint64_t key, arc_key, node_key
    cdef double mean_period  # of the exponential time that a period rounds up
    cdef double longest[(1 << LEADING_BITS) + 1]
    cdef double chances[TABLED_PERIODS]  # that an arc of the uniform probability is live
    cdef arc_t[::1] candidates

    def __init__(self, Arcs arcs, uniform, bint backward, double recovery, steps, uint64_t key):
        cdef int64_t longest_row = np.diff(arcs.offsets).max(initial=0)
        cdef int leading, tries
        super().__init__(arcs.nodes, longest_row, steps)
        self.arcs, self.backward, self.timed, self.key = arcs, backward, steps is not None, key
        self.mean_period = -1 / log1p(-recovery) if recovery else INFINITY
        self.candidates = np.empty(longest_row + 1, np.int64)
        for leading in range(1 << LEADING_BITS):
            self.longest[leading] = self.exact_period(<uint64_t>leading << 64 - LEADING_BITS)
        self.longest[1 << LEADING_BITS] = self.exact_period(<uint64_t>-1)
        self.uniform = uniform is not None and not backward
        for tries in range(TABLED_PERIODS if self.uniform else 0):
            self.chances[tries] = -expm1(tries * log1p(-uniform)) if tries else 0

    cdef void load_world(self, int64_t world) noexcept nogil:
        self.arc_key, self.node_key = draw(self.key, 2 * world), draw(self.key, 2 * world + 1)

    cdef inline double period(self, uint64_t bits) noexcept nogil:
        """The number of tries of a node with this hash. None that comes after the deadline is counted."""
        cdef uint64_t leading = bits >> 64 - LEADING_BITS
        if self.longest[leading] == self.longest[leading + 1]:
            return self.longest[leading]
        return self.exact_period(bits)

    cdef inline double exact_period(self, uint64_t bits) noexcept nogil:
        if self.mean_period == INFINITY:
            return self.deadline
        cdef double tries = 1 + floor(-log(unit(bits)) * self.mean_period)
        return min(tries, self.deadline) if self.timed else tries

    cdef int64_t live_neighbours(self, node_t node) noexcept nogil:
        cdef double tries = 0 if self.backward else self.period(draw(self.node_key, node)), p, r
        cdef int64_t i, live = 0, count
        cdef int32_t now = self.step[node]
        cdef arc_t arc
        cdef node_t end
        if self.uniform and tries < TABLED_PERIODS:
            count = self.find_below(node, self.chances[<int>tries])
            if not self.timed:
                return self.ends_not_reached(count)
        else:
            count = self.find_candidates(node, tries)
        for i in range(count):
            arc = self.candidates[i]
            end = self.arcs.neighbours[arc]
            if self.step[end] <= now + <int64_t>self.timed:
                continue
            p, r = self.arcs.probability(node, arc), coin(self.arc_key, arc)
            if r < p:
                self.delays[live] = self.timed
            else:
                if self.backward:
                    tries = self.period(draw(self.node_key, end))
                r = floor(log1p(-r) / log1p(-p))  # the tries that fail
                if r >= tries:
                    continue
                self.delays[live] = <int32_t>r + 1 if self.timed else 0
            self.ends[live] = end
            live += 1
        return live

    cdef inline int64_t find_below(self, node_t node, double chance) noexcept nogil:
        """List the arcs of a row whose coins are below ``chance``."""
        cdef arc_t arc, first = self.arcs.offsets[node], last = self.arcs.offsets[node + 1]
        cdef arc_t* candidates = &self.candidates[0]
        cdef uint64_t key = self.arc_key, limit = <int64_t>(chance * 9007199254740992.0)
        cdef int64_t count = 0
        for arc in range(first, last):
            candidates[count] = arc
            count += draw(key, arc) >> 11 < limit
        return count

    cdef inline int64_t ends_not_reached(self, int64_t count) noexcept nogil:
        """Take all the candidates as live. Their delays stay at 0."""
        cdef int64_t i, live = 0
        cdef node_t end
        for i in range(count):
            end = self.ends[live] = self.arcs.neighbours[self.candidates[i]]
            live += self.step[end] != 0
        return live

    cdef inline int64_t find_candidates(self, node_t node, double tries) noexcept nogil:
        """List the arcs of a row that may be live, with no branch on a coin."""
        cdef arc_t arc, first = self.arcs.offsets[node], last = self.arcs.offsets[node + 1]
        cdef arc_t* candidates = &self.candidates[0]
        cdef uint64_t key = self.arc_key
        cdef int64_t count = 0
        for arc in range(first, last):
            if self.backward:
                tries = self.longest[draw(self.node_key, self.arcs.neighbours[arc]) >> 64 - LEADING_BITS]
            candidates[count] = arc
            count += coin(key, arc) < tries * self.arcs.probability(node, arc)
        return count
