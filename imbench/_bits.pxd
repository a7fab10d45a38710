"""Words as sets of 64 bits."""

from libc.stdint cimport uint64_t


cdef extern from "_bits.h":
    int lowest_bit(uint64_t word) noexcept nogil


cdef inline int count_bits(uint64_t word) noexcept nogil:
    """Add neighbouring bits, then pairs, then groups of four; the product adds up the bytes."""
    word -= word >> 1 & 0x5555555555555555ULL
    word = (word & 0x3333333333333333ULL) + (word >> 2 & 0x3333333333333333ULL)
    return (word + (word >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56
