"""``auto`` on a campaign, against ``auto`` on the plain problem with as many seeds.

Values are exponential, costs are from 0.5 to 1.5, the fixed seeds are the 10 largest degrees, and the
excluded nodes are the next 10 with a random tenth of all. Each trial has another rng seed.
"""

from collections.abc import Iterator
from functools import partial
from itertools import count
from time import process_time

import numpy as np

from imbench.algorithms.auto import auto
from imbench.algorithms.core import Problem
from imbench.diffusion.network import Network
from imbench.problem.campaign import Campaign
from imbench.rng import generator
from scripts.bench.harness import Bench, K, Row, Trial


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


def one_round(network: Network, campaign: Campaign, rng_seeds: Iterator[int]) -> tuple[Trial, Trial]:
    k = K if campaign.budget is None else int(campaign.candidates(network.graph.nodes).sum())
    rng_seed, start = next(rng_seeds), process_time()
    chosen = auto.select(Problem(network, k, rng_seed, campaign=campaign))
    between = process_time()
    auto.select(Problem(network, len(campaign.new_seeds(chosen.seeds)), rng_seed))
    return Trial(between - start), Trial(process_time() - between)


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        cases = [("wc", *each) for each in campaigns(Network.build(graph)).items()]
        for probability, work, campaign in [*cases, ("uniform:0.1", *cases[-1][1:])]:
            [rounds] = bench.race(partial(one_round, Network.build(graph, probability), campaign, count()))
            ours, plain = zip(*rounds, strict=True)
            yield Row(f"auto with {work}, {probability}", name, "auto without", ours, plain, 0.5)
