"""Auto: greedy coverage of reverse-reachable sets, drawn until more would hardly help. See docs/auto.md."""

from collections.abc import Iterator

import numpy as np

from imbench.algorithms.core import Node, Problem, Trait, algorithm
from imbench.algorithms.core.coverage import greedy_cover
from imbench.algorithms.core.sentinels import grow_with_sentinels
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from imbench.parameters import OpenFraction

FIRST_SETS = 16
# The seeds must meet this many sets, over the tolerance, before a small loss counts as evidence.
EVIDENCE = 25
# The doubling ends once it passes a limit on time, in visits to nodes, or on memory, in stored entries.
VISITS, VISITS_PER_ARC = 2**26, 4
ENTRIES, ENTRIES_PER_NODE = 2**25, 8


@algorithm(
    needs=[Trait.REVERSE_SETS], paper="this project; sentinels after Guo, Wang, Wei, Chen, SIGMOD 2020 (HIST)"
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
    visits = 0  # since the latest sentinel
    while True:
        known, before = len(sentinels), sets.visits
        grow_with_sentinels(problem, sets, max(2 * len(sets), FIRST_SETS), sentinels)
        visits = visits + sets.visits - before if len(sentinels) == known else 0
        rest, last = problem.k - len(sentinels), _at_limit(problem, sets, visits)
        wanted = EVIDENCE / tolerance - sets.stopped
        # The largest counts cap the coverage, so the early rounds need no greedy.
        if not last and 2 * np.partition(sets.counts, -rest)[-rest:].sum() < wanted:
            continue
        cover = greedy_cover(sets, rest, taken=sentinels)
        # If the loss falls as 1/count, the last doubling gained as much as all further ones would.
        earlier = [node for node in earlier if node not in sentinels][:rest]
        loss = cover.covered - np.count_nonzero(sets.met_by(earlier))
        stable = cover.covered >= wanted and loss <= tolerance * cover.covered
        if stable or last:
            break
        earlier = cover.seeds
    problem.details.update(
        reverse_sets=len(sets), sentinels=len(sentinels), stop="stable" if stable else "limit"
    )
    yield from sentinels + cover.seeds


def _at_limit(problem: Problem, sets: ReverseSets, visits: int) -> bool:
    entries = len(sets.members) + 2 * len(sets)  # an offset is as large as two entries
    return (
        visits >= VISITS + VISITS_PER_ARC * problem.graph.arcs
        or entries >= ENTRIES + ENTRIES_PER_NODE * problem.graph.nodes
    )
