"""Sentinels keep reverse-reachable sets small where cascades are huge (after HIST; Guo et al., SIGMOD 2020).

A node that lies in the bulk of the sets is fixed as a seed early, and later searches stop when they meet it.
"""

from dataclasses import replace

import numpy as np

from imbench.algorithms.core.problem import Node, Problem
from imbench.diffusion.reverse import ReverseSets

# The best node becomes a sentinel if there are this many entries, and its sets hold this share of them.
HEAVY_ENTRIES, HEAVY_SHARE = 2**22, 1 / 3
# After this many sets, a search of twice the size of any that missed the sentinels is taken to meet them.
CAP_EVIDENCE, SMALLEST_CAP = 2048, 128


def grow_with_sentinels(problem: Problem, sets: ReverseSets, count: int, sentinels: list[Node]) -> None:
    """Grow ``sets`` to ``count``, adding to ``sentinels`` on the way. At least one seed is left to choose."""
    while len(sets) < count:
        sets.grow(min(max(4 * len(sets), 16), count))
        while len(sentinels) < problem.k - 1 and (node := _take_heavy_node(problem, sets)) is not None:
            sentinels.append(node)
            sets.stream = replace(sets.stream, sentinels=sets.sampler.flags(sentinels))
        if sentinels and len(sets) >= CAP_EVIDENCE:
            sets.stream = replace(sets.stream, cap=max(2 * int(sets.sizes.max()), SMALLEST_CAP))


def _take_heavy_node(problem: Problem, sets: ReverseSets) -> Node | None:
    """Return the best node and empty its sets, if they are a burden."""
    if len(sets.members) < HEAVY_ENTRIES:
        return None
    # A few huge sets cannot tell their common nodes apart; a hub is the likeliest to be in the next ones too.
    close = np.flatnonzero(sets.counts >= max(sets.counts.max() - 2, 1))
    node = int(close[problem.graph.out.degrees[close].argmax()])
    met = sets.met_by([node])
    if sets.sizes[met].sum() < HEAVY_SHARE * len(sets.members):
        return None
    sets.stop(met)
    return node
