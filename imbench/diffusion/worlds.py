"""Simulated worlds: each fixes which arcs are live, as a function of a key and the world's number."""

import os
from weakref import WeakKeyDictionary

import numpy as np

from imbench.diffusion._worlds import BUNDLE, Cascade, Coins, vector_unit
from imbench.diffusion.coins import coin_tables
from imbench.diffusion.network import Network
from imbench.graph import Adjacency
from imbench.parallel import PerThread

__all__ = ["BUNDLE", "Worlds"]

_coins: "WeakKeyDictionary[Network, Coins]" = WeakKeyDictionary()


class Worlds:
    """The worlds of one random stream. ``cascade()`` gives the calling thread's kernel for them.

    ``IMBENCH_PORTABLE=1`` turns the vector code off, which changes no result.
    """

    def __init__(self, network: Network, key: int) -> None:
        if network not in _coins:
            vector = vector_unit() and os.environ.get("IMBENCH_PORTABLE") != "1"
            _coins[network] = Coins(network.graph, coin_tables(network), vector)
        coins = _coins[network]
        self.network = network
        self.cascade = PerThread(lambda: Cascade(coins, key))

    def snapshot(self, world: int) -> Adjacency:
        """The live arcs of one world."""
        graph = self.network.graph
        offsets, targets = np.empty(graph.nodes + 1, np.int64), np.empty(graph.arcs + 1, np.int32)
        live = self.cascade().live_arcs(world, offsets, targets)
        return Adjacency(offsets, targets[:live].copy())
