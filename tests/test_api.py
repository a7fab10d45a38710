import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import imbench

STAR = imbench.Graph.from_networkx(nx.star_graph(["hub", "a", "b", "c"]))
KARATE = nx.karate_club_graph()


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


@pytest.mark.parametrize(
    "convert", [nx.Graph, igraph.Graph.from_networkx, nx.to_scipy_sparse_array, nx.to_pandas_edgelist]
)
def test_a_graph_of_another_library_is_taken_as_it_is(convert):
    chosen = imbench.select(convert(KARATE), "degree", k=2, directed=False)
    assert (chosen.seeds, chosen.nodes, len(KARATE.subgraph(chosen.nodes))) == (["33", "0"], [33, 0], 2)
    assert imbench.spread(convert(KARATE), chosen, probability=1, directed=False).spread == 34


def test_results_have_the_callers_nodes_and_a_data_frame():
    path = nx.DiGraph([((0, 0), (0, 1)), ((0, 1), 7)])
    assert imbench.select(path, "pagerank", k=1).to_frame().to_dict("list") == {"rank": [1], "node": [(0, 0)]}
    assert imbench.spread(path, [7, (0, 0)]).to_frame().to_dict("list") == {
        "k": [1, 2],
        "node": [7, (0, 0)],
        "spread": [1, 3],
    }
    chances = imbench.activation_probabilities(path, (0, 1)).to_frame()
    assert chances.to_dict("list") == {"node": [(0, 0), (0, 1), 7], "probability": [0, 1, 1]}


def test_an_attribute_can_be_the_probability():
    graph = nx.DiGraph([("a", "b", {"trust": 1}), ("a", "c", {"trust": 0})])
    assert imbench.spread(graph, "a", probability="trust").spread == 2
    assert imbench.spread(nx.to_pandas_edgelist(graph), "a", probability="file", value="trust").spread == 2
    assert imbench.influence(graph, "a", d=0.5, probability="trust") == 1.5


@pytest.mark.parametrize(
    "seeds",
    [
        pd.DataFrame([5, 33]),
        pd.DataFrame({"rank": [1, 2], "node": [5, 33]}),
        pd.Series([5.0, 33.0]),
        np.array([[5], [33]]),
    ],
)
def test_seeds_may_be_a_column(seeds):
    assert imbench.spread(KARATE, seeds, runs=10).nodes == [5, 33]


def test_numbers_may_be_written_as_python_users_do():
    result = imbench.spread(KARATE, 0, probability=0.1, runs=1e4)
    assert (result.runs, result.curve) == (10_000, imbench.spread(KARATE, 0, probability="uniform:0.1").curve)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: imbench.select(STAR, 2), "algorithm must be a name"),
        (lambda: imbench.select(STAR, k="2"), "k must be a whole number"),
        (lambda: imbench.select(STAR, k=1, threads=1.5), "threads must be a whole number"),
        (lambda: imbench.select(STAR, k=1, diffusion=None), "diffusion must be a name"),
        (lambda: imbench.select(STAR, k=1, probability=[0.1]), "probability must be a number or a name"),
        (lambda: imbench.select(STAR, k=1, probability=2), "from 0 to 1"),
        (lambda: imbench.select(KARATE, k=1, probability="trust"), "unknown edge attribute 'trust'"),
        (lambda: imbench.select(object(), k=1), "a graph is a file"),
        (lambda: imbench.spread(STAR, None), "no node 'None'"),
        (lambda: imbench.spread(STAR, pd.DataFrame([["a", "b"]])), "one column"),
        (lambda: imbench.spread(STAR, "a", confidence=99), "between 0 and 1"),
        (lambda: imbench.activation_probabilities(STAR, "a", run=5), "takes no run"),
        (lambda: imbench.run(7), "a path or a mapping"),
        (lambda: imbench.results("absent"), "holds no manifest"),
    ],
)
def test_a_wrong_argument_is_an_input_error(call, message):
    with pytest.raises(imbench.InputError, match=message):
        call()


def test_a_doubtful_guess_is_a_warning(tmp_path):
    (path := tmp_path / "graph.csv").write_text("0,1\nann,bo")
    with pytest.warns(imbench.GuessWarning, match="is read as a header"):
        assert imbench.select(path, k=1).nodes == ["ann"]


def test_run_takes_a_mapping_and_results_gives_its_tables(tmp_path):
    (path := tmp_path / "graph.csv").write_text("from,to\n007,=x\n007,1\n=x,1")
    config = {"name": "tiny", "datasets": [{"name": "toy", "path": str(path)}]}
    outcome = imbench.run(config | {"k": 2, "algorithms": ["degree"]}, out=tmp_path)
    assert outcome.counts["ok"] == 1
    assert (outcome.folder / "report.html").is_file()
    tables = imbench.results(outcome.folder)
    assert (tables["seeds"]["node"].tolist(), tables["runs"]["spread"].tolist()) == (
        ["007", "=x"],
        [pytest.approx(2.75, abs=0.03)],
    )
    with pytest.raises(imbench.InputError, match="give one of them"):
        imbench.results(tmp_path)
