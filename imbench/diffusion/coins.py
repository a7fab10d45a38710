"""Turn a network's probabilities into the integer tables from which ``_sieve.h`` tosses its coins.

Under IC an arc is live if a random byte is at most its ``ceiling``, which happens with chance
(ceiling + 1)/256, and a second, 31-bit coin is below ``keep``. Under LT and SD several arcs read one coin,
that of their target or of their context, and each is live if it falls in [low, low + width).
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats
from imbench.diffusion._worlds import PADDING
from imbench.diffusion.network import IC, Network

CERTAIN = 2**31
# Tables by arc are read in order and so are faster. Past this many bytes, values are looked up by node.
TABLE_BYTES = 2**27


@dataclass(frozen=True)
class Tables:
    by_arc: bool
    uniform: bool = False
    ceilings: NDArray[np.uint8] | None = None
    keep: NDArray[np.uint32] | None = None
    keep_by_arc: bool = False
    coin: NDArray[np.uint32] | None = None
    low: NDArray[np.uint32] | None = None
    width: NDArray[np.uint32] | None = None


def coin_tables(network: Network) -> Tables:
    if network.model is IC:
        return _independent(network)
    targets = network.graph.out.neighbours
    if network.contexts is not None:
        return _windows(network.contexts.of_arc, np.zeros(len(targets)), _scaled(network.p)[targets])
    if network.by_target and 12 * len(targets) > TABLE_BYTES:
        return Tables(by_arc=False, width=_scaled(network.p))
    return _one_in_arc(network)


def _independent(network: Network) -> Tables:
    passing = np.maximum(np.ceil(256 * network.p), 1)
    ceilings, keep = (passing - 1).astype(np.uint8), _scaled(256 * network.p / passing)
    if not network.by_target:
        return Tables(by_arc=True, ceilings=_padded(ceilings, np.uint8), keep=keep, keep_by_arc=True)
    if network.uniform is not None:
        return Tables(by_arc=False, uniform=True, ceilings=ceilings[:1].repeat(PADDING), keep=keep)
    if network.graph.arcs > TABLE_BYTES:
        return Tables(by_arc=False, ceilings=ceilings, keep=keep)
    return Tables(by_arc=True, ceilings=_padded(ceilings[network.graph.out.neighbours], np.uint8), keep=keep)


def _one_in_arc(network: Network) -> Tables:
    """LT as a live-arc model (Kempe et al. 2003): the windows of a node's in-arcs lie end to end."""
    graph = network.graph
    width, order = _scaled(network.arc_probabilities()), graph.in_arc_ids()
    starts = np.concatenate([[0], np.cumsum(width[order], dtype=np.int64)])
    low = np.empty(graph.arcs, np.int64)
    low[order] = starts[:-1] - starts[graph.into.offsets[:-1]].repeat(graph.into.degrees)
    return _windows(graph.out.neighbours, low, width)


def _windows(coin: NDArray[Any], low: NDArray[Any], width: NDArray[Any]) -> Tables:
    coin, low, width = (_padded(table, np.uint32) for table in (coin, low, width))
    return Tables(by_arc=True, coin=coin, low=low, width=width)


def _scaled(chances: Floats) -> NDArray[np.uint32]:
    return (chances * CERTAIN).astype(np.uint32)


def _padded(table: NDArray[Any], dtype: type) -> NDArray[Any]:
    """The sieve reads whole vectors, also at the end of the last row."""
    padded: NDArray[Any] = np.zeros(len(table) + PADDING, dtype)
    padded[: len(table)] = table
    return padded
