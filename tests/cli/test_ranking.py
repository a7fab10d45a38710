"""``imbench rank`` and ``imbench.rank``."""

from pathlib import Path

import networkx as nx
import pytest

from imbench import rank


@pytest.fixture(autouse=True)
def _graph(imbench):
    Path("g.txt").write_text("10 1\n10 2\n2 3\n11 3\n")


def test_the_default_is_the_own_spread_best_first(imbench):
    result = imbench("rank g.txt --probability uniform:1 --runs 10 --json")
    assert result.pop("seconds") > 0
    assert result == {"nodes": ["10", "2", "11", "1", "3"], "scores": [4, 2, 2, 1, 1]}
    assert imbench("rank g.txt --probability uniform:1 --top 2").stdout == "10\t4\n2\t2\n"


def test_the_model_and_the_parameters_reach_the_computation(imbench):
    limited = imbench("rank g.txt --probability uniform:1 --diffusion ic:steps=1 --json")
    assert limited["scores"] == pytest.approx([3, 2, 2, 1, 1], abs=0.01)
    assert imbench("rank g.txt -a gravity --set radius=1 --json")["scores"] == [2, 2, 2, 1, 1]


def test_ties_go_as_in_select(imbench):
    ranked = imbench("rank g.txt -a k_shell --json")["nodes"]
    assert ranked == imbench("select g.txt -a k_shell -k 5 --json")["seeds"] == ["2", "3", "10", "1", "11"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-a imm", "does not score every node; rank by betweenness"),
        ("-a kshell", "did you mean 'k_shell'"),
        ("--set radius=2", "only a method has parameters"),
        ("-a gravity --set radius=0", "greater than or equal to 1"),
        ("-a fast_laim --diffusion lt", "does not support the lt model"),
        ("--diffusion sirr", "did you mean 'sir'"),
    ],
)
def test_mistakes_are_named_before_the_graph_is_read(imbench, flags, message):
    assert message in imbench(f"rank absent.txt {flags}", status=2).stderr


def test_python_gets_its_own_nodes_back_and_a_table():
    ranking = rank(nx.grid_2d_graph(3, 3), "degree")
    assert (ranking.nodes[0], ranking.labels[0], len(ranking)) == ((1, 1), "(1, 1)", 9)
    assert ranking.to_frame().loc[1].to_dict() == {"node": (1, 1), "score": 4}
