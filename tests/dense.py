"""The linear model by dense linear algebra, straight from the papers' definitions."""

import numpy as np

from tests.toys import arc_list, random_network


def fit_network(rng_seed, nodes=12, edges=24):
    """By turns directed or not, and with probabilities by arc or by target; in-sums never pass 1."""
    probability = "file" if rng_seed % 2 else "wc"
    return random_network(rng_seed, nodes, edges, probability, "lt", directed=rng_seed % 4 < 2)


def matrix(net, d=1.0):
    """A[u,v] = d(v)·p(u,v)."""
    result = np.zeros((net.graph.nodes, net.graph.nodes))
    for u, v, p in arc_list(net):
        result[u, v] = p
    return result * d


def influence(a, seeds, removed=()):
    f = np.zeros(len(a))
    f[list(seeds)] = 1
    free = np.setdiff1d(np.arange(len(a)), [*seeds, *removed])
    f[free] = np.linalg.solve(np.eye(len(free)) - a[np.ix_(free, free)].T, (f @ a)[free])
    return f


def potential(a, targets=slice(None)):
    return np.linalg.inv(np.eye(len(a)) - a)[:, targets].sum(axis=1)


def bound(a, seeds, targets=slice(None)):
    seeds = list(seeds)
    return (1 - a[np.ix_(seeds, seeds)].sum(axis=0)) @ potential(a, targets)[seeds]


def independent_influence(a, seeds):
    missed = [1 - influence(a, [seed], seeds[:rank]) for rank, seed in enumerate(seeds)]
    return len(a) - np.prod(missed, axis=0).sum() if seeds else 0
