"""The kernel for giant cascades, against a plain search on the same coins and against exact enumeration."""

from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from imbench.code_digests import code_of
from imbench.diffusion.evaluate import activation_probabilities, evaluate
from imbench.diffusion.forward import giant
from imbench.diffusion.forward.giant import PACK, GiantWorlds, fastest_worlds, pools_of
from imbench.diffusion.forward.worlds import Worlds
from imbench.experiment.job_code import SCORING, under_model
from tests.toys import exact_moments, network, random_network, reach

EDGES = list(nx.gnm_random_graph(1500, 9000, seed=0).edges)


@pytest.fixture
def always(monkeypatch):
    monkeypatch.setattr(giant, "FEWEST_ARCS", 1)
    monkeypatch.setattr(giant, "_is_giant", lambda _: True)


def live_arcs(worlds, world):
    live = worlds.snapshot(world)
    return list(zip(live.rows().tolist(), live.neighbours.tolist(), strict=True))


@pytest.fixture(params=[0, 2**30], ids=["renumbered", "as numbered"], scope="module")
def either_order(request):
    with patch.object(giant, "UNCACHED_NODES", request.param):
        yield


@pytest.mark.usefixtures("either_order")
@settings(max_examples=15)
@given(
    st.integers(0, 999), st.sampled_from(["uniform:0.3", "uniform:0.7", "trivalency"]), st.integers(1, PACK)
)
def test_each_world_equals_a_plain_search_on_the_same_coins(rng_seed, probability, runs):
    net, seeds = random_network(rng_seed, 300, 200 + rng_seed, probability), np.int32([299, 3, 70])
    worlds, values = GiantWorlds(net, pools_of(net), rng_seed), np.linspace(0, 2, 300)
    sizes, sums, tally = np.empty((runs, 3), np.int32), np.empty((runs, 3)), np.zeros(300, np.int64)
    worlds.cascade().simulate(PACK, seeds, sizes, tally)
    worlds.cascade().simulate_values(PACK, seeds, values, sums)
    assert tally @ values == pytest.approx(sums[:, -1].sum())
    for world in {0, runs // 2, runs - 1}:
        arcs = live_arcs(worlds, PACK + world)
        reached = [list(reach(arcs, seeds[:k].tolist())) for k in (1, 2, 3)]
        assert sizes[world].tolist() == list(map(len, reached))
        assert sums[world] == pytest.approx([values[nodes].sum() for nodes in reached])


@pytest.mark.parametrize("kind", [Worlds, GiantWorlds])
def test_the_bits_of_reach_are_those_of_the_worlds(kind, either_order):
    net, seeds = random_network(0, 200, 700, "uniform:0.4"), np.int32([5, 9])
    worlds = kind(net, 7) if kind is Worlds else kind(net, pools_of(net), 7)
    bits = np.unpackbits(worlds.reached_by(seeds, 2 * PACK, threads=2), axis=1, bitorder="little")
    for world in (0, 77, PACK + 130):
        assert set(np.flatnonzero(bits[:, world])) == reach(live_arcs(worlds, world), [5, 9])


@pytest.mark.parametrize("probability", ["uniform:0.3", "uniform:0.8137", "wc", "trivalency"])
def test_mean_and_variance_match_exact_enumeration(always, either_order, probability):
    net = random_network(1, 6, 10, probability)
    assert isinstance(fastest_worlds(net, 0), GiantWorlds)
    estimate, (mean, variance) = evaluate(net, [2, 0], 40_000), exact_moments(net, [2, 0])
    assert estimate.spread == pytest.approx(mean, abs=4.5 * np.sqrt(variance / 40_000))
    assert estimate.samples.var() == pytest.approx(variance, rel=0.08)


def test_the_standard_error_holds_although_worlds_share_a_pool():
    net = network(EDGES, "uniform:0.15", directed=False)
    assert isinstance(fastest_worlds(net, 0), GiantWorlds)
    samples = evaluate(net, range(20), 300 * PACK).samples
    # The variance of 300 means is known to 8%.
    assert samples.reshape(-1, PACK).mean(axis=1).var() * PACK == pytest.approx(samples.var(), rel=0.25)
    other = np.empty((2000, 1), np.int32)
    Worlds(net, 1).cascade().simulate(0, np.arange(20, dtype=np.int32), other)
    assert samples.mean() == pytest.approx(other.mean(), abs=4.5 * other.std() / np.sqrt(2000))


def test_same_bits_on_any_thread_count_and_instruction_set(monkeypatch):
    def outcome(threads):
        net = network(EDGES, "uniform:0.15", directed=False)
        estimate = evaluate(net, range(9), 700, 3, threads, values=np.linspace(0, 1, 1500))
        return estimate.samples.tobytes(), activation_probabilities(net, [4], 700, 3, threads).tobytes()

    expected = outcome(1)
    assert outcome(3) == expected
    monkeypatch.setenv("IMBENCH_PORTABLE", "1")
    assert outcome(1) == expected


@pytest.mark.parametrize(
    ("probability", "model", "is_giant"),
    [
        ("uniform:0.2", "ic", True),
        ("uniform:1", "ic", True),
        ("uniform:0.02", "ic", False),
        ("wc", "ic", False),
        ("uniform:0.2", "ic:steps=9", False),
        ("uniform:0.2", "sd", False),
        ("uniform:0.5000017", "ic", False),  # no pool comes close enough
    ],
)
def test_the_network_alone_decides_the_kernel(probability, model, is_giant):
    for key in (0, 1):
        net = network(EDGES, probability, model, directed=False)
        assert isinstance(fastest_worlds(net, key), GiantWorlds) == is_giant


def test_a_cascade_runs_against_the_order_of_the_sweeps():
    net = network([(node + 1, node) for node in range(20_000)], "uniform:1")
    sizes = np.empty((3, 2), np.int32)
    GiantWorlds(net, pools_of(net), 0).cascade().simulate(0, np.int32([9000, 20_000]), sizes)
    assert sizes.tolist() == [[9001, 20_001]] * 3


def test_a_stored_score_names_this_kernel_so_that_one_from_other_worlds_is_made_again():
    named = {name.rpartition("/")[2] for name in under_model(code_of([SCORING]), "ic")}
    assert {"giant.py", "_giant.pyx", "_pass_on.h", "_bundle.pyx", "_coin_tests.h"} <= named
