from itertools import islice

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from imbench.algorithms.core import lazy_greedy, ranked


class Coverage:
    def __init__(self, sets):
        self.sets, self.covered, self.evaluations = sets, set(), 0

    def gains(self, nodes):
        self.evaluations += len(nodes)
        return [len(self.sets[node] - self.covered) for node in nodes]

    def add(self, node):
        self.covered |= self.sets[node]


@given(st.lists(st.sets(st.integers(0, 20)), min_size=1, max_size=25), st.integers(1, 5), st.integers(0, 3))
def test_lazy_greedy_equals_full_greedy(sets, batch, slack):
    full, left, expected = Coverage(sets), list(range(len(sets))), []
    while left:
        expected.append(left.pop(int(np.argmax(full.gains(left)))))
        full.add(expected[-1])
    bounds = np.array([len(members) + slack * (node % 3) for node, members in enumerate(sets)])
    assert list(lazy_greedy(Coverage(sets), bounds, exact=slack == 0, batch=batch)) == expected


def test_only_nodes_that_could_win_are_evaluated():
    objective = Coverage([{(node, item) for item in range(node)} for node in range(100)])
    assert list(islice(lazy_greedy(objective, np.arange(100), exact=True), 3)) == [99, 98, 97]
    assert objective.evaluations == 2


def test_a_bound_of_minus_infinity_rules_a_node_out():
    assert list(lazy_greedy(Coverage([{1}, {1, 2}, set()]), np.array([1, -np.inf, 0]))) == [0, 2]


@given(st.integers(0, 99), st.integers(1, 6000), st.integers(1, 9000))
def test_ranked_is_a_stable_sort(rng_seed, nodes, levels):
    scores = np.random.default_rng(rng_seed).integers(levels, size=nodes)
    assert list(ranked(scores)) == np.argsort(-scores, kind="stable").tolist()
