"""Have a method score the nodes of several networks of one graph, and say why where it cannot."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from time import perf_counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.algorithms.core import Problem
from imbench.algorithms.core.ranking import best_first, node_scores, tie_scores, uses_probabilities
from imbench.algorithms.core.registry import Algorithm
from imbench.algorithms.external.source import describe_exception
from imbench.arrays import Floats, Nodes
from imbench.errors import UnsupportedError


@dataclass(frozen=True)
class Scored:
    """A method's ``scores`` by node and its ``top`` nodes, or else the ``message`` that says why not."""

    status: str = "ok"
    message: str = ""
    seconds: float | None = None
    scores: Floats = field(default_factory=lambda: np.empty(0))
    top: Nodes = field(default_factory=lambda: np.empty(0, np.int32))


def score_each(
    method: Algorithm, params: Mapping[str, Any], problems: Iterable[Problem], top: int
) -> Iterator[Scored]:
    """Yield an answer for each problem. Scores that depend on the graph alone are computed once."""
    last: Scored | None = None
    for problem in problems:
        if not method.supports(problem.network.model):
            yield _score(method, params, problem, top)  # It is refused at once, with the reason.
            continue
        if last is None or uses_probabilities(method):
            last = _score(method, params, problem, top)
        yield last


def top_nodes(count: int, scores: Floats, ties: NDArray[Any] | None = None) -> Nodes:
    return np.fromiter(islice(best_first(scores, ties), count), np.int32)


def _score(method: Algorithm, params: Mapping[str, Any], problem: Problem, top: int) -> Scored:
    try:
        start = perf_counter()
        scores = node_scores(method, problem, params)
        seconds = perf_counter() - start
        return Scored(seconds=seconds, scores=scores, top=top_nodes(top, scores, tie_scores(method, problem)))
    except (Exception, SystemExit) as error:
        return Scored(
            "unsupported" if isinstance(error, UnsupportedError) else "error", describe_exception(error)
        )
