"""Degree: the usual first baseline (Kempe, Kleinberg and Tardos, KDD 2003)."""

from collections.abc import Iterator

from imbench.algorithms.core import Node, Problem, algorithm, ranked


@algorithm(deterministic=True, paper="Kempe, Kleinberg, Tardos, KDD 2003")
def degree(problem: Problem) -> Iterator[Node]:
    """Pick the nodes of largest out-degree."""
    yield from ranked(problem.graph.out.degrees)
