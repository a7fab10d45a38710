import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from imbench.diffusion.solved.linear import LinearModel
from imbench.diffusion.solved.stochastic import stochastic_influences
from imbench.errors import ComputationError, InputError, UnsupportedError
from tests import dense
from tests.toys import diamond, exact_spread, network, random_network

rng_seeds = st.integers(0, 10_000)
node_sets = st.lists(st.integers(0, 11), min_size=1, max_size=5, unique=True)
dampings = st.floats(0.01, 0.99) | st.lists(st.floats(0.01, 0.99), min_size=12, max_size=12).map(np.array)


@given(rng_seeds, dampings, node_sets, node_sets)
def test_every_quantity_equals_dense_algebra(rng_seed, d, seeds, targets):
    net = dense.fit_network(rng_seed)
    model, a = LinearModel(net, d), dense.matrix(net, d)
    singles = np.array([dense.influence(a, [seed]) for seed in seeds])
    close = {"rtol": 1e-7, "atol": 1e-8}
    assert_allclose(model.influence(seeds), dense.influence(a, seeds), **close)
    assert_allclose(model.total(seeds, targets), dense.influence(a, seeds)[targets].sum(), **close)
    assert_allclose(model.pairwise(seeds, targets), singles[:, targets], **close)
    assert_allclose(model.authority(seeds), singles.sum(axis=1), **close)
    assert_allclose(model.potential(), dense.potential(a), **close)
    assert_allclose(model.potential(targets), dense.potential(a, targets), **close)
    assert_allclose(model.bound(seeds, targets), dense.bound(a, seeds, targets), **close)
    assert_allclose(model.round_trips(), np.diag(a @ a), **close)


@given(rng_seeds, dampings, node_sets, st.none() | node_sets)
def test_the_bound_is_never_below_the_influence(rng_seed, d, seeds, targets):
    model = LinearModel(dense.fit_network(rng_seed), d)
    assert model.bound(seeds, targets) >= model.total(seeds, targets) - 1e-7


@given(rng_seeds, dampings, st.permutations(range(12)))
def test_gains_never_rise(rng_seed, d, order):
    model = LinearModel(dense.fit_network(rng_seed), d)
    *seeds, node = order
    for value in (model.total, model.bound):
        gains = [value([*seeds[:size], node]) - value(seeds[:size]) for size in (0, 1, 4, 11)]
        assert np.diff(gains).max() < 1e-6


def test_gains_of_the_bound_follow_the_order_and_a_repeat_adds_nothing():
    model = LinearModel(diamond(), 0.8)
    assert_allclose(model.bound_gains([1, 0, 1], model.potential()), [1.4, 2.088 - 0.4 * 1.4, 0])


def test_many_sets_give_the_same_bits_on_any_thread_count():
    net = dense.fit_network(2, nodes=40, edges=100)
    sets = [[node, (7 * node) % 40] for node in range(25)]
    one, three = (list(LinearModel(net).influences(sets, threads)) for threads in (1, 3))
    assert_array_equal(one, three)
    assert_allclose(one, [dense.influence(dense.matrix(net, 0.85), seeds) for seeds in sets], atol=1e-8)


@pytest.mark.parametrize("p", [0, 1e-200, 1e-6])
def test_tiny_probabilities(p):
    net = network([(0, 1), (1, 2)], f"uniform:{p}", directed=False)
    assert_allclose(LinearModel(net).potential(), dense.potential(dense.matrix(net, 0.85)), rtol=1e-9)


def test_in_sums_above_one_are_refused():
    with pytest.raises(UnsupportedError, match=r"node '2' sum to 1\.4"):
        LinearModel(network([(0, 2), (1, 2)], "uniform:0.7"))


@pytest.mark.parametrize(
    ("d", "message"),
    [
        (1.5, "between 0 and 1"),
        (0, "between 0 and 1"),
        (np.nan, "nan"),
        ([0.5, 0.5], "one per node"),
        ("a", "number"),
    ],
)
def test_bad_dampings_are_refused(d, message):
    with pytest.raises(InputError, match=message):
        LinearModel(diamond(), d)


@given(rng_seeds, st.lists(node_sets, min_size=1, max_size=3), st.booleans())
def test_without_damping_influence_is_the_limit_of_plain_iteration(rng_seed, sets, everywhere):
    net, d = dense.fit_network(rng_seed, edges=15), 1 if everywhere else np.tile([1, 1, 0.9], 4)
    for seeds, vector in zip(sets, LinearModel(net, d).influences(sets), strict=True):
        step = dense.matrix(net, d)
        step[:, seeds] = np.eye(12)[:, seeds]
        assert_allclose(vector, np.linalg.matrix_power(step, 2**20)[seeds].sum(axis=0), atol=1e-7)


def test_without_damping_a_cycle_that_no_influence_enters_stays_at_zero():
    net = network([(0, 1, 0.0), (1, 2, 1.0), (2, 1, 1.0), (0, 3, 0.5)])
    assert LinearModel(net, 1).influence([0]).tolist() == [1, 0, 0, 0.5]


def test_without_damping_weighted_cascade_fills_a_component():
    path = network([(node, node + 1) for node in range(20_000)], directed=False, nodes=[20_001])
    assert LinearModel(path, 1).total([0]) == pytest.approx(20_001)


@pytest.mark.parametrize("d", [1, [0.5, 1, 0.5, 0.5]])
def test_without_damping_the_potential_is_refused(d):
    with pytest.raises(UnsupportedError, match="infinite"):
        LinearModel(diamond(), d).bound([0])


def test_a_solve_that_does_not_converge_is_an_error():
    path = network([(node, node + 1) for node in range(30)], directed=False)
    with pytest.raises(ComputationError, match="did not converge"):
        LinearModel(path, 1 - 1e-12).potential()


@pytest.mark.parametrize("d", [0.85, 0.99])
@pytest.mark.parametrize("rng_seed", range(3))
def test_a_shuffled_directed_cycle_converges(d, rng_seed):
    order = np.random.default_rng(rng_seed).permutation(101).tolist()
    model = LinearModel(network(list(zip(order, np.roll(order, -1).tolist(), strict=True))), d)
    assert_allclose(model.potential(), 1 / (1 - d), rtol=1e-7)
    assert_allclose(model.influence(order[:1])[order], d ** np.arange(101), atol=1e-8)


@given(
    rng_seeds, st.sampled_from(["file", "wc", "uniform:0.9"]), st.booleans(), st.lists(node_sets, max_size=9)
)
def test_the_stochastic_model_is_the_limit_of_plain_iteration(rng_seed, probability, directed, sets):
    net = random_network(rng_seed, 12, 16, probability, directed=directed)
    p = dense.matrix(net)
    for seeds, vector in zip(sets, stochastic_influences(net, sets), strict=True):
        f, previous = np.zeros(12), -1
        while np.abs(f - previous).max() > 1e-12:
            previous, f = f, 1 - np.prod(1 - p * f[:, None], axis=0)
            f[seeds] = 1
        assert_allclose(vector, f, atol=1e-7)


def test_the_stochastic_model_is_ic_where_paths_share_no_arc():
    [vector] = stochastic_influences(diamond(), [[0]])
    assert vector.sum() == pytest.approx(exact_spread(diamond(), [0]))
