import networkx as nx
import numpy as np
import pytest

from imbench.errors import InputError
from imbench.graph.generators import Synthetic
from imbench.graph.loading import describe, load, source_digest


def test_tails_are_heavy_and_clustering_follows_its_setting():
    plain, clustered = (nx.Graph(Synthetic(clustering=c).edges().tolist()) for c in (0, 0.6))
    assert nx.average_clustering(plain) < 0.05 < 0.25 < nx.average_clustering(clustered)
    for graph in (plain, clustered):
        assert nx.is_connected(graph)
        assert max(degree for _, degree in graph.degree) > 15 * 6


@pytest.mark.parametrize(("nodes", "degree", "edges"), [(2, 2, 1), (1000, 5, 2496), (20, 100, 190)])
def test_the_graph_is_simple_and_of_the_size_asked_for(nodes, degree, edges):
    graph = load(f"synthetic:nodes={nodes},degree={degree}")
    assert (graph.nodes, graph.edges, graph.directed) == (nodes, edges, False)
    assert graph.duplicates_merged == graph.self_loops_dropped == 0


def test_the_seed_fixes_the_graph():
    assert np.array_equal(Synthetic(rng_seed=1).edges(), Synthetic(rng_seed=1).edges())
    assert not np.array_equal(Synthetic(rng_seed=1).edges(), Synthetic(rng_seed=2).edges())
    assert (
        source_digest("synthetic")
        == source_digest("synthetic: degree=6.0")
        != source_digest("synthetic:degree=7")
    )


def test_a_directed_graph_has_the_same_edges_and_cycles():
    graph = load("synthetic:nodes=200", directed=True)
    assert graph.edges == load("synthetic:nodes=200").edges
    assert nx.find_cycle(nx.DiGraph(zip(graph.out.rows(), graph.out.neighbours, strict=True)))


def test_it_is_marked_as_synthetic():
    assert describe("synthetic:nodes=50").synthetic
    assert not describe("nethept").synthetic


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("node=5", "did you mean 'nodes'"),
        ("nodes=2.5", "nodes must be a whole number"),
        ("nodes=1", "at least 2"),
        ("degree=nan", "at least 2"),
        ("degree=inf", "the limit is"),
        ("clustering=2", "from 0 to 1"),
        ("nodes=9000000000", "the limit is"),
    ],
)
def test_bad_settings_are_named(settings, message):
    with pytest.raises(InputError, match=message):
        load(f"synthetic:{settings}")
