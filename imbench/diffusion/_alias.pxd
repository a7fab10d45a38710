"""Walker's alias method: draw one of many outcomes, by its weight, with one random number and one read.

There are as many equal *cells* as outcomes. Each cell is shared between its own outcome and one other.
"""

from imbench._types cimport int32_t, int64_t, uint32_t, uint64_t


cdef packed struct Cell:
    uint32_t share  # of its own outcome, in units of 2⁻³²
    int32_t own
    int32_t other


cdef inline int32_t outcome_of(const Cell* cell, uint32_t fraction) noexcept nogil:
    """The outcome at this place within a cell. Either is as likely as not, so there is no branch."""
    return (&cell.own)[fraction >= cell.share]


cdef inline int32_t draw_outcome(const Cell* cells, uint64_t count, uint32_t bits) noexcept nogil:
    return outcome_of(cells + (bits * count >> 32), <uint32_t>(bits * count))


cdef inline void share_cells(Cell* cells, double* weights, int32_t* stacks, int64_t count) noexcept nogil:
    """Complete ``cells``, whose ``own`` is set. ``weights`` has a mean of 1, and is overwritten (Vose, 1991).

    ``stacks`` has room for the cells: the light ones from its start, and the heavy ones from its end.
    """
    cdef int64_t i, light = 0, heavy = count
    cdef int32_t short, long
    for i in range(count):
        cells[i].share, cells[i].other = 0, cells[i].own
        stacks[light] = stacks[heavy - 1] = i
        light += weights[i] < 1
        heavy -= weights[i] >= 1
    while light and heavy < count:
        short, long = stacks[light - 1], stacks[heavy]
        cells[short].share, cells[short].other = <uint32_t>(weights[short] * 4294967296.0), cells[long].own
        weights[long] = weights[long] + weights[short] - 1
        stacks[light - 1] = long
        heavy += weights[long] < 1
        light -= weights[long] >= 1
