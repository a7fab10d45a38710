"""A certificate for any seed set: a lower bound on its spread over the optimum. See docs/auto.md.

Pilot runs fix the sample sizes, and the two bounds are then each computed once, on fresh reverse-reachable
sets. Nothing stops on a result that it has seen, so the stated confidence holds as it stands.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from imbench.algorithms.core.coverage import coverage_bound
from imbench.arrays import Nodes
from imbench.diffusion.network import Network
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from imbench.errors import InputError
from imbench.rng import stream_key

# Each bound draws until the seeds are expected to meet HITS sets, or until its searches visit VISITS nodes.
HITS, VISITS = 100_000, 2**25
PILOT_SHARE = 1 / 64
FEWEST_SETS = 64


@dataclass(frozen=True)
class Certificate:
    """With probability ``confidence``, both bounds hold. The optimum is over seed sets of the same size."""

    spread_lower_bound: float
    optimum_upper_bound: float
    confidence: float

    @property
    def ratio_lower_bound(self) -> float:
        return min(self.spread_lower_bound / self.optimum_upper_bound, 1.0)


def certify(
    network: Network,
    seeds: Nodes | Sequence[int],
    *,
    confidence: float = 0.99,
    rng_seed: int = 0,
    threads: int = 1,
) -> Certificate:
    """Bound the spread of ``seeds`` from below, and that of any as many nodes from above."""
    if not 0 < confidence < 1:
        raise InputError(f"the confidence must be above 0 and below 1, not {confidence}")
    nodes, n = np.unique(seeds), network.graph.nodes
    if not nodes.size:
        raise InputError("a certificate needs at least one seed")
    if nodes[0] < 0 or nodes[-1] >= n:
        raise InputError(f"seeds must be node numbers from 0 to {n - 1}")
    k, risk = len(nodes), (1 - confidence) / 2
    sampler = Sampler(network, threads)
    flags = sampler.flags(nodes)

    def key(purpose: str) -> int:
        return stream_key(rng_seed, "certificate", purpose)

    pilot = _pilot(sampler, Stream(key("spread pilot"), flags))
    wanted = HITS * len(pilot) / max(pilot.stopped, 1)
    count = _affordable(wanted, pilot)
    met = sampler.count_stopped(Stream(key("spread"), flags), count, pilot.visits_per_set)
    spread = n * chance_at_least(met, count, risk)

    # Counting a set as met can only raise the bound, and huge sets are met anyway: cut those searches short.
    cap = max(2 * int(pilot.sizes.max()), 64)
    count = _affordable(wanted, _pilot(sampler, Stream(key("optimum pilot"), cap=cap)))
    sets = ReverseSets(sampler, Stream(key("optimum"), cap=cap)).grow(count)
    most = min(sets.stopped + ceil(coverage_bound(sets, k)), count)
    optimum = n * (1 - chance_at_least(count - most, count, risk))
    return Certificate(max(spread, float(k)), max(optimum, float(k)), confidence)


def chance_at_least(hits: int, trials: int, risk: float) -> float:
    """A lower bound on a binomial's chance that fails with probability at most ``risk``.

    This is the exact bound of Clopper and Pearson (Biometrika 1934).

    >>> round(chance_at_least(1000, 1000, 0.01), 4)
    0.9954
    """
    from scipy.special import betaincinv  # only now, so that it adds nothing to a selection's peak memory

    return float(betaincinv(hits, trials - hits + 1, risk)) if hits else 0.0


def _pilot(sampler: Sampler, stream: Stream) -> ReverseSets:
    sets = ReverseSets(sampler, stream).grow(16)
    while sets.visits < PILOT_SHARE * VISITS and sets.stopped < PILOT_SHARE * HITS:
        sets.grow(2 * len(sets))
    return sets


def _affordable(wanted: float, pilot: ReverseSets) -> int:
    return max(int(min(wanted, VISITS / pilot.visits_per_set)), FEWEST_SETS)
