"""Auto: choose an engine for the network, and sample until more would hardly help. See docs/auto.md."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

import numpy as np

from imbench.algorithms.core import EVERY_PART, Node, Problem, Trait, algorithm
from imbench.algorithms.core.auto.components import by_components, suitable_edges
from imbench.algorithms.core.auto.race import by_race, race_suits
from imbench.algorithms.core.auto.shortcut import simulate_seeds_first
from imbench.algorithms.core.auto.snapshots import by_snapshots, snapshots_suit
from imbench.algorithms.core.auto.solvers import ByCampaign, ByCount
from imbench.algorithms.core.sentinels import grow_with_sentinels
from imbench.arrays import Floats
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from imbench.parameters import OpenFraction

FIRST_SETS = 16
# The seeds must meet this many sets, over the tolerance, before a small loss counts as evidence.
EVIDENCE = 25
# The doubling ends once it passes a limit on time, in visits to nodes, or on memory, in stored entries.
VISITS, VISITS_PER_ARC = 2**26, 4
ENTRIES, ENTRIES_PER_NODE = 2**25, 8


@algorithm(
    needs=[Trait.REVERSE_SETS],
    honours=EVERY_PART,
    paper="this project; sentinels after Guo, Wang, Wei, Chen, SIGMOD 2020 (HIST)",
)
def auto(problem: Problem, tolerance: OpenFraction = 0.005) -> Iterator[Node]:
    """Good seeds quickly: pick the engine that suits the network, and sample until the seeds stop improving.

    `tolerance` is the share of spread that may be left to sampling noise. It is estimated, not proved;
    `--certify` proves a bound afterwards.
    """
    problem.details.update(reverse_sets=0, sentinels=0)
    if edges := suitable_edges(problem):
        yield from by_components(problem, edges, tolerance)
        return
    fixed, sampler = problem.campaign.fixed, Sampler(problem.network, problem.threads, _root_weights(problem))
    stream = Stream(problem.key("auto"), sampler.flags(fixed) if fixed else None, stratified=True)
    sets = ReverseSets(sampler, stream)
    if problem.campaign.parts & ByCampaign.PARTS:
        yield from _by_reverse_sets(ByCampaign(problem, sets), tolerance)
    elif problem.k == 1 and race_suits(problem, sets, tolerance, partial(_at_limit, problem, sets)):
        yield by_race(problem, sets, tolerance)
    else:
        yield from _by_reverse_sets(ByCount(problem, sets), tolerance)


def _by_reverse_sets(solver: ByCount | ByCampaign, tolerance: float) -> Iterator[Node]:
    """Double the sets until that no longer improves the seeds, or until snapshots prove the better engine."""
    problem, sets, sentinels = solver.problem, solver.sets, solver.sentinels
    earlier, visits = list[Node](), 0  # the visits since the latest sentinel
    while True:
        known, before, count = len(sentinels), sets.visits, max(2 * len(sets), FIRST_SETS)
        simulate_seeds_first(problem, sets, sentinels, count)
        grow_with_sentinels(problem, sets, count, sentinels, solver.next_sentinel)
        visits = visits + sets.visits - before if len(sentinels) == known else 0
        last = _at_limit(problem, sets, visits)
        # The sets, and the largest counts, cap the coverage. So the early rounds need no greedy.
        least = solver.least_doubt * EVIDENCE / tolerance
        if not last and (2 * len(sets) < least or 2 * solver.most_met() + sets.stopped < least):
            continue
        # If the loss falls as 1/count, the last doubling gained as much as all further ones would.
        found = solver.solve([node for node in earlier if node not in sentinels])
        # What the sentinels reach counts only up to what the other seeds add, lest a giant hide those.
        hidden = min(sets.stopped / found.met, 1) if sentinels and found.met else 0
        allowed = tolerance * found.gain * (1 + hidden)
        stable = found.met + sets.stopped >= found.doubt * EVIDENCE / tolerance and found.loss <= allowed
        problem.details.update(reverse_sets=len(sets), sentinels=len(sentinels))
        too_slow = last or (earlier and visits * found.loss > _most_visits(problem) * allowed)
        if too_slow and not stable and snapshots_suit(problem, sets, tolerance):
            return by_snapshots(problem, tolerance)
        if stable or last:
            problem.details.update(engine="reverse sets", stop="stable" if stable else "limit")
            return chain(sentinels, solver.final(found.seeds))
        earlier = found.seeds


def _root_weights(problem: Problem) -> Floats | None:
    """By value. For fairness, the groups share half of the roots equally, so that small ones get enough."""
    campaign = problem.campaign
    if not (campaign.fairness and campaign.groups):
        return campaign.values
    totals = campaign.group_totals()
    per_value = 1 / totals.sum() + np.divide(
        1 / np.count_nonzero(totals), totals, where=totals > 0, out=0 * totals
    )
    return campaign.values_of(problem.graph.nodes) * per_value[campaign.groups.of_node]


def _at_limit(problem: Problem, sets: ReverseSets, visits: int) -> bool:
    entries = len(sets.members) + 2 * len(sets)  # an offset is as large as two entries
    return visits >= _most_visits(problem) or entries >= ENTRIES + ENTRIES_PER_NODE * problem.graph.nodes


def _most_visits(problem: Problem) -> int:
    return VISITS + VISITS_PER_ARC * problem.graph.arcs
