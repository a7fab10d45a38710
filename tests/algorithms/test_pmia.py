"""PMIA against its objective, recomputed from the definition."""

from math import log, prod

import networkx as nx
import pytest

from imbench.algorithms.core import Problem
from imbench.algorithms.pmia import Arborescences
from imbench.diffusion.network import Network
from imbench.graph.loading import load
from tests.toys import arc_list, diamond, network, random_network, select


def defined_value(net, seeds, theta):
    whole = nx.DiGraph((u, v, {"p": p, "weight": -log(p)}) for u, v, p in arc_list(net))
    whole.add_nodes_from(range(net.graph.nodes))
    trees = [nx.DiGraph() for _ in whole]
    for index, seed in enumerate(seeds):
        rest = whole.subgraph(set(whole) - set(seeds[:index]))
        for root, path in nx.single_source_dijkstra_path(rest, seed, cutoff=-log(theta)).items():
            if not set(path[1:]) & set(seeds):
                nx.add_path(trees[root], path)

    def active(tree, v):
        children = tree.predecessors(v) if v in tree else []
        return 1 if v in seeds else 1 - prod(1 - active(tree, u) * whole[u][v]["p"] for u in children)

    return sum(active(tree, root) for root, tree in enumerate(trees))


def picks(net, k, theta=1 / 320):
    trees = Arborescences(Problem(net, k), theta)
    for _ in range(k):
        yield (best := trees.best())
        trees.add(best[0])


def test_diamond():
    assert list(picks(diamond(), 2)) == [(0, pytest.approx(2.25)), (2, pytest.approx(0.8))]


@pytest.mark.parametrize("rng_seed", range(12))
def test_each_pick_has_the_largest_gain_by_the_definition(rng_seed):
    net, seeds = random_network(rng_seed, 10, 24 - 6 * (rng_seed % 2), directed=rng_seed % 2 == 0), []
    theta = [0.003, 0.1, 0.3][rng_seed % 3]
    for seed, gain in picks(net, 7, theta):
        values = {v: defined_value(net, [*seeds, v], theta) for v in range(10) if v not in seeds}
        assert values[seed] == pytest.approx(max(values.values()), abs=1e-7)
        assert gain == pytest.approx(values[seed] - defined_value(net, seeds, theta), abs=1e-7)
        seeds.append(seed)


def test_certain_arcs_are_not_divided_by():
    assert list(picks(network([(0, 2), (1, 2), (2, 3)], "uniform:1"), 4)) == [(0, 3), (1, 1), (2, 0), (3, 0)]


def test_threads_share_the_trees_without_changing_the_seeds():
    net = Network.build(load("synthetic:nodes=3000"))
    assert select("pmia", net, 20, threads=3) == select("pmia", net, 20)
