import networkx as nx
import pytest

from imbench.algorithms import central
from tests.toys import network, select


def by_all_distances(plain):
    n = len(plain)
    distances = dict(nx.all_pairs_shortest_path_length(plain))
    return sorted(plain, key=lambda u: (sum(distances[u].get(v, n) for v in plain), u))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("edges", [0, 100, 200, 300, 700])
def test_pruning_keeps_the_exact_order(directed, edges):
    plain = nx.gnm_random_graph(200, edges, seed=edges, directed=directed)
    net = network(list(plain.edges), directed=directed, nodes=plain)
    expected = by_all_distances(plain)
    for k, threads in [(1, 1), (7, 1), (7, 3), (60, 1), (200, 1)]:
        assert select("central", net, k, threads=threads) == expected[:k]


@pytest.mark.parametrize("model", ["ic", "lt", "sd"])
def test_the_middle_of_a_path_beats_the_hub_of_a_smaller_component(model):
    path, star = list(nx.path_graph(7).edges), [(7, leaf) for leaf in range(8, 12)]
    assert select("central", network(path + star, model=model, directed=False), 3) == [3, 2, 4]


def test_ties_do_not_each_cost_a_full_search(monkeypatch):
    star = network([(0, leaf) for leaf in range(1, 10_000)], directed=False)
    searches, create = [], central.PrunedSearch
    monkeypatch.setattr(
        central, "PrunedSearch", lambda *given: searches.append(create(*given)) or searches[-1]
    )
    assert select("central", star, 3) == [0, 1, 2]
    # The first 64 sources search in full. Each later leaf follows its one arc, where a tie is settled.
    [search] = searches
    assert star.graph.arcs / 2 < search.arcs_followed < 3 * star.graph.arcs
