"""Measure seeds as their problem asks. Python, the command line and experiments all score through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from imbench.arrays import Nodes
from imbench.diffusion.evaluate import Estimate, activation_probabilities, evaluate, spread_by_step
from imbench.diffusion.network import Network
from imbench.problem.campaign import Campaign


@dataclass(frozen=True)
class Measures:
    """The estimate of the spread, and by name whatever else this problem has. All come from the same worlds.

    ``further`` has ``by_step`` with a deadline, ``cost`` with costs, ``by_group`` with groups, and
    ``welfare`` with fairness.
    """

    estimate: Estimate
    further: dict[str, Any]


def measure(
    network: Network, campaign: Campaign, seeds: Sequence[int] | Nodes, runs: int, rng_seed: int, threads: int
) -> Measures:
    """Score ``seeds``, of which the fixed ones must be part."""
    simulation = network, seeds, runs, rng_seed, threads
    found = Measures(evaluate(*simulation, values=campaign.values), {})
    if (by_step := spread_by_step(*simulation, values=campaign.values)) is not None:
        found.further["by_step"] = by_step.tolist()
    if (cost := campaign.cost_of(seeds)) is not None:
        found.further["cost"] = cost
    if campaign.groups:
        totals, reached = (
            campaign.group_totals(),
            campaign.group_totals(activation_probabilities(*simulation)),
        )
        valued = np.flatnonzero(totals)  # a group without value has no share
        shares = reached[valued] / totals[valued]
        found.further["by_group"] = {
            campaign.groups.names[g]: float(u) for g, u in zip(valued, shares, strict=True)
        }
        if campaign.fairness:
            found.further["welfare"] = float((totals[valued] * shares**campaign.fairness).sum())
    return found
