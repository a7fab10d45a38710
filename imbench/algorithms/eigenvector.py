"""Eigenvector centrality (Bonacich, Journal of Mathematical Sociology 1972).

The scores are the limit of x ← x + A·x from all ones, scaled to length 1. On an undirected graph, Lanczos's
method from the same start reaches that limit in far fewer products. Library solvers may restart from a random
vector, which gives another answer where several components share the largest eigenvalue.
"""

from collections.abc import Callable

import numpy as np

from imbench.algorithms.core import Problem
from imbench.algorithms.core.product import Sweeps
from imbench.algorithms.core.ranking import ranking
from imbench.arrays import Floats
from imbench.diffusion.network import Network
from imbench.errors import ComputationError, UnsupportedError
from imbench.graph import Graph

Product = Callable[[Floats], Floats]

TOLERANCE = 1e-13  # on the length of A·x − λ·x, relative to λ
DECIMALS = 11
MAX_PRODUCTS = 20_000
LANCZOS_VECTORS = 40


@ranking(
    uses_probabilities=False, deterministic=True, paper="Bonacich, Journal of Mathematical Sociology 1972"
)
def eigenvector(problem: Problem) -> Floats:
    """Pick by the leading eigenvector: a node's score is in proportion to the sum of its out-neighbours'.

    The scores have length 1 and are rounded to 11 decimals. Nodes that have no path to the part of the graph
    with the largest eigenvalue score 0. A directed graph without a cycle has no such vector, and is refused.
    """
    graph = problem.graph
    if graph.directed and graph.arcs and not _has_cycle(graph):
        raise UnsupportedError(
            "eigenvector is not defined on a directed graph without cycles; "
            "read the graph as undirected, or use pagerank"
        )
    times = Sweeps(Problem(Network.build(graph, "uniform:1"), 1, threads=problem.threads)).times
    start = np.full(graph.nodes, graph.nodes**-0.5)
    if (vector := (_power_iteration if graph.directed else _lanczos)(times, start)) is None:
        raise ComputationError(
            f"eigenvector did not converge in {MAX_PRODUCTS:,} steps, because the graph's two largest "
            "eigenvalues are nearly equal; use pagerank"
        )
    return np.abs(vector).round(DECIMALS)


def _power_iteration(times: Product, x: Floats) -> Floats | None:
    """Adding x to the product keeps the iteration from going round and round on a periodic graph."""
    for _ in range(MAX_PRODUCTS):
        previous, x = x, x + times(x)
        x /= _length(x)
        if _length(x - previous) <= TOLERANCE:
            return x
    return None


def _lanczos(times: Product, x: Floats) -> Floats | None:
    """Build an orthogonal basis in which A is tridiagonal, and restart from the best vector in its span."""
    for _ in range(MAX_PRODUCTS // LANCZOS_VECTORS):
        basis, tridiagonal = [x], np.zeros((LANCZOS_VECTORS + 1, LANCZOS_VECTORS + 1))
        for i in range(LANCZOS_VECTORS):
            rest = times(basis[i])
            if i:
                rest -= tridiagonal[i, i - 1] * basis[i - 1]
            tridiagonal[i, i] = np.einsum("i,i", rest, basis[i])
            rest -= tridiagonal[i, i] * basis[i]
            tridiagonal[i + 1, i] = length = _length(rest)
            values, vectors = np.linalg.eigh(tridiagonal[: i + 1, : i + 1])
            if converged := length * abs(vectors[-1, -1]) <= TOLERANCE * values[-1]:
                break
            basis.append(rest / length)
        x = sum(
            (weight * each for weight, each in zip(vectors[:, -1], basis, strict=False)), np.zeros(len(x))
        )
        x /= _length(x)
        if converged:
            return x
    return None


def _length(x: Floats) -> float:
    """NumPy's own norm calls BLAS, whose bits depend on its number of threads."""
    return float(np.sqrt(np.einsum("i,i", x, x)))


def _has_cycle(graph: Graph) -> bool:
    from scipy.sparse import csr_array  # which is slow to import, and needed for directed graphs only
    from scipy.sparse.csgraph import connected_components

    arrays = np.ones(graph.arcs, bool), graph.out.neighbours, graph.out.offsets
    matrix = csr_array(arrays, (graph.nodes, graph.nodes), copy=True)
    return connected_components(matrix, connection="strong", return_labels=False) < graph.nodes
