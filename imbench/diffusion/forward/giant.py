"""Decide whether a network's cascades are giant, and prepare the kernel that suits those.

The decision rests on the network alone, so all seed sets are scored in the same worlds on any machine.
"""

from fractions import Fraction
from functools import reduce
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Offsets
from imbench.diffusion.forward._giant import PACK, GiantCascade
from imbench.diffusion.forward.coin_tables import aligned_zeros, use_vectors
from imbench.diffusion.forward.worlds import BUNDLE, Worlds
from imbench.diffusion.network import Network
from imbench.graph import Adjacency
from imbench.parallel import PerThread
from imbench.rng import stream_key

FEWEST_ARCS = 2**14  # on a smaller graph, every kernel is quick
MAX_POOLS = 8  # more would not stay in the cache
POOL_BYTES = 2**15
PRECISION = 1e-6  # a pool's share of ones may miss a probability by this part of it
# The pilot's cascades from the largest hub are giant if they reach this share of the nodes, and each this
# often.
GIANT_SHARE, OVERLAP = 0.02, 2.0


class Pools(NamedTuple):
    """Pool i has ``ones[i]`` live coins among ``lengths[i]``. ``of_arc`` is empty if there is one pool."""

    out: Adjacency
    of_arc: NDArray[np.uint8]
    lengths: Offsets
    ones: Offsets

    def node_bits(self) -> NDArray[np.uint64]:
        return aligned_zeros((len(self.out.offsets) - 1) * PACK // 64, np.uint64).reshape(-1, PACK // 64)


class GiantWorlds(Worlds):
    """Worlds that are simulated a pack at a time."""

    def __init__(self, network: Network, pools: Pools, key: int) -> None:
        self.network = network
        self.cascade = PerThread(lambda: GiantCascade(pools, key, use_vectors()))

    def block(self, columns: int) -> int:
        return PACK


_chosen: "WeakKeyDictionary[Network, Pools | None]" = WeakKeyDictionary()


def fastest_worlds(network: Network, key: int) -> Worlds:
    """The worlds of the kernel that is the faster on this network, for whole cascades."""
    if network not in _chosen:
        pools = pools_of(network) if network.is_plain_ic and network.graph.arcs >= FEWEST_ARCS else None
        _chosen[network] = pools if pools and _is_giant(network) else None
    pools = _chosen[network]
    return GiantWorlds(network, pools, key) if pools else Worlds(network, key)


def pools_of(network: Network) -> Pools | None:
    """The pools for a network that has only a few probabilities, each close enough to a fraction."""
    if (chances := _few_values(network.p)) is None:
        return None
    shares = [Fraction(p).limit_denominator(2 * POOL_BYTES) for p in chances.tolist()]
    if any(abs(share - p) > PRECISION * min(p, 1 - p) for share, p in zip(shares, chances, strict=True)):
        return None
    lengths = np.array([-(-POOL_BYTES // share.denominator) * share.denominator for share in shares])
    ones = np.array([int(share * int(length)) for share, length in zip(shares, lengths, strict=True)])
    places = np.zeros(len(network.p) if len(chances) > 1 else 0, np.uint8)
    for p in chances[:-1]:
        places += network.p > p
    by_arc = places[network.graph.out.neighbours] if network.by_target and len(places) else places
    return Pools(network.graph.out, by_arc, lengths, ones)


def _few_values(p: Floats) -> Floats | None:
    """The distinct values in rising order, unless there are too many. A sample usually holds them all."""
    values = set(p[:: len(p) // 1024 + 1].tolist())
    if len(values) <= MAX_POOLS:
        unseen = reduce(np.logical_and, (p != value for value in values))
        values.update(np.unique(p[unseen]).tolist() if unseen.any() else [])
    return np.array(sorted(values)) if len(values) <= MAX_POOLS else None


def _is_giant(network: Network) -> bool:
    """The stream is fixed, so that the rng seed has no say."""
    hub = np.array([network.graph.out.degrees.argmax()], np.int32)
    tally, worlds = np.zeros(network.graph.nodes, np.int64), Worlds(network, stream_key(0, "giant pilot"))
    worlds.cascade().simulate(0, hub, np.empty((BUNDLE, 1), np.int32), tally)
    return bool(tally.sum() >= max(GIANT_SHARE * len(tally) * BUNDLE, OVERLAP * np.count_nonzero(tally)))
