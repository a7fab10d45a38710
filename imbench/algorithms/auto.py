"""Auto: greedy coverage of reverse-reachable sets, drawn until more would hardly help. See docs/auto.md."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from imbench.algorithms.core import EVERY_PART, Node, Problem, Trait, algorithm
from imbench.algorithms.core.campaign_greedy import SetsMet, Welfare, goal_in, greedy_answer, greedy_order
from imbench.algorithms.core.coverage import greedy_cover
from imbench.algorithms.core.sentinels import commonest_hub, grow_with_sentinels
from imbench.arrays import Floats
from imbench.diffusion.reverse import ReverseSets, Sampler, Stream
from imbench.parameters import OpenFraction
from imbench.problem.campaign import Part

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
    """Good seeds quickly: double the reverse-reachable sets until that no longer improves the seeds.

    `tolerance` is the share of spread that may be left to sampling noise. It is estimated, not guaranteed;
    `--certify` proves a bound afterwards.
    """
    fixed = problem.campaign.fixed
    sampler = Sampler(problem.network, problem.threads, _root_weights(problem))
    sets = ReverseSets(
        sampler, Stream(problem.key("auto"), sampler.flags(fixed) if fixed else None, stratified=True)
    )
    solver = (
        _ByCampaign(problem, sets) if problem.campaign.parts & _ByCampaign.PARTS else _ByCount(problem, sets)
    )
    sentinels, earlier = solver.sentinels, list[Node]()
    visits = 0  # since the latest sentinel
    while True:
        known, before = len(sentinels), sets.visits
        grow_with_sentinels(problem, sets, max(2 * len(sets), FIRST_SETS), sentinels, solver.next_sentinel)
        visits = visits + sets.visits - before if len(sentinels) == known else 0
        last, wanted = _at_limit(problem, sets, visits), EVIDENCE / tolerance - sets.stopped
        # The largest counts cap the coverage, so the early rounds need no greedy.
        if not last and wanted > 0 and 2 * solver.most_met() < wanted:
            continue
        # If the loss falls as 1/count, the last doubling gained as much as all further ones would.
        seeds, met, gain, loss = solver.solve([node for node in earlier if node not in sentinels])
        stable = met >= wanted and loss <= tolerance * gain
        if stable or last:
            break
        earlier = seeds
    problem.details.update(
        reverse_sets=len(sets), sentinels=len(sentinels), stop="stable" if stable else "limit"
    )
    yield from sentinels
    yield from solver.final(seeds)


class _ByCount:
    """k seeds that meet the most sets."""

    def __init__(self, problem: Problem, sets: ReverseSets) -> None:
        self.problem, self.sets = problem, sets
        self.sentinels: list[Node] = []
        self.next_sentinel = partial(commonest_hub, problem, sets, self.sentinels)

    def most_met(self) -> int:
        return _most_met_by(self.problem.k - len(self.sentinels), self.sets)

    def solve(self, earlier: list[Node]) -> tuple[list[Node], float, float, float]:
        """The further seeds, the sets that they meet, their gain, and how much less ``earlier`` gain."""
        rest = self.problem.k - len(self.sentinels)
        cover = greedy_cover(self.sets, rest, taken=self.sentinels + self.problem.campaign.barred.tolist())
        loss = cover.covered - int(np.count_nonzero(self.sets.met_by(earlier[:rest])))
        return cover.seeds, cover.covered, cover.covered, loss

    def final(self, seeds: list[Node]) -> Iterator[Node]:
        return iter(seeds)


class _ByCampaign:
    """The same steps, for a budget, a reach or fairness."""

    PARTS = frozenset([Part.BUDGET, Part.REACH, Part.FAIRNESS])

    def __init__(self, problem: Problem, sets: ReverseSets) -> None:
        self.problem, self.sets = problem, sets
        self.sentinels: list[Node] = []

    def next_sentinel(self) -> Node | None:
        """Only a node that greedy would take anyway may be fixed early."""
        seeds = greedy_answer(self.problem, self._objective(), self.sentinels, self.sets)
        return max(seeds, key=lambda node: self.sets.counts[node]) if len(seeds) > 1 else None

    def most_met(self) -> int:
        campaign, nodes = self.problem.campaign, self.problem.graph.nodes
        if campaign.budget is None or campaign.costs is None:
            return len(self.sets) - self.sets.stopped
        return _most_met_by(int(min(campaign.spendable / campaign.costs.min(), nodes)), self.sets)

    def solve(self, earlier: list[Node]) -> tuple[list[Node], float, float, float]:
        objective = self._objective()
        before = objective.value
        seeds = greedy_answer(self.problem, objective, self.sentinels, self.sets)
        met = self.sets.met_by(seeds)
        value = objective.value_of(met)
        # Under a reach, any seeds just about meet the goal, so the earlier ones are judged at equal cost.
        if self.problem.campaign.reach is not None and len(earlier) > len(seeds):
            earlier = earlier[: max(len(seeds), 1)]
        if not seeds:  # the fixed seeds have the reach
            return seeds, len(self.sets) - self.sets.stopped, 0, 0
        return (
            seeds,
            int(np.count_nonzero(met)),
            value - before,
            value - objective.value_of(self.sets.met_by(earlier)),
        )

    def final(self, seeds: list[Node]) -> Iterator[Node]:
        problem, sets = self.problem, self.sets
        if problem.campaign.fairness:
            plain = Welfare(sets, problem, alpha=1)
            best = greedy_answer(problem, plain, self.sentinels, sets)
            given_up = plain.value_of(sets.met_by(best)) - plain.value_of(sets.met_by(seeds))
            total = problem.campaign.values_of(problem.graph.nodes).sum()
            problem.details["estimated_spread_given_up"] = float(max(given_up, 0) * total / len(sets))
        if problem.campaign.reach is None:
            return iter(seeds)
        # Fresh sets decide how many seeds are needed, and may ask for more than this sample did.
        return greedy_order(problem.campaign, self._objective(), self.sentinels, goal_in(problem, sets))

    def _objective(self) -> SetsMet | Welfare:
        alpha = self.problem.campaign.fairness
        return Welfare(self.sets, self.problem, alpha) if alpha else SetsMet(self.sets)


def _most_met_by(seeds: int, sets: ReverseSets) -> int:
    """The sum of that many largest counts. Most counts are 0 in early rounds, which slows a partition."""
    counts = sets.counts[sets.counts > 0]
    return int((counts if len(counts) <= seeds else np.partition(counts, -seeds)[-seeds:]).sum())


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
    return (
        visits >= VISITS + VISITS_PER_ARC * problem.graph.arcs
        or entries >= ENTRIES + ENTRIES_PER_NODE * problem.graph.nodes
    )
