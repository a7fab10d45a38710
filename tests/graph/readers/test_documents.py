"""Matrix Market, GML, GraphML and Pajek, beyond what the round trips write."""

import networkx as nx
import pytest

from imbench.errors import InputError
from tests.graph.listing import arcs, labels, values

BANNER = "%%MatrixMarket matrix coordinate pattern general\n"
GML = 'Creator "me" # note\ngraph [ node [ id 1 label "Zoë &amp; [co]" ] node [ id 2 label "{}" ] {} ]'


def test_matrix_market_with_a_short_banner(read):
    graph = read("%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2")
    assert (graph.nodes, graph.edges, graph.directed) == (4, 2, False)


def test_matrix_market_whose_size_line_was_made_a_comment(read):
    assert read(BANNER + "%4 4 2\n2 1\n3 2").nodes == 4


def test_a_large_metis_graph_whose_first_nodes_are_not_neighbours(read):
    graph = nx.Graph((u, v) for u in range(1, 301) for v in range(u + 300, min(u + 302 + u % 2, 601)))
    text = "".join(" ".join(map(str, graph[u])) + "\n" for u in range(1, 601))
    found = read(f"600 {graph.size()}\n{text}")
    assert set(arcs(found)) == {(str(u), str(v)) for u, v in graph.to_directed().edges}


def test_gml_names_stand_for_ids_unless_they_repeat(read):
    edges = "edge [ source 1 target 2 graphics [ source 9 ] ] edge [ source 1 target 2 ]"
    graph = read(GML.format("Al", edges))
    assert (labels(graph), graph.edges, graph.duplicates_merged) == (["Al", "Zoë & [co]"], 1, 1)
    assert labels(read(GML.format("Al", edges), labels="id")) == ["1", "2"]
    assert labels(read(GML.format("Zoë & [co]", edges))) == ["1", "2"]


def test_graphml_with_made_up_ids_defaults_and_mixed_edges(read):
    text = """
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <graphml><key id="k" for="node" attr.name="name"/>
        <key id="w" for="edge" attr.name="Weight"><default>2</default></key>
        <key id="c" for="edge" attr.name="cost"><default>9</default></key>
        <graph edgedefault="directed">
        <node id="n0"><data key="k">é</data></node><node id="n1"><data key="k">b</data></node><node id="n2"/>
        <edge source="n0" target="n1"><data key="w">5</data></edge>
        <edge source="n1" target="n2" directed="false"/>
        </graph></graphml>""".encode("latin-1")
    assert values(read(text)) == {("é", "b"): 5, ("b", "n2"): 2, ("n2", "b"): 2}
    assert set(values(read(text, value="cost")).values()) == {9}


def test_a_nested_graph_has_its_own_default_direction(read):
    text = """<graphml><graph edgedefault="directed"><node id="a"/><node id="group">
        <graph edgedefault="undirected"><node id="b"/><node id="c"/><edge source="b" target="c"/></graph>
        </node><edge source="a" target="b"/></graph></graphml>"""
    assert arcs(read(text)) == [("a", "b"), ("b", "c"), ("c", "b")]


def test_an_explicit_zero_of_matrix_market_is_no_arc(read):
    graph = read(BANNER.replace("pattern", "real") + "3 3 4\n1 2 0.5\n2 3 0\n3 1 -0.0e+00\n3 2 0.01")
    assert (graph.nodes, values(graph)) == (3, {("1", "2"): 0.5, ("3", "2"): 0.01})
    assert "2 of its entries are zero" in graph.notes[0]


@pytest.mark.parametrize(
    "body",
    [
        "*Arcs\n1 2\n*Edges\n2 3 1 c Red",
        '*arcslist :1 "likes"\n1 2\n2 3\n3 2\n*Partition x\n*Vertices 4\n1',
        "*Matrix\n0 1 0 0\n0 0 1 0\n0 1 0 0\n0 0 0 0",
    ],
)
def test_pajek_sections(read, body):
    graph = read(f"% note\n*Network x\n*Vertices 4\n{body}")
    assert (graph.nodes, arcs(graph)) == (4, [("1", "2"), ("2", "3"), ("3", "2")])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BANNER + "3 3 5\n1 2", "declares 5 edges, but 1 follow"),
        (BANNER + "3 3 1\n1 9", "size is 3, but entries run from 1 to 9"),
        (BANNER + "3 4 1\n1 2", "3 by 4"),
        (BANNER + "1 2\n", "line 2: expected the size line"),
        (BANNER + "3000000000 3000000000 1\n1 2", "declares 3,000,000,000 nodes"),
        ("%%MatrixMarket matrix array real general\n2 2\n1", "size 2 cannot have 1 numbers"),
        ("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 3: an edge ends at '2'"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: the id '1' is used by two"),
        ("graph [\nnode [ id 1 ", "line 2: .* never closed"),
        ("graph [" + " a [" * 10_000, "nested more than"),
        ("<graphml>" + "<a>" * 10_000, "nested more than"),
        ('<graphml><graph>\n<node id="a">', "broken XML"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "entities"),
        ("*Vertices 2000000000\n*Edges\n1 2", "declares 2,000,000,000 nodes"),
        ("*Vertices 2\n*Edges\n1 3", "line 3: '3' is not a vertex"),
    ],
    ids=lambda value: value[-30:],
)
def test_refusals_name_the_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
