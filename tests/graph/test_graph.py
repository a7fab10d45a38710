import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array

from imbench.errors import InputError
from imbench.graph import Adjacency, Graph, _csr
from imbench.graph.labels import pack_labels, unpack_labels
from imbench.graph.summary import summarise
from tests.graph.listing import arcs, labels, values

pairs = st.lists(st.tuples(st.integers(-3, 30), st.integers(-3, 30)), max_size=200)


@given(pairs, st.booleans(), st.booleans())
def test_agrees_with_plain_sets(rows, directed, as_array):
    edges = np.array(rows, np.int64).reshape(-1, 2) if as_array else rows
    graph = Graph.from_edges(edges, directed=directed, nodes=[5, 99])
    proper = [(u, v) for u, v in rows if u != v]
    expected = sorted({*proper, *([] if directed else [(v, u) for u, v in proper])})
    assert labels(graph) == [str(node) for node in sorted({5, 99}.union(*rows))]
    assert arcs(graph) == [(str(u), str(v)) for u, v in expected]
    assert arcs(graph.reversed()) == [(str(v), str(u)) for v, u in sorted((v, u) for u, v in expected)]
    assert graph.self_loops_dropped == len(rows) - len(proper)
    assert graph.duplicates_merged == len(proper) - graph.edges
    assert graph.max_degree == max(dict(nx.Graph(proper).degree).values(), default=0)
    ids = graph.in_arc_ids()
    assert np.array_equal(graph.out.rows()[ids], graph.into.neighbours)
    assert np.array_equal(graph.out.neighbours[ids], graph.into.rows())


@given(pairs, st.booleans())
def test_the_summary_agrees_with_networkx(rows, directed):
    graph = Graph.from_edges(rows, directed=directed, nodes=[99])
    facts, sizes = summarise(graph), [1, *map(len, nx.connected_components(nx.Graph(rows)))]
    assert (facts["components"], facts["largest_component"], facts["isolated_nodes"]) == (
        len(sizes),
        max(sizes),
        sizes.count(1),
    )
    assert facts["first_edges"] == [[u, v] for u, v in arcs(graph) if directed or int(u) < int(v)][:5]


def test_a_graph_of_several_blocks_matches_scipy():
    rows = np.random.default_rng(0).integers(40_000, size=(100_000, 2))
    rows = rows[rows[:, 0] != rows[:, 1]]
    graph = Graph.from_edges(rows, directed=False, nodes=range(40_000))
    matrix = csr_array((np.ones(len(rows)), tuple(rows.T)), shape=(40_000, 40_000))
    both = (matrix + matrix.T).sorted_indices()
    assert np.array_equal(graph.out.offsets, both.indptr)
    assert np.array_equal(graph.out.neighbours, both.indices)


def test_rows_are_written_past_two_billion_arcs():
    far = 2**31 + 5
    try:
        rows = np.empty(far + 4, np.int32)  # only its last page is touched
    except MemoryError:
        pytest.skip("needs 8 GB of address space")
    upper = Graph.from_edges([(0, 1), (1, 2)]).out
    _csr.Transposer(*upper, far + np.array([0, 1, 3, 4])).write_sources(rows, True, 0, 3)
    assert rows[far:].tolist() == [1, 0, 2, 1]


def test_fingerprint_covers_labels_direction_and_isolated_nodes_but_not_row_order():
    both = [(0, 1), (1, 0)]
    graphs = [
        Graph.from_edges(both),
        Graph.from_edges(both, directed=False),
        Graph.from_edges(both, nodes=[2]),
        Graph.from_edges([(0, 2), (2, 0)]),
        Graph.from_edges([("ab", "c"), ("c", "ab")]),
        Graph.from_edges([("a", "bc"), ("bc", "a")]),
        Graph.from_edges([(0, 1)]),
        Graph.from_edges([(0, 1)]).reversed(),
    ]
    assert len({graph.fingerprint for graph in graphs}) == len(graphs)
    assert Graph.from_edges([("1", "0"), ("0", "1"), (0, 1)]).fingerprint == graphs[0].fingerprint


def test_arrays_are_read_only():
    graph = Graph.from_edges([("a", "b")])
    assert not any(array.flags.writeable for array in (*graph.out, *graph.into, graph.labels))


def test_construction_reads_no_arc():
    """Ten billion arcs that take no memory: any pass over them would not end."""
    many = 10**10
    out = Adjacency(np.array([0, many, many]), np.broadcast_to(np.int32(1), many))
    graph = Graph(out, np.arange(2), False, known_fingerprint="known")
    assert (graph.edges, graph.max_degree, graph.reversed().fingerprint) == (many // 2, many, "known")


@pytest.mark.parametrize("names", [["7", "10"], ["007", "7"], ["", "é x"]])
def test_labels_are_found_and_stored_as_text(names):
    graph = Graph.from_edges([names[::-1]])
    assert graph.nodes_of(names).tolist() == [0, 1]
    assert unpack_labels(pack_labels(graph.labels)).tolist() == graph.labels.tolist()
    for unknown in ["07", "8", "99", "7.0", "9" * 30]:
        with pytest.raises(InputError, match=f"no node '{unknown}'"):
            graph.nodes_of([unknown])


def test_repeated_weights_add_and_repeated_probabilities_do_not():
    graph = Graph.from_edges([(0, 1), (0, 1), (1, 1)], values=[0.25, 0.25, 1])
    assert values(graph, "weight") == {("0", "1"): 0.5}
    assert values(graph, "probability") == {("0", "1"): 0.25}


def test_each_direction_of_an_edge_keeps_its_own_value():
    graph = Graph.from_edges([(0, 1), (1, 0), (2, 1)], directed=False, values=[3, 4, 5])
    assert values(graph) == {("0", "1"): 3, ("1", "0"): 4, ("1", "2"): 5, ("2", "1"): 5}


@pytest.mark.parametrize("directed", [True, False])
def test_values_follow_reversed_arcs_and_survive_pickling(directed):
    graph = Graph.from_edges([(0, 2), (2, 0), (1, 0), (2, 1)], directed=directed, values=[1, 2, 3, 4])
    turned = pickle.loads(pickle.dumps(graph.reversed()))
    assert values(turned) == {(v, u): value for (u, v), value in values(graph).items()}


def test_from_networkx():
    source = nx.MultiGraph()
    source.add_weighted_edges_from([((0, 1), "b", 2), ((0, 1), "b", 3)])
    source.add_node("alone")
    graph = Graph.from_networkx(source)
    assert (labels(graph), graph.directed) == (["(0, 1)", "alone", "b"], False)
    assert list(values(graph).values()) == [5, 5]


def test_from_scipy_keeps_empty_rows_and_drops_stored_zeros():
    graph = Graph.from_scipy(csr_array(([0.5, 0.0], ([2, 0], [1, 1])), shape=(4, 4)))
    assert (graph.nodes, values(graph)) == (4, {("2", "1"): 0.5})


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Graph.from_edges([(0, 1, 0.5)]), "not a .source, target. pair"),
        (lambda: Graph.from_edges([(0, 1)], values=[1, 2]), "1 edges but 2 values"),
        (lambda: Graph.from_edges([("a\0", "b")]), "NUL"),
        (lambda: Graph.from_edges([(0, 1)]).arc_values("weight"), "no third column"),
        (lambda: Graph.from_edges([(0, 1)], values=[-1]).arc_values("weight"), r"edge \(0, 1\): -1 is not"),
        (lambda: Graph.from_edges([(0, 1)], values=["x"]).arc_values("weight"), "must be numbers"),
        (lambda: Graph.from_networkx(nx.Graph([(1, "1")])), "print alike"),
        (lambda: Graph.from_scipy(np.ones((2, 3))), "square"),
    ],
)
def test_refusals(build, message):
    with pytest.raises(InputError, match=message):
        build()
