"""Turn a network's probabilities into the integer tables from which ``_sieve.h`` tosses its coins.

Under IC an arc is live if a random byte is below its ``ceiling``, or equals it and a second coin is below
``keep``. Under LT and SD several arcs read one coin, that of their target or of their context, and each is
live if it falls in [low, low + width).
Either way a probability is met to within 2⁻³¹.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.diffusion._worlds import COIN_BITS, PADDING
from imbench.diffusion.network import IC, Network

# Tables by arc are read in order and so are faster. Past this many bytes, values are looked up by node.
TABLE_BYTES = 2**27
HUGE_PAGE = 2**21


@dataclass(frozen=True)
class Tables:
    offsets: Offsets
    targets: Nodes
    by_arc: bool = False
    uniform: bool = False
    ceilings: NDArray[np.uint8] | None = None
    keep: NDArray[np.uint32] | None = None
    keep_by_arc: bool = False  # else by target
    coin: NDArray[np.uint32] | None = None
    low: NDArray[np.uint32] | None = None
    width: NDArray[np.uint32] | None = None


def coin_tables(network: Network) -> Tables:
    offsets, targets = network.graph.out
    if targets.nbytes <= TABLE_BYTES:
        targets = _table(targets, np.int32)
    tables = Tables(_table(offsets, np.int64), targets)
    if network.model is IC:
        return _independent(network, tables)
    if network.contexts is None and network.by_target and 12 * len(targets) > TABLE_BYTES:
        return replace(tables, width=_scaled(network.p))
    width = _scaled(network.arc_probabilities())
    if network.contexts is None:
        windows = network.graph.out.neighbours, _end_to_end(network, width), width
    else:
        windows = network.contexts.of_arc, np.zeros_like(width), width
    coin, low, width = (_table(values, np.uint32) for values in windows)
    return replace(tables, by_arc=True, coin=coin, low=low, width=width)


def _independent(network: Network, tables: Tables) -> Tables:
    ceilings = np.minimum(256 * network.p, 255).astype(np.uint8)
    tables = replace(tables, keep=_table(_scaled(256 * network.p - ceilings), np.uint32))
    if not network.by_target:
        return replace(tables, by_arc=True, keep_by_arc=True, ceilings=_table(ceilings, np.uint8))
    if network.uniform is not None:
        return replace(tables, uniform=True, ceilings=ceilings[:1].repeat(PADDING))
    if network.graph.arcs > TABLE_BYTES:
        return replace(tables, ceilings=_table(ceilings, np.uint8))
    return replace(tables, by_arc=True, ceilings=_table(ceilings[network.graph.out.neighbours], np.uint8))


def _end_to_end(network: Network, width: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Under LT a node keeps at most one in-arc (Kempe et al. 2003), so their windows must not overlap."""
    into, order = network.graph.into, network.graph.in_arc_ids()
    starts = np.concatenate([[0], np.cumsum(width[order], dtype=np.int64)])
    low = np.empty_like(width)
    low[order] = starts[:-1] - starts[into.offsets[:-1]].repeat(into.degrees)
    return low


def _scaled(chances: Floats) -> NDArray[np.uint32]:
    return (chances * 2**COIN_BITS).astype(np.uint32)


def _table(values: NDArray[Any], dtype: type) -> NDArray[Any]:
    """A copy with room for the sieve's whole vectors, on huge pages where NumPy can ask for them."""
    size = (len(values) + PADDING) * np.dtype(dtype).itemsize
    memory = np.empty(size + 2 * HUGE_PAGE * (size > HUGE_PAGE // 16), np.uint8)
    start = -memory.ctypes.data % HUGE_PAGE if len(memory) > size else 0
    table: NDArray[Any] = memory[start : start + size].view(dtype)
    table[: len(values)], table[len(values) :] = values, 0
    return table
