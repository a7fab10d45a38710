"""Auto: greedy coverage of reverse-reachable sets, drawn until more would hardly help. See docs/auto.md."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm
from imbench.algorithms.core.coverage import greedy_cover
from imbench.algorithms.core.parameters import OpenFraction
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream

FIRST_SETS = 64
# The seeds must meet this many sets, over the tolerance, before a small loss counts as evidence.
EVIDENCE = 25
# The limits on time, in visits to nodes, and on memory, in stored entries. Both grow with the graph.
VISITS, VISITS_PER_ARC = 2**26, 32
ENTRIES, ENTRIES_PER_NODE = 2**26, 16
# A node becomes a sentinel if its sets hold this share of all entries, once there are HEAVY_ENTRIES.
HEAVY_SHARE, HEAVY_ENTRIES = 1 / 3, 2**22
# After this many sets, a search far larger than any that missed the sentinels is taken to meet them.
CAP_EVIDENCE = 2048


@algorithm(
    models=[IC, LT, SD], paper="this project; sentinels after Guo, Wang, Wei, Chen, SIGMOD 2020 (HIST)"
)
def auto(problem: Problem, tolerance: OpenFraction = 0.005) -> Iterator[Node]:
    """Good seeds quickly: double the reverse-reachable sets until that no longer improves the seeds.

    `tolerance` is the share of spread that may be left to sampling noise. It is estimated, not guaranteed;
    `--certify` proves a bound afterwards.
    """
    sampler = Sampler(problem.network, problem.threads)
    sets = ReverseSets(sampler, Stream(problem.key("auto"), stratified=True))
    sentinels: list[Node] = []
    earlier: list[Node] = []
    count = FIRST_SETS
    while True:
        sets.grow(count)
        while len(sentinels) < problem.k - 1 and _add_sentinel(problem, sets, sentinels):
            earlier = []
        rest = problem.k - len(sentinels)
        count = min(2 * len(sets), _affordable(problem, sets))
        last = count < 1.2 * len(sets)
        # The k largest counts cap the coverage, so the early rounds need no greedy.
        if not last and 2 * np.partition(sets.counts, -rest)[-rest:].sum() < EVIDENCE / tolerance:
            continue
        cover = greedy_cover(sets, rest, taken=sentinels)
        # What the last doubling gained estimates what all further ones would, as the loss falls as 1/count.
        loss = 1 - np.count_nonzero(sets.met_by(earlier)) / max(cover.covered, 1)
        stable = loss <= tolerance and cover.covered >= EVIDENCE / tolerance
        if stable or last:
            break
        earlier = cover.seeds
    problem.details.update(
        reverse_sets=len(sets), sentinels=len(sentinels), stop="stable" if stable else "limit"
    )
    yield from sentinels + cover.seeds


def _affordable(problem: Problem, sets: ReverseSets) -> int:
    """The number of sets at which the first of the two limits is reached."""
    visits = VISITS + VISITS_PER_ARC * problem.graph.arcs
    entries = ENTRIES + ENTRIES_PER_NODE * problem.graph.nodes
    by_time = len(sets) + (visits - sets.visits) / sets.visits_per_set
    return int(min(by_time, entries / (len(sets.members) / len(sets) + 2)))  # an offset is two entries


def _add_sentinel(problem: Problem, sets: ReverseSets, sentinels: list[Node]) -> bool:
    """Fix the best node as a seed if its sets are a burden, so that later searches can stop at it."""
    if sentinels and len(sets) >= CAP_EVIDENCE:
        sets.stream = replace(sets.stream, cap=2 * int(sets.sizes.max()))
    if len(sets.members) < HEAVY_ENTRIES:
        return False
    # A few huge sets cannot tell their common nodes apart; a hub is the likeliest to be in the next ones too.
    close = np.flatnonzero(sets.counts >= max(sets.counts.max() - 2, 1))
    node = int(close[problem.graph.out.degrees[close].argmax()])
    met = sets.met_by([node])
    if sets.sizes[met].sum() < HEAVY_SHARE * len(sets.members):
        return False
    sentinels.append(node)
    sets.stop(met)
    sets.stream = replace(sets.stream, sentinels=sets.sampler.flags(sentinels))
    return True
