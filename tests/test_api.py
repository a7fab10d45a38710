import networkx as nx
import pytest

import imbench

STAR = imbench.Graph.from_networkx(nx.star_graph(["hub", "a", "b", "c"]))


def test_every_public_name_resolves():
    assert all(getattr(imbench, name) for name in imbench.__all__)
    assert not hasattr(imbench, "Network")


def test_select_feeds_spread():
    chosen = imbench.select(STAR, "circuit_fast", k=2, lambda_=0.2, certify=True)
    assert list(chosen) == chosen.seeds == ["hub", "a"]
    assert chosen.certificate.ratio_lower_bound > 0.8
    assert float(imbench.spread(STAR, chosen)) == 4


def test_a_lone_or_repeated_seed_counts_once():
    assert imbench.spread(STAR, "hub").curve == imbench.spread(STAR, ["hub", "hub"]).curve == [4]


def test_activation_probabilities_are_by_label():
    chances = imbench.activation_probabilities(STAR, ["a"], runs=40_000)
    assert chances == pytest.approx({"a": 1, "hub": 1 / 3, "b": 1 / 3, "c": 1 / 3}, abs=0.01)


def test_a_networkx_graph_is_pointed_to_its_converter():
    with pytest.raises(imbench.InputError, match="from_networkx"):
        imbench.select(nx.path_graph(3), k=1)


def test_run_takes_a_mapping(tmp_path):
    config = {"name": "tiny", "datasets": [{"name": "toy", "source": "synthetic:nodes=50"}]}
    outcome = imbench.run(config | {"k": 2, "algorithms": ["degree"]}, out=tmp_path)
    assert outcome.counts["ok"] == 1
    assert (outcome.folder / "report.html").is_file()
