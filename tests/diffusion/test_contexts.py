import networkx as nx
import numpy as np
import pytest

from imbench.diffusion.models.sd import auxiliary_network, find_contexts
from imbench.errors import InputError
from imbench.graph import Graph
from tests.toys import diamond, exact_spread, network, random_network, reach, select, worlds


@pytest.mark.parametrize("edges", [0, 20, 60, 150])
def test_contexts_are_the_components_among_the_neighbours(edges):
    plain = nx.gnm_random_graph(30, edges, seed=edges)
    graph = Graph.from_edges(list(plain.edges), directed=False, nodes=range(30))
    contexts = find_contexts(graph)
    for v in plain:
        found = [contexts.members.of(c).tolist() for c in range(*contexts.offsets[v : v + 2])]
        assert found == sorted(map(sorted, nx.connected_components(plain.subgraph(plain[v]))))
    assert (contexts.owners()[contexts.of_arc] == graph.out.neighbours).all()
    assert all(u in contexts.members.of(c) for u, c in zip(graph.out.rows(), contexts.of_arc, strict=True))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_hub_of_degree_200_000(threads):
    leaves = np.arange(1, 200_001)
    edges = np.vstack([np.c_[np.zeros_like(leaves), leaves], leaves.reshape(-1, 2)])
    counts = find_contexts(Graph.from_edges(edges, directed=False), threads).counts
    assert counts[0] == 100_000
    assert (counts[1:] == 1).all()


def test_a_directed_graph_is_refused():
    with pytest.raises(InputError, match="--undirected"):
        network([(0, 1)], model="sd")


@pytest.mark.parametrize("probability", ["wc", "uniform:0.3"])
@pytest.mark.parametrize("rng_seed", range(3))
def test_ic_on_the_auxiliary_graph_is_the_model(probability, rng_seed):
    net = random_network(rng_seed, 6, 7, probability, "sd", directed=False)
    auxiliary = worlds(auxiliary_network(net))
    for seeds in ([0], [2, 5]):
        individuals = sum(p * sum(v < 6 for v in reach(live, seeds)) for p, live in auxiliary)
        assert individuals == pytest.approx(exact_spread(net, seeds))


def test_other_models_have_no_auxiliary_graph():
    with pytest.raises(InputError, match="only the sd model"):
        auxiliary_network(diamond())


@pytest.mark.parametrize("model", ["ic", "sd"])
def test_max_sd_prefers_contexts_to_degree(model):
    clique, star = list(nx.complete_graph(5).edges), [(9, 6), (9, 7), (9, 8)]
    net = network(clique + star, model=model, directed=False)
    assert net.graph.labels_of(select("max_sd", net, 2)) == ["9", "0"]


@pytest.mark.parametrize(("name", "total"), [("nethept", 23_180), ("netphy", 44_320)])
def test_context_counts_of_real_graphs(real, name, total):
    assert find_contexts(real(name)).total == total
