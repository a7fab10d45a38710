"""Counter-based random numbers: the C side of ``rng.py``."""

from libc.stdint cimport uint64_t


cdef inline uint64_t draw(uint64_t key, uint64_t index) noexcept nogil:
    """64 random bits: output ``index`` of SplitMix64 started at ``key``. They can key a sub-stream."""
    cdef uint64_t x = key + (index + 1) * 0x9E3779B97F4A7C15ULL
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline double unit(uint64_t bits) noexcept nogil:
    """A uniform number in (0, 1], so that its logarithm is finite."""
    return ((bits >> 11) + 1) * (1.0 / 9007199254740992.0)
