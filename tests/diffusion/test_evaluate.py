import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from imbench.diffusion.evaluate import activation_probabilities, evaluate
from imbench.diffusion.forward.worlds import Worlds
from imbench.errors import InputError
from imbench.rng import stream_key
from tests.toys import diamond, exact_moments, exact_spread, network, random_network, reach, worlds

SETTINGS = [
    ("ic", "file", True),
    ("ic", "wc", True),
    ("ic", "wc", False),
    ("ic", "uniform:0.3", True),
    ("ic", "trivalency", True),
    ("lt", "file", True),
    ("lt", "wc", True),
    ("lt", "wc", False),
    ("lt", "uniform:0.15", True),
    ("sd", "wc", False),
    ("sd", "uniform:0.3", False),
]


@pytest.mark.parametrize(("model", "probability", "directed"), SETTINGS)
@pytest.mark.parametrize("rng_seed", range(2))
def test_mean_and_variance_match_exact_enumeration(model, probability, directed, rng_seed):
    net = random_network(rng_seed, 6, 10 if directed else 6, probability, model, directed)
    seeds, runs = [2, 0, 5], 100_000
    estimate = evaluate(net, seeds, runs, rng_seed)
    for k in range(1, 4):
        mean, variance = exact_moments(net, seeds[:k])
        fourth = sum(p * (len(reach(live, seeds[:k])) - mean) ** 4 for p, live in worlds(net))
        assert estimate.curve[k - 1] == pytest.approx(mean, abs=4.5 * np.sqrt(variance / runs) + 1e-9)
        noise = np.sqrt(max(fourth - variance**2, 0) / runs)
        assert runs * estimate.stderr[k - 1] ** 2 == pytest.approx(variance, abs=4.5 * noise + 1e-4)


@given(st.integers(0, 999), st.sampled_from(SETTINGS), st.integers(2, 21))
def test_each_world_equals_a_plain_search_on_the_same_coins(rng_seed, setting, runs):
    model, probability, directed = setting
    probability = "uniform:0.01" if setting[:2] == ("lt", "uniform:0.15") else probability
    net = random_network(rng_seed, 50, 20 + rng_seed, probability, model, directed)
    seeds = [7, 3, 41]
    same_worlds = Worlds(net, stream_key(rng_seed, "evaluation"))
    snapshots = [same_worlds.snapshot(world) for world in range(runs)]
    arcs = [list(zip(live.rows().tolist(), live.neighbours.tolist(), strict=True)) for live in snapshots]
    sizes = np.array([[len(reach(live, seeds[:k])) for k in (1, 2, 3)] for live in arcs])
    estimate = evaluate(net, seeds, runs, rng_seed)
    assert estimate.samples.tolist() == sizes[:, -1].tolist()
    assert estimate.batches.tolist() == sizes.tolist()
    assert estimate.stderr == pytest.approx(sizes.std(axis=0, ddof=1) / np.sqrt(runs), abs=1e-6)
    assert evaluate(net, seeds, runs, rng_seed, whole_curve=False).curve.tolist() == [estimate.spread]


def test_batches_are_equal_runs_of_worlds():
    estimate = evaluate(diamond(), [0], 1234)
    assert estimate.batches[:, 0].tolist() == estimate.samples[:1222].reshape(94, 13).mean(axis=1).tolist()


def test_activation_probabilities_match_the_diamond():
    chances = activation_probabilities(diamond(), [0], 100_000, threads=2)
    assert chances == pytest.approx([1, 0.5, 0.5, 0.4], abs=0.007)


@pytest.mark.parametrize(
    ("net", "seeds", "expected"),
    [
        (network([(0, 1), (0, 2), (0, 3)], directed=False), [0], 4),
        (network([(0, 1), (0, 2), (0, 3)], directed=False), [1], 2),
        (network([(0, 2), (1, 2)], "uniform:0.5"), [0, 1], 2.75),
        (network([(0, 2, 0.2), (1, 2, 0.5)], model="lt"), [0], 1.2),
        (network([(0, 2, 0.2), (1, 2, 0.5)], model="lt"), [0, 1], 2.7),
        (network([(1, 2), (2, 1), (1, 2), (2, 2)], "uniform:0.5", directed=False), [0], 1.5),
        (network([(0, 1), (1, 2)], "uniform:0"), [0], 1),
        (network([], nodes=[0, 1]), [1, 0], 2),
    ],
)
def test_cases_solved_by_arithmetic(net, seeds, expected):
    estimate = evaluate(net, seeds, 50_000)
    assert exact_spread(net, seeds) == pytest.approx(expected)
    assert abs(estimate.spread - expected) <= 4 * estimate.stderr[-1]


@pytest.mark.parametrize(("seeds", "runs"), [([], 10), ([4], 10), ([-1], 10), ([0], 1)])
def test_bad_requests_are_refused(seeds, runs):
    with pytest.raises(InputError):
        evaluate(diamond(), seeds, runs)
