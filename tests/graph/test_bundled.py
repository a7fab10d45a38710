"""The networks that NetworkX ships: catalog entries that need no download."""

from dataclasses import replace

import networkx as nx
import pytest

import imbench
from imbench.graph import catalog
from imbench.graph.loading import fetch, load

ORIGINALS = {
    "les-miserables": nx.les_miserables_graph,
    "karate": nx.karate_club_graph,
    "florentine-families": nx.florentine_families_graph,
    "davis-southern-women": nx.davis_southern_women_graph,
}


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.delenv("IMBENCH_DATA", raising=False)
    monkeypatch.setenv("IMBENCH_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.mark.parametrize("name", ORIGINALS)
def test_edges_weights_and_attributes_are_those_of_networkx(name):
    original = ORIGINALS[name]()
    expected = {(str(u), str(v)): w for u, v, w in original.to_directed().edges(data="weight")}
    for _ in ("written", "cached"):
        graph = load(name)
        arcs = list(
            zip(graph.labels_of(graph.out.rows()), graph.labels_of(graph.out.neighbours), strict=True)
        )
        assert (set(arcs), graph.directed) == (set(expected), False)
        if nx.is_weighted(original):
            assert dict(zip(arcs, graph.arc_values("weight"), strict=True)) == expected
        for node, attributes in original.nodes(data=True):
            for key, cell in attributes.items():
                assert graph.read_node_attributes()[key][str(node)] == str(cell)


def test_an_attribute_serves_as_a_column():
    found = imbench.spread("karate", [0], probability=0, group="club")
    assert found.by_group == pytest.approx({"Mr. Hi": 1 / 17, "Officer": 0})


def test_another_edition_in_a_data_folder_is_not_taken(tmp_path, monkeypatch):
    nx.write_gml(nx.convert_node_labels_to_integers(nx.karate_club_graph(), 1), tmp_path / "karate.gml")
    monkeypatch.setenv("IMBENCH_DATA", str(tmp_path))
    assert load("karate").labels_of([0]) == ["0"]


def test_a_damaged_copy_is_written_again():
    whole = fetch("karate").read_bytes()
    fetch("karate").write_bytes(whole[:500])
    assert (load("karate").edges, fetch("karate").read_bytes()) == (78, whole)


def test_no_cache_is_needed(cache):
    cache.write_text("a file is in the way")
    assert load("karate").edges == 78


def test_a_network_that_networkx_has_changed_is_refused(monkeypatch):
    monkeypatch.setitem(catalog.datasets(), "karate", replace(catalog.lookup("karate"), edges=77))
    with pytest.raises(imbench.DatasetError, match=r"NetworkX has another 'karate'.*78 edges"):
        load("karate")
