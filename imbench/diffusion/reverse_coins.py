"""How a reverse search draws a node's live in-arcs, at a cost that follows their number, not the degree.

That is the idea of SUBSIM (Guo et al., SIGMOD 2020), here in two exact forms:

- Darts. Throw Poisson(-d ln(1 - p)) darts at d arcs, and each arc is hit with chance p, independently of the
  others. The count comes from a table by degree. Under LT there is one dart, with chance d p.
- Skips, for the nodes that the table does not hold: jump from one live arc to the next.

Under SD a node's contexts take the place of its in-arcs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.diffusion._reverse import (
    CERTAIN_LENGTH,
    GUIDE_BITS,
    MAX_DARTS,
    USUAL_DARTS,
    probability_by_degree,
)
from imbench.diffusion.network import LT, Network

TABLE_DEGREES = 512
COIN_RANGE = 2**31


class Coins(NamedTuple):
    """What the kernel reads. Only per-arc probabilities need a per-arc array of their own."""

    offsets: Offsets  # node -> its in-arcs, or its contexts
    context_offsets: Offsets | None  # context -> its members
    sources: Nodes
    p: Floats
    cumulative: Floats | None  # where each in-arc's interval starts
    table: NDArray[np.uint32]
    guide: NDArray[np.uint8]
    single: bool  # at most one live in-arc

    @classmethod
    def of(cls, network: Network) -> "Coins":
        single = network.model is LT
        if (contexts := network.contexts) is not None:
            offsets, (context_offsets, sources) = contexts.offsets, contexts.members
        else:
            context_offsets, (offsets, sources) = None, network.graph.into
        if network.by_target:
            cumulative, table = None, _dart_table(offsets, network.p, single)
        else:
            p = network.p[network.graph.in_arc_ids()]
            cumulative = np.append(0.0, np.cumsum(p if single else _lengths(p)))
            table = np.zeros((1, MAX_DARTS), np.uint32)
        return cls(offsets, context_offsets, sources, network.p, cumulative, table, _guide(table), single)


def _lengths(p: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-p), CERTAIN_LENGTH)


def _dart_table(offsets: Offsets, p: Floats, single: bool) -> NDArray[np.uint32]:
    """Row d is the distribution function of the dart count at in-degree d, or zeros if those nodes skip.

    The last row stands for all larger degrees.
    """
    shared = np.full(TABLE_DEGREES, -1.0)
    probability_by_degree(offsets, p, shared)
    degrees = np.flatnonzero((shared >= 0) & (shared <= 1))
    chances = shared[degrees]

    mean = (degrees * _lengths(chances))[:, None]
    terms = np.cumprod(np.hstack([np.exp(-mean), mean / np.arange(1, MAX_DARTS)]), axis=1)
    at_most = np.cumsum(terms, axis=1)
    one_dart = single | (degrees == 1)
    at_most[one_dart] = 1
    at_most[one_dart, 0] = np.maximum(1 - degrees * chances, 0)[one_dart]

    thresholds = np.rint(at_most * COIN_RANGE)
    complete = thresholds[:, -1] == COIN_RANGE
    table = np.zeros((TABLE_DEGREES + 1, MAX_DARTS), np.uint32)
    table[degrees[complete]] = thresholds[complete]
    return table


def _guide(table: NDArray[np.uint32]) -> NDArray[np.uint8]:
    """The dart count by degree and a coin's leading bits; above ``USUAL_DARTS`` it means "read the table"."""
    cells = (table[:, : USUAL_DARTS + 1] // (COIN_RANGE >> GUIDE_BITS)).astype(np.int16)
    guide = np.full((len(table), 2**GUIDE_BITS + 1), USUAL_DARTS + 1, np.uint8)
    leading = np.arange(2**GUIDE_BITS + 1, dtype=np.int16)
    for count in range(USUAL_DARTS + 1):
        guide -= leading < cells[:, count, None]
    guide[np.arange(len(table))[:, None], cells] = USUAL_DARTS + 1  # a threshold falls inside these cells
    return guide[:, :-1].copy()
