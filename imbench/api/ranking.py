"""Give every node a score."""

from dataclasses import dataclass
from time import perf_counter
from typing import TYPE_CHECKING, Any

from imbench.algorithms.core import Problem, registry
from imbench.algorithms.core.ranking import best_first, can_rank, node_scores, tie_scores
from imbench.algorithms.external import source
from imbench.algorithms.external.sealing import private_copy
from imbench.api.arguments import (
    GraphLike,
    Probability,
    graph_and_probability,
    take_load_options,
    text,
    threads_to_use,
    whole_number,
)
from imbench.diffusion.network import Model, Network
from imbench.diffusion.own_spread import own_spreads
from imbench.errors import InputError, UnsupportedError

if TYPE_CHECKING:
    import pandas as pd

RUNS = 1000


@dataclass(frozen=True, repr=False)
class Ranking:
    """Every node, best first.

    Attributes:
        nodes: The caller's own objects if the graph was built in Python, and otherwise the labels.
        labels: The same nodes as text.
        scores: The score of each.
        seconds: The time of the computation, without reading the graph.
    """

    nodes: list[Any]
    labels: list[str]
    scores: list[float]
    seconds: float

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        best = [f"{node!r}: {score:.6g}" for node, score in zip(self.nodes[:3], self.scores, strict=False)]
        return f"<Ranking of {len(self):,} nodes: {', '.join(best + ['...'] * (len(self) > 3))}>"

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with the columns ``node`` and ``score``, whose index is the rank from 1."""
        import pandas as pd

        ranks = pd.RangeIndex(1, len(self) + 1, name="rank")
        return pd.DataFrame({"node": self.nodes, "score": self.scores}, index=ranks)


def rank(
    graph: GraphLike,
    algorithm: str | None = None,
    *,
    probability: Probability = "wc",
    diffusion: str = "ic",
    runs: int = RUNS,
    rng_seed: int = 0,
    threads: int | None = None,
    **params: Any,
) -> Ranking:
    """Give every node a score, by default its expected spread as the only seed.

    Args:
        graph: A ``Graph``, a file, or anything else that ``load`` takes, such as a NetworkX graph.
        algorithm: A method that scores every node, such as "k_shell" or "pagerank".
        probability, diffusion: The models, as for ``select``.
        runs: Each node's own spread is as accurate as the mean of this many cascades. A method ignores it.
        rng_seed: The same value gives the same result.
        threads: Every core by default. It changes no result.
        **params: The method's parameters, and the keywords of ``load``.

    >>> rank([("ann", "bo"), ("bo", "cy")], probability="uniform:1")
    <Ranking of 3 nodes: 'ann': 3, 'bo': 2, 'cy': 1>
    >>> rank([("ann", "bo"), ("bo", "cy")], "betweenness").nodes[0]
    'bo'
    """
    runs, rng_seed, threads = (
        whole_number("runs", runs),
        whole_number("rng_seed", rng_seed),
        threads_to_use(threads),
    )
    own = () if algorithm is None else source.resolve(text("algorithm", algorithm)).defaults
    options = take_load_options(graph, params, own)
    method = checked_method(algorithm, diffusion, params)
    graph, probability = graph_and_probability(graph, probability, **options)
    if not graph.nodes:
        raise InputError("the graph has no nodes to rank")
    start = perf_counter()
    network = Network.build(graph, probability, diffusion, rng_seed)
    if method is None:
        scores, ties = own_spreads(network, runs, rng_seed, threads), None
    else:
        problem = Problem(network, 1, rng_seed, threads)
        problem = problem if algorithm in registry.names() else private_copy(problem)
        scores, ties = node_scores(method, problem, params), tie_scores(method, problem)
    order = list(best_first(scores, ties))
    seconds = perf_counter() - start
    return Ranking(graph.objects_of(order), graph.labels_of(order), scores[order].tolist(), seconds)


def checked_method(
    algorithm: str | None, diffusion: str, params: dict[str, Any]
) -> registry.Algorithm | None:
    """The method to rank by, or None for the own spread. It finds the mistakes that need no graph to find."""
    model = Model.parse(diffusion)
    if algorithm is None:
        if params:
            raise InputError(f"{', '.join(params)}: only a method has parameters, and none was named")
        return None
    if not can_rank(method := source.resolve(algorithm)):
        others = ", ".join(name for name in registry.names() if can_rank(registry.lookup(name)))
        raise UnsupportedError(f"{algorithm} chooses seeds but does not score every node; rank by {others}")
    method.check(params)
    method.require_support(model)
    return method
