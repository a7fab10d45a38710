"""Every node's own spread, by each route, against every world of a tiny graph and against cascades."""

import numpy as np
import pytest
from scipy.stats import kendalltau

from imbench.algorithms.core import Problem
from imbench.algorithms.core.ranking import node_scores
from imbench.algorithms.core.registry import lookup
from imbench.diffusion import own_spread
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.model import Model
from imbench.diffusion.network import Network
from imbench.diffusion.own_spread import own_spreads, worlds_are_components
from imbench.errors import InputError
from tests.toys import exact_moments, network, random_network

RUNS = 3000
SYMMETRIC = {
    "uniform": random_network(1, 6, 6, "uniform:0.4", directed=False),
    "per edge": random_network(2, 6, 6, directed=False),
    "extremes": network([(0, 1, 1.0), (1, 2, 0.0), (2, 3, 0.6), (3, 4, 0.9), (4, 5, 1e-300)], directed=False),
    "p = 0": network([(0, 1)], "uniform:0", directed=False),
    "p = 1": network([(0, 1), (1, 2), (3, 4)], "uniform:1", directed=False, nodes=[5]),
}
OTHERS = {
    "directed": random_network(3, 6, 9),
    "weighted cascade": random_network(1, 5, 5, "wc", directed=False),
    "lt": random_network(4, 6, 9, model="lt"),
    "sd": random_network(1, 5, 5, "uniform:0.4", "sd", directed=False),
}
ROUTES = [own_spread._by_snapshots, own_spread._by_reverse_sets, own_spread._by_cascades]


def assert_exact(net, found):
    means, variances = np.array([exact_moments(net, [node]) for node in range(net.graph.nodes)]).T
    assert np.all(np.abs(found - means) <= 4 * np.sqrt(variances / RUNS) + 1e-9)


@pytest.mark.parametrize("toy", SYMMETRIC)
def test_components_give_the_exact_spreads(toy):
    assert worlds_are_components(SYMMETRIC[toy])
    assert_exact(SYMMETRIC[toy], own_spreads(SYMMETRIC[toy], RUNS))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("toy", OTHERS)
def test_the_other_routes_give_the_exact_spreads(toy, route):
    assert not worlds_are_components(OTHERS[toy])
    assert_exact(OTHERS[toy], route(OTHERS[toy], RUNS, 1, 1))


@pytest.mark.parametrize("probability", ["wc", "uniform:0.1"])
@pytest.mark.parametrize("model", [*Model, "ic:steps=2", "lt:steps=2", "sir:recovery=0.3,steps=4"])
def test_every_model_agrees_with_its_cascades_on_any_thread_count(model, probability):
    net = random_network(5, 60, 130, probability, model, directed=False)
    found = own_spreads(net, 1000, 3, threads=1)
    assert found.tolist() == own_spreads(net, 1000, 3, threads=3).tolist()
    assert found.tolist() != own_spreads(net, 1000, 4).tolist()
    for node in range(0, 60, 6):
        estimate = evaluate(net, [node], 1000)
        assert found[node] == pytest.approx(estimate.spread, abs=6 * estimate.stderr[-1] + 1e-9)


def test_reverse_sets_are_as_accurate_as_that_many_cascades():
    net = OTHERS["directed"]
    estimates = np.array(
        [own_spread._by_reverse_sets(net, 200, key, 1) for key in range(0, 2**62, 2**55 + 1)]
    )
    variances = np.array([exact_moments(net, [node])[1] for node in range(6)])
    assert np.all(estimates.var(axis=0) <= 1.5 * variances / 200 + 1e-12)


def test_bad_runs_are_refused():
    with pytest.raises(InputError, match="runs must be from 1"):
        own_spreads(OTHERS["lt"], 0)


def test_facebook_has_the_published_spreads_and_correlations(real):
    """The figures are from the per-node values of Ou et al. (2022): SIR with recovery 1, at 1.5·β_c."""
    net = Network.build(real("facebook"), "threshold:1.5", "sir:recovery=1")
    spreads = own_spreads(net, 1000)
    assert spreads.mean() == pytest.approx(42.2, rel=0.02)
    for name, published in {"degree": 0.62, "k_shell": 0.67, "h_index": 0.65}.items():
        scores = node_scores(lookup(name), Problem(net, 1))
        assert kendalltau(scores, spreads).statistic == pytest.approx(published, abs=0.01)
