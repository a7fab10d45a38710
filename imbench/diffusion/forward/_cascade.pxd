cimport cython

from imbench._types cimport int32_t, int64_t, node_t, uint8_t
from imbench.diffusion.forward._bundle cimport BYTE_STEP, STEPS, WORLDS_PER_BUNDLE, Bundle


@cython.final
cdef class Cascade(Bundle):
    # Bit i of active[v] says whether v is active in world i of the bundle. A caller may point it at n bytes
    # of its own between cascades, to keep what earlier seeds reach in each bundle.
    cdef uint8_t* active
    # The activations since start(), in order, each a node in a lane; `size` counts them.
    cdef int64_t[::1] activations
    cdef int64_t size
    # The same count for each world.
    cdef int32_t reached[WORLDS_PER_BUNDLE]

    cdef uint8_t[::1] own_active
    cdef int64_t rounds
    # For each arc that passed: itself in its lane, its target, and whether that was inactive.
    cdef int64_t live[STEPS * BYTE_STEP]
    cdef node_t nodes[STEPS * BYTE_STEP]
    cdef uint8_t fresh[STEPS * BYTE_STEP]

    cdef void start(self, int64_t bundle) noexcept nogil
    cdef int64_t spread(self, const node_t* seeds, Py_ssize_t count, int lanes) except -1 nogil
    cdef void count(self, int64_t start, int64_t stop, int sign) noexcept nogil
    cdef int64_t follow(self, Py_ssize_t count, int64_t tail) noexcept nogil
    cdef int64_t list_arcs(self, Py_ssize_t count) noexcept nogil
    cdef void undo(self, int64_t size) noexcept nogil
    cdef void finish(self) noexcept nogil
