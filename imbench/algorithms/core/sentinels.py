"""Sentinels keep reverse-reachable sets small where cascades are huge (after HIST; Guo et al., SIGMOD 2020).

A *sentinel* is a node that lies in the bulk of the sets. It is made a seed early, and later searches stop
when they meet it.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from imbench.algorithms.core.problem import Node, Problem
from imbench.diffusion.reverse import ReverseSets

# The best node becomes a sentinel if there are this many entries, and its sets hold this share of them.
HEAVY_ENTRIES, HEAVY_SHARE = 2**22, 1 / 3
# After this many sets, a search of twice the size of any that missed the sentinels is taken to meet them.
CAP_EVIDENCE, SMALLEST_CAP = 2048, 128


def grow_with_sentinels(
    problem: Problem,
    sets: ReverseSets,
    count: int,
    sentinels: list[Node],
    propose: Callable[[], Node | None] | None = None,
) -> None:
    """Grow ``sets`` to ``count``, adding to ``sentinels`` on the way.

    ``propose`` names the node that would be the next sentinel, if any may be; by default ``commonest_hub``.
    """
    fixed = list(problem.campaign.fixed)
    propose = propose or partial(commonest_hub, problem, sets, sentinels)
    while len(sets) < count:
        sets.grow(min(max(4 * len(sets), 16), count))
        while len(sets.members) >= HEAVY_ENTRIES and (node := propose()) is not None:
            met = sets.met_by([node])
            if sets.sizes[met].sum() < HEAVY_SHARE * len(sets.members):
                break
            sets.stop(met)
            sentinels.append(node)
            sets.stream = replace(sets.stream, sentinels=sets.sampler.flags(fixed + sentinels))
        if sentinels and len(sets) >= CAP_EVIDENCE:
            sets.stream = replace(sets.stream, cap=max(2 * int(sets.sizes.max()), SMALLEST_CAP))


def commonest_hub(problem: Problem, sets: ReverseSets, sentinels: list[Node]) -> Node | None:
    """The allowed node that lies in the most sets, unless only one seed is left to choose."""
    counts = sets.counts * problem.campaign.candidates(problem.graph.nodes)
    if len(sentinels) >= problem.k - 1 or not counts.any():
        return None
    # A few huge sets cannot tell their common nodes apart; a hub is the likeliest to be in the next ones too.
    close = np.flatnonzero(counts >= max(counts.max() - 2, 1))
    return int(close[problem.graph.out.degrees[close].argmax()])
