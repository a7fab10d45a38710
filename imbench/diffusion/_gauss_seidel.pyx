"""One Gauss-Seidel sweep, over one vector or over eight that share each visit to an arc."""

cimport cython
from libc.math cimport fabs

import numpy as np

from imbench._types cimport arc_t, node_t, prefetch, uint8_t
from imbench.diffusion._arcs cimport BY_ARC, Arcs, round_trip


cdef extern from "diffusion/_lanes.h" nogil:
    ctypedef struct One:
        double lane[1]
    ctypedef struct Eight:
        double lane[8]
    void add_one(One* total, double p, const double* x)
    void add_eight(Eight* total, double p, const double* x)
    void miss_one(One* miss, double p, const double* x)
    void miss_eight(Eight* miss, double p, const double* x)

ctypedef fused Lanes:
    One
    Eight

cdef enum:
    LOOK_AHEAD = 64  # arcs


@cython.final
cdef class Sweeper:
    """Updates ``x``, which holds the lanes of each node side by side. See ``gauss_seidel.Equations``.

    Lane i of node v stays at 1 if bit i of ``held[v]`` is set.
    """

    cdef Arcs arcs
    cdef const double[::1] scale
    cdef const double[::1] base
    cdef const uint8_t[::1] held
    cdef double[::1] x
    cdef bint weighted, has_base, independent

    def __init__(self, Arcs arcs, scale, base, held, x):
        self.arcs = arcs
        self.scale = scale
        self.base = base
        self.held = held
        self.x = x
        self.weighted = arcs.index == BY_ARC
        self.has_base = base is not None
        self.independent = scale is None

    def sweep(self, double relaxation, bint backwards=False, double[::1] steps=None):
        """Return the largest change, measured against the value where that exceeds 1.

        ``steps``, if given, receives each change.
        """
        cdef double change
        cdef double* record = NULL if steps is None else &steps[0]
        with nogil:
            if self.x.shape[0] == self.arcs.nodes:
                change = sweep(self, relaxation, backwards, <One*>record)
            else:
                change = sweep(self, relaxation, backwards, <Eight*>record)
        return change

    def extrapolate(self, const double[::1] earlier, const double[::1] later, double trust):
        """Go on along the ``later`` of two successive steps, as far as makes the next one least.

        This is Anderson acceleration of depth one.
        """
        cdef Py_ssize_t i, lane, last_lane = self.x.shape[0] // self.arcs.nodes - 1
        cdef double[::1] along = np.zeros(8), square = np.zeros(8)
        cdef double fall
        with nogil:
            for i in range(self.x.shape[0]):
                fall = earlier[i] - later[i]
                along[i & last_lane] += fall * later[i]
                square[i & last_lane] += fall * fall
            for lane in range(8):
                along[lane] = trust * max(along[lane], 0.0) / square[lane] if square[lane] else 0
            for i in range(self.x.shape[0]):
                self.x[i] += along[i & last_lane] * later[i]


cdef double sweep(Sweeper self, double relaxation, bint backwards, Lanes* steps) noexcept nogil:
    cdef int lane, width = sizeof(Lanes) // sizeof(double)
    cdef Lanes new
    cdef double* old
    cdef double base, scale, step, largest, change = 0
    cdef node_t index, node
    for index in range(self.arcs.nodes):
        node = self.arcs.nodes - 1 - index if backwards else index
        old = &self.x[<arc_t>node * width]
        if self.independent:
            any_succeeds(self, node, &new)
        else:
            if self.weighted:  # two calls, so that each is compiled for its constant
                add_up(self, node, &new, True)
            else:
                add_up(self, node, &new, False)
            base, scale = self.base[node] if self.has_base else 0, self.scale[node]
            for lane in range(width):
                new.lane[lane] = base + scale * new.lane[lane]
        if self.held[node]:
            for lane in range(width):
                if self.held[node] >> lane & 1:
                    new.lane[lane] = 1
        if steps:
            for lane in range(width):
                steps[node].lane[lane] = new.lane[lane] - old[lane]
        largest = 0
        for lane in range(width):
            step = new.lane[lane] - old[lane]
            old[lane] += relaxation * step
            largest = max(largest, fabs(step))
        if largest > change:
            change = max(change, largest / max(1.0, fabs(old[0])))
    return change


cdef inline void add_up(Sweeper self, node_t node, Lanes* result, bint weighted) noexcept nogil:
    """Σ x(u) over the row of ``node``, each term times its arc's probability if ``weighted``."""
    cdef int lane, width = sizeof(Lanes) // sizeof(double)
    cdef arc_t arc, last = self.arcs.neighbours.shape[0] - 1
    cdef Lanes total
    cdef double p
    for lane in range(width):
        total.lane[lane] = 0
    for arc in range(self.arcs.offsets[node], self.arcs.offsets[node + 1]):
        prefetch(&self.x[<arc_t>self.arcs.neighbours[min(arc + LOOK_AHEAD, last)] * width])
        p = self.arcs.values[arc] if weighted else 1
        if Lanes is One:
            add_one(&total, p, &self.x[self.arcs.neighbours[arc]])
        else:
            add_eight(&total, p, &self.x[<arc_t>self.arcs.neighbours[arc] * width])
    result[0] = total


cdef inline void any_succeeds(Sweeper self, node_t node, Lanes* result) noexcept nogil:
    """1 − Π (1 − p·x(u)) over the row of ``node``."""
    cdef int lane, width = sizeof(Lanes) // sizeof(double)
    cdef arc_t arc
    cdef Lanes miss
    cdef const double* x
    for lane in range(width):
        miss.lane[lane] = 1
    for arc in range(self.arcs.offsets[node], self.arcs.offsets[node + 1]):
        x = &self.x[<arc_t>self.arcs.neighbours[arc] * width]
        if Lanes is One:
            miss_one(&miss, self.arcs.probability(node, arc), x)
        else:
            miss_eight(&miss, self.arcs.probability(node, arc), x)
    for lane in range(width):
        # Over-relaxed inputs can leave [0, 1], and outside it lie fixed points that are not probabilities.
        result.lane[lane] = min(fabs(1 - miss.lane[lane]), 1.0)


def round_trips(Arcs out, Arcs into, const double[::1] d):
    """For each node u, Σ_v d(v)·p(u,v)·d(u)·p(v,u): the weight of its walks that return in two steps."""
    cdef double[::1] total = np.zeros(out.nodes)
    cdef node_t u
    with nogil:
        for u in range(out.nodes):
            total[u] = d[u] * round_trip(out, into, u, &d[0])
    return np.asarray(total)
