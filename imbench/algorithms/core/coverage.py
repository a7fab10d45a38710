"""Maximum coverage of reverse-reachable sets: the greedy answer, and upper bounds on the best one."""

from math import e, lgamma
from typing import Annotated, NamedTuple

import numpy as np
from annotated_types import Ge, Lt
from numpy.typing import NDArray

from imbench.algorithms.core._coverage import Coverage
from imbench.algorithms.core.problem import Node
from imbench.arrays import Offsets
from imbench.diffusion.reverse import ReverseSets

Epsilon = Annotated[float, Ge(1e-6), Lt(1)]

GREEDY_RATIO = 1 - 1 / e
# coverage_bound prices at most this many entries, in this many steps.
PRICED_ENTRIES = 2**22
STEPS, FIRST_STEP, MOMENTUM = 30, 0.4, 0.5


class Cover(NamedTuple):
    """Greedy ``seeds`` meet ``covered`` sets, the last adding ``last_gain``. No k nodes pass ``bound``."""

    seeds: list[Node]
    covered: int
    last_gain: int
    bound: int


def log_choose(n: int, k: int) -> float:
    return lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1)


def greedy_cover(sets: ReverseSets, k: int, taken: list[Node] | None = None) -> Cover:
    """Pick k nodes by largest gain, ties to the smallest, leaving out those ``taken``, which are in no set.

    The bound is OPIM-C's: the least, over prefixes, of the coverage plus the k largest remaining gains.
    """
    state = Coverage(sets)
    seeds: list[Node] = []
    covered, bound = 0, state.top_sum(k)
    width = 8 * k
    state.index(width)
    while len(seeds) < k and (gain := state.top):
        if (node := state.pick()) < 0:
            width = min(4 * width, len(sets.counts))
            state.index(width)
            continue
        seeds.append(node)
        covered += gain
        bound = min(bound, covered + state.top_sum(k))
    if len(seeds) < k:
        unused = np.ones(len(sets.counts), np.bool_)
        unused[seeds + (taken or [])] = False
        seeds += map(int, np.flatnonzero(unused)[: k - len(seeds)])
    return Cover(seeds, covered, gain, bound)


def coverage_bound(sets: ReverseSets, k: int) -> float:
    """A number of sets that no k nodes exceed, close to the bound of the linear relaxation.

    Give each set a price y in [0, 1], and each node the sum of its sets' prices. Any k nodes meet at most
    Σ(1 - y) sets plus the k largest sums. Subgradient steps lower that, and every step gives a valid bound.
    """
    cover = greedy_cover(sets, k)
    if cover.bound == cover.covered:
        return cover.bound
    # Only the sums that can be among the k largest are computed. Elsewhere the sum at y = 1 stands in.
    state = Coverage(sets)
    entries = np.cumsum(np.sort(sets.counts[sets.counts > 0.8 * cover.last_gain])[::-1])
    nodes = state.index(max(int(np.searchsorted(entries, PRICED_ENTRIES)), k))
    others = np.sort(np.append(np.delete(sets.counts, nodes), np.zeros(k)))[-k:]
    starts, holders = np.asarray(state.starts), np.asarray(state.holders)
    lengths, priced = np.diff(starts), np.bincount(holders) > 0
    holders = (np.cumsum(priced) - 1)[holders]

    def times_met(chosen: NDArray[np.bool_]) -> Offsets:
        return np.bincount(holders[np.repeat(chosen, lengths)], minlength=len(prices))

    prices = np.ones(np.count_nonzero(priced))
    prices -= np.minimum(times_met(np.isin(nodes, cover.seeds)) / 2, 1)
    direction, best = np.zeros_like(prices), float(cover.bound)
    for step in range(STEPS):
        sums = np.append(np.add.reduceat(prices[holders], starts[:-1]), others)
        top = np.zeros(len(sums), np.bool_)
        top[np.argpartition(sums, -k)[-k:]] = True
        best = min(best, float(len(prices) - prices.sum() + sums[top].sum()))
        direction = MOMENTUM * direction + (1 - MOMENTUM) * (1 - times_met(top[: len(nodes)]))
        prices = np.clip(prices + FIRST_STEP * (1 - step / STEPS) ** 2 * direction, 0, 1)
    return best
