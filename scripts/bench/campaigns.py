"""``auto`` on a campaign, against ``auto`` on the plain problem with as many seeds.

Values are exponential, costs are from 0.5 to 1.5, the fixed seeds are the 10 largest degrees, and the
excluded nodes are the next 10 with a random tenth of all. ``auto`` stops at random, so each side gets the
mean of five runs.
"""

from collections.abc import Iterator
from statistics import mean

import numpy as np

from imbench.algorithms.auto import auto
from imbench.algorithms.core import Problem
from imbench.diffusion.network import Network
from imbench.problem.campaign import Campaign
from imbench.rng import generator
from scripts.bench.harness import Bench, K, Row, Trial

RNG_SEEDS = range(5)


def campaigns(network: Network) -> dict[str, Campaign]:
    nodes, rng = network.graph.nodes, generator(0, "campaigns")
    values, costs = rng.exponential(size=nodes), rng.uniform(0.5, 1.5, nodes)
    by_degree = np.argsort(-network.graph.out.degrees, kind="stable").tolist()
    fixed, excluded = (
        by_degree[:10],
        by_degree[10:20] + rng.choice(by_degree[20:], nodes // 10, False).tolist(),
    )
    return {
        "node values": Campaign(values),
        "a budget": Campaign(costs=costs, budget=0.7 * K),
        "fixed seeds": Campaign(fixed=fixed),
        "excluded nodes": Campaign(excluded=excluded),
        "all four": Campaign(values, costs, 0.7 * K, fixed=fixed, excluded=excluded),
    }


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        network = Network.build(graph)
        for work, campaign in campaigns(network).items():
            k = K if campaign.budget is None else int(campaign.candidates(graph.nodes).sum())
            ours, plain = [], []
            for rng_seed in RNG_SEEDS:
                chosen = auto.select(Problem(network, k, rng_seed, campaign=campaign))
                ours.append(chosen.seconds)
                plain.append(
                    auto.select(Problem(network, len(campaign.new_seeds(chosen.seeds)), rng_seed)).seconds
                )
            yield Row(f"auto with {work}", name, "auto without", Trial(mean(ours)), Trial(mean(plain)), 0.5)
