"""Prepare the reverse-reachable sets of an epidemic."""

from collections.abc import Callable

from imbench.diffusion._epidemic import Epidemic
from imbench.diffusion.network import Network
from imbench.diffusion.reverse._timed_search import TimedSearcher


def epidemic_sets(recovery: float, steps: int | None, network: Network) -> Callable[[], TimedSearcher]:
    """The searches in which a node tries again in each step, until it recovers."""
    arcs = network.backward
    return lambda: TimedSearcher(Epidemic(arcs, None, True, recovery, steps, key=0))
