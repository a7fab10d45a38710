"""Measure how well one set of scores for the nodes agrees with another."""

from math import comb, sqrt

import numpy as np

from imbench.arrays import Floats, Nodes


def kendall_taus(x: Floats, y: Floats) -> tuple[float | None, float | None]:
    """Return Kendall's tau-b and tau-a, each None where it is not defined.

    Both count the pairs of nodes that are in the same order, less those in opposite orders. Tau-a divides by
    all pairs, so ties lower it. Tau-b divides by the geometric mean of the untied pairs of x and of y.

    >>> [round(tau, 3) for tau in kendall_taus(np.array([1.0, 1, 2]), np.array([1.0, 2, 3]))]
    [0.816, 0.667]
    """
    from scipy.stats import kendalltau  # This takes half a second, which reading a config should not.

    pairs, untied = comb(len(x), 2), untied_pairs(x) * untied_pairs(y)
    if not untied:
        return None, 0.0 if pairs else None
    tau_b = float(kendalltau(x, y, method="asymptotic" if len(x) > 2 else "exact").statistic)
    return tau_b, tau_b * sqrt(untied) / pairs


def monotonicity(scores: Floats) -> float | None:
    """The square of the share of pairs that are not tied (Bae and Kim, 2014): 1 if all scores differ.

    >>> monotonicity(np.array([1.0, 1, 1, 2]))
    0.25
    """
    return (untied_pairs(scores) / comb(len(scores), 2)) ** 2 if len(scores) > 1 else None


def overlap(top: Nodes, other: Nodes) -> float:
    """The Jaccard index of two sets of nodes: those in both, over those in either.

    >>> overlap(np.array([1, 2, 3]), np.array([4, 3, 2]))
    0.5
    """
    return len(np.intersect1d(top, other)) / len(np.union1d(top, other))


def untied_pairs(scores: Floats) -> int:
    sizes = np.unique(scores, return_counts=True)[1]
    return comb(len(scores), 2) - int((sizes * (sizes - 1) // 2).sum())
