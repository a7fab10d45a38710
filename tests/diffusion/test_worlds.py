import networkx as nx
import numpy as np
import pytest

from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.forward import coin_tables as coins
from imbench.diffusion.forward.worlds import Worlds
from tests.toys import network

HUBS = list(nx.powerlaw_cluster_graph(600, 6, 0.3, seed=1).edges)
SETTINGS = [("ic", "wc"), ("ic", "uniform:0.07"), ("ic", "trivalency"), ("lt", "wc"), ("sd", "wc")]


def outcome(model, probability, threads=1):
    estimate = evaluate(network(HUBS, probability, model, directed=False), range(9), 1100, 3, threads)
    return estimate.samples.tobytes(), estimate.curve.tobytes(), estimate.stderr.tobytes()


@pytest.mark.parametrize(("model", "probability"), SETTINGS)
def test_same_bits_on_any_thread_count_instruction_set_and_table_layout(model, probability, monkeypatch):
    expected = outcome(model, probability)
    assert outcome(model, probability, threads=3) == expected
    with monkeypatch.context() as patch:
        patch.setattr(coins, "TABLE_BYTES", 0)
        assert outcome(model, probability) == expected
        patch.setenv("IMBENCH_PORTABLE", "1")
        assert outcome(model, probability) == expected
    monkeypatch.setenv("IMBENCH_PORTABLE", "1")
    assert outcome(model, probability) == expected


@pytest.mark.parametrize(("model", "probability"), [("ic", "uniform:0.01"), ("lt", "wc")])
def test_large_graphs_need_no_table_by_arc(model, probability, monkeypatch):
    monkeypatch.setattr(coins, "TABLE_BYTES", 0)
    net = network(HUBS, probability, model, directed=False)
    built = {"ic": coins.independent_tables, "lt": coins.threshold_tables}[model](net)
    tables = [table for table in vars(built).values() if isinstance(table, np.ndarray)]
    assert all(table is net.graph.out.neighbours or len(table) < 2 * net.graph.nodes for table in tables)


@pytest.mark.parametrize("model", ["ic", "lt"])
def test_coins_are_fair_and_independent_across_arcs_and_worlds(model):
    leaves, runs = 150, 20_000
    chances = np.linspace(0.02, 0.6, leaves)
    worlds = Worlds(network([(0, leaf + 1, p) for leaf, p in enumerate(chances)], model=model), key=5)
    live = np.zeros((runs, leaves))
    for world in range(runs):
        live[world, worlds.snapshot(world).neighbours - 1] = 1
    z = (live - chances) / np.sqrt(chances * (1 - chances))
    assert np.abs(z.mean(axis=0)).max() * np.sqrt(runs) < 4.5
    across_arcs = (z.T @ z)[np.triu_indices(leaves, 1)] / np.sqrt(runs)
    across_worlds = (z[1:].T @ z[:-1]) / np.sqrt(runs)
    for scores in (across_arcs, across_worlds):
        assert np.abs(scores).max() < 5.5
        assert scores.std() == pytest.approx(1, abs=0.03)


def test_a_probability_far_below_one_byte_is_exact():
    star = network([(0, leaf) for leaf in range(1, 20_001)], "uniform:0.0001")
    estimate = evaluate(star, [0], 20_000)
    assert estimate.spread == pytest.approx(3, abs=4 * estimate.stderr[0])
    assert estimate.samples.var() == pytest.approx(2, rel=0.05)
