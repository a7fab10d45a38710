"""IRIE against worked values and a dense implementation."""

import numpy as np
import pytest

from imbench.algorithms.core import Problem
from imbench.algorithms.irie import InfluenceRanks
from tests.toys import arc_list, diamond, exact_spread, network, random_network, select


def dense_irie(net, k, alpha=0.7, theta=1 / 320):
    n, seeds = net.graph.nodes, []
    matrix, active, ranks = np.zeros((n, n)), np.zeros(n), np.ones(n)
    for u, v, p in arc_list(net):
        matrix[u, v] = p
    for index in range(k):
        for _ in range(5 if index else 20):
            previous, ranks = ranks, (1 - active) * (1 + alpha * matrix @ ranks)
            if abs(ranks - previous).max() <= 1e-4:
                break
        seed = max((v for v in range(n) if v not in seeds), key=lambda v: ranks[v].round(10))
        best = np.eye(n)[seed]
        for _ in range(n):
            best = np.maximum(best, (best[:, None] * matrix).max(axis=0))
            best[seeds] = 0
        active = np.minimum(active + best * (best >= theta * (1 - 1e-12)), 1)
        ranks *= 1 - active
        seeds.append(seed)
    return seeds


def test_diamond():
    ranking = InfluenceRanks(Problem(diamond(), 2), 0.7, 1 / 320)
    for seed, rank in [(0, 1.9205), (3, 0.75)]:
        ranking.iterate(20)
        assert (ranking.best(), ranking.ranks[seed]) == (seed, pytest.approx(rank))
        ranking.add(seed)


def test_undamped_ranks_on_an_out_tree_are_the_spreads():
    tree = network([(0, 1, 0.5), (0, 2, 0.3), (1, 3, 0.9), (1, 4, 0.2), (3, 5, 0.6)])
    ranking = InfluenceRanks(Problem(tree, 1), 1, 1 / 320)
    ranking.iterate(20)
    assert ranking.ranks == pytest.approx([exact_spread(tree, [v]) for v in range(6)])


@pytest.mark.parametrize("probability", ["file", "wc", "uniform:0.2"])
def test_seeds_are_those_of_a_dense_implementation(probability):
    for rng_seed in range(8):
        net = random_network(rng_seed, 30, 70, probability, directed=rng_seed % 2 == 0)
        assert select("irie", net, 10) == dense_irie(net, 10)


@pytest.mark.filterwarnings("error")
def test_diverging_ranks_do_not_overflow():
    cliques = [(u, v) for nodes in (range(10), range(10, 50)) for u in nodes for v in nodes]
    assert select("irie", network(cliques, "uniform:1"), 1, first_sweeps=1000) == [10]
