"""How a reverse search draws a node's live in-arcs, at a cost that follows their number, not the degree.

That is the idea of SUBSIM (Guo et al., SIGMOD 2020), here in two exact forms:

- Picks. Pick one of d arcs at random, a Poisson(-d ln(1 - p)) number of times. Each arc is then picked with
  chance p, independently of the others. The count comes from a table by degree. Where a node keeps at most
  one in-arc, there is one pick, with chance d p.
- Skips, for the nodes that the table does not hold: jump from one live arc to the next.

Where arcs share a context's coin, the node's contexts take the place of its in-arcs.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.diffusion.network import Network
from imbench.diffusion.reverse._search import (
    CERTAIN_LENGTH,
    GUIDE_BITS,
    MAX_PICKS,
    USUAL_PICKS,
    Searcher,
    probability_by_degree,
)
from imbench.graph import Adjacency

TABLE_DEGREES = 512
COIN_RANGE = 2**31


class ArcTables(NamedTuple):
    """What the kernel reads. Only per-arc probabilities need a per-arc array of their own."""

    offsets: Offsets  # node -> its in-arcs, or its contexts
    context_offsets: Offsets | None  # context -> its members
    sources: Nodes
    p: Floats
    cumulative: Floats | None  # where each in-arc's interval starts
    table: NDArray[np.uint32]
    guide: NDArray[np.uint8]
    single: bool  # at most one live in-arc
    steps: int | None  # the deadline


def independent_sets(network: Network, steps: int | None = None) -> Callable[[], Searcher]:
    """The searches in which each arc has a coin of its own."""
    return _searches(network, network.graph.into, steps)


def threshold_sets(network: Network, steps: int | None = None) -> Callable[[], Searcher]:
    """The searches in which each node keeps at most one of its in-arcs."""
    return _searches(network, network.graph.into, steps, single=True)


def context_sets(network: Network) -> Callable[[], Searcher]:
    """The searches in which the arcs from one of the network's ``contexts`` share a coin."""
    contexts = network.contexts
    assert contexts
    context_offsets, members = contexts.members
    return _searches(network, Adjacency(contexts.offsets, members), None, context_offsets=context_offsets)


def _searches(
    network: Network,
    into: Adjacency,
    steps: int | None,
    single: bool = False,
    context_offsets: Offsets | None = None,
) -> Callable[[], Searcher]:
    offsets, sources = into
    if network.by_target:
        cumulative, table = None, _pick_table(offsets, network.p, single)
    else:
        p = network.p[network.graph.in_arc_ids()]
        cumulative = np.append(0.0, np.cumsum(p if single else _lengths(p)))
        table = np.zeros((1, MAX_PICKS), np.uint32)
    tables = ArcTables(
        offsets, context_offsets, sources, network.p, cumulative, table, _guide(table), single, steps
    )
    return partial(Searcher, tables)


def _lengths(p: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.minimum(-np.log1p(-p), CERTAIN_LENGTH)


def _pick_table(offsets: Offsets, p: Floats, single: bool) -> NDArray[np.uint32]:
    """Row d is the distribution function of the pick count at in-degree d, or zeros if those nodes skip.

    The last row stands for all larger degrees.
    """
    shared = np.full(TABLE_DEGREES, -1.0)
    probability_by_degree(offsets, p, shared)
    degrees = np.flatnonzero((shared >= 0) & (shared <= 1))
    chances = shared[degrees]

    mean = (degrees * _lengths(chances))[:, None]
    terms = np.cumprod(np.hstack([np.exp(-mean), mean / np.arange(1, MAX_PICKS)]), axis=1)
    at_most = np.cumsum(terms, axis=1)
    one_pick = single | (degrees == 1)
    at_most[one_pick] = 1
    at_most[one_pick, 0] = np.maximum(1 - degrees * chances, 0)[one_pick]

    thresholds = np.rint(at_most * COIN_RANGE)
    complete = thresholds[:, -1] == COIN_RANGE
    table = np.zeros((TABLE_DEGREES + 1, MAX_PICKS), np.uint32)
    table[degrees[complete]] = thresholds[complete]
    return table


def _guide(table: NDArray[np.uint32]) -> NDArray[np.uint8]:
    """The pick count by degree and a coin's leading bits; above ``USUAL_PICKS`` it means "read the table"."""
    cells = (table[:, : USUAL_PICKS + 1] // (COIN_RANGE >> GUIDE_BITS)).astype(np.int16)
    guide = np.full((len(table), 2**GUIDE_BITS + 1), USUAL_PICKS + 1, np.uint8)
    leading = np.arange(2**GUIDE_BITS + 1, dtype=np.int16)
    for count in range(USUAL_PICKS + 1):
        guide -= leading < cells[:, count, None]
    guide[np.arange(len(table))[:, None], cells] = USUAL_PICKS + 1  # a threshold falls inside these cells
    return guide[:, :-1].copy()
