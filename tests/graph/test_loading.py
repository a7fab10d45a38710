import os
from pathlib import Path
from threading import Thread

import pytest

from imbench.errors import InputError
from imbench.graph.catalog import datasets
from imbench.graph.loading import describe, fetch, load, source_digest

# nodes, edges (arcs if directed), directed, largest degree
COUNTS = {
    "nethept": (15_233, 31_376, False, 64),
    "netphy": (37_154, 174_161, False, 178),
    "facebook": (4_039, 88_234, False, 1_045),
    "facebook-wosn": (63_731, 817_090, False, 1_098),
    "ca-hepph": (12_008, 118_489, False, 491),
    "wiki-vote": (7_115, 103_689, True, 1_065),
    "polblogs": (1_490, 19_022, True, 351),
    "epinions": (75_879, 508_837, True, 3_044),
    "douban": (154_908, 327_162, False, 287),
    "web-notredame": (325_729, 1_469_679, True, 10_721),
    "dblp": (317_080, 1_049_866, False, 343),
    "amazon": (334_863, 925_872, False, 549),
}


@pytest.mark.parametrize("name", COUNTS)
def test_real_graphs_have_their_published_counts(real, name):
    graph, entry = real(name), describe(name)
    assert (graph.nodes, graph.edges, graph.directed, graph.max_degree) == COUNTS[name]
    assert (entry.nodes, entry.edges, entry.directed) == COUNTS[name][:3]


def test_the_flag_overrides_the_catalog(real):
    assert real("epinions", directed=False).edges == 405_740


def test_every_dataset_has_an_address_a_credit_and_a_line_in_the_docs():
    page = (Path(__file__).parents[2] / "docs" / "datasets.md").read_text(encoding="utf-8")
    assert {"nethept", "amazon"} <= set(datasets())
    for name, entry in datasets().items():
        assert entry.url or entry.bundled
        assert entry.credit in page
        assert f"| `{name}` | {entry.nodes:,} | {entry.edges:,} |" in page


def test_polblogs_keeps_its_numbers_as_labels(real):
    assert real("polblogs").labels_of([0, 1489]) == ["1", "1490"]


def test_reader_options_are_passed_on(tmp_path):
    (path := tmp_path / "g.csv").write_text("a,b\n1,2\n1,3\n")
    assert load(path, source="b", target="a").out.degrees.tolist() == [0, 1, 1]
    assert source_digest(path, source="b", target="a") != source_digest(path, source="a", target="b")


def test_reverse(tmp_path):
    (path := tmp_path / "g.txt").write_text("1 2\n1 3\n")
    for _ in ("parsed", "cached"):
        assert load(path, reverse=True).out.degrees.tolist() == [0, 1, 1]


def test_the_digest_follows_content_and_options_but_not_the_name(tmp_path):
    for name, text in {"a": "1 2 0.5\n", "b": "1 2 0.5\n", "c": "1 2 0.6\n"}.items():
        (tmp_path / name).write_text(text)
    a = tmp_path / "a"
    assert source_digest(a) == source_digest(tmp_path / "b", format=None)
    others = [{}, {"reverse": True}, {"directed": False}, {"header": True}]
    assert len({source_digest(tmp_path / "c"), *(source_digest(a, **other) for other in others)}) == 5


def test_a_catalog_digest_needs_no_file():
    assert source_digest("orkut") == source_digest("orkut", directed=False) != source_digest("livejournal")


def test_a_file_named_like_a_dataset_is_reached_by_its_path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orkut").write_text("1 2\n")
    assert load("./orkut").nodes == load(Path("orkut")).nodes == 2


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_read_afresh(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    for text, nodes in [("1 2\n", 2), ("1 2\n2 3\n", 3)]:
        Thread(target=pipe.write_text, args=[text], daemon=True).start()
        assert load(pipe).nodes == nodes


@pytest.mark.parametrize(
    ("call", "source", "message"),
    [
        (load, "NetHept", "did you mean 'nethept'"),
        (fetch, "epinion", "did you mean 'epinions'"),
        (load, "absent/graph.txt", "absent/graph.txt: no such file"),
        (load, "", "named by a file or a dataset"),
        (load, "a\0b", "cannot read"),
        (source_digest, "-", "is a stream"),
    ],
)
def test_a_bad_source_is_named(call, source, message):
    with pytest.raises(InputError, match=message):
        call(source)
