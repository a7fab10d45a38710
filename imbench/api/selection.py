"""Choose seeds."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from time import perf_counter
from typing import TYPE_CHECKING, Any

from imbench.algorithms.core import Problem, registry
from imbench.algorithms.core.problem import Details
from imbench.algorithms.external import source
from imbench.algorithms.external.sealing import plain_details, private_copy
from imbench.api.arguments import (
    CONFIDENCE,
    GraphLike,
    Probability,
    check_confidence,
    graph_and_probability,
    text,
    threads_to_use,
    whole_number,
)
from imbench.api.linear import CURVE_MODELS
from imbench.diffusion.models import MODELS
from imbench.diffusion.network import Model, Network
from imbench.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

    from imbench.algorithms.core.certificate import Certificate

from imbench.api.arguments import take_load_options
from imbench.api.evaluation import certificate_for


@dataclass(frozen=True)
class SeedSet:
    """Seeds in the order chosen. It iterates over their labels, so ``spread`` takes it as it is.

    Attributes:
        seeds: The labels, which are text.
        seconds: The time of the selection, without reading the graph.
        details: What the method reports about its run.
        certificate: A lower bound on their spread over the best possible, if ``certify`` asked for it.
        nodes: The same seeds as the caller's own objects. For a file these are the labels.
    """

    seeds: list[str]
    seconds: float
    details: Details
    certificate: "Certificate | None" = None
    nodes: list[Any] = field(default_factory=list, repr=False)

    def __iter__(self) -> Iterator[str]:
        return iter(self.seeds)

    def __len__(self) -> int:
        return len(self.seeds)

    def __getitem__(self, index: Any) -> Any:
        return self.seeds[index]

    def to_frame(self) -> "DataFrame":
        """Return a table with a row for each seed: its ``rank`` from 1, and its ``node``."""
        from pandas import DataFrame

        return DataFrame({"rank": range(1, len(self) + 1), "node": self.nodes or self.seeds})


def select(
    graph: GraphLike,
    algorithm: str = "auto",
    k: int = 50,
    *,
    probability: Probability = "wc",
    diffusion: str = "ic",
    rng_seed: int = 0,
    threads: int | None = None,
    certify: bool = False,
    confidence: float = CONFIDENCE,
    **params: Any,
) -> SeedSet:
    """Choose ``k`` seeds whose cascade spreads as far as the method can find.

    Args:
        graph: A ``Graph``, a file, or anything else that ``load`` takes, such as a NetworkX graph.
        algorithm: The method; `imbench list algorithms` has them all.
        k: The number of seeds.
        probability: A model such as "wc", a number for every arc, or the name of an edge attribute.
        diffusion: The diffusion model; `imbench list models` has them all.
        rng_seed: The same value gives the same result.
        threads: Every core by default. It changes no result.
        certify: Whether to add a lower bound on the seeds' spread over the best possible.
        confidence: The probability that this bound holds.
        **params: The method's parameters, with ``lambda_`` for lambda, and the keywords of ``load``.

    >>> import networkx
    >>> select(networkx.karate_club_graph(), "degree", k=2).nodes
    [33, 0]
    """
    k, rng_seed, diffusion = (
        whole_number("k", k),
        whole_number("rng_seed", rng_seed),
        text("diffusion", diffusion),
    )
    check_confidence(confidence)
    method, threads = source.resolve(text("algorithm", algorithm)), threads_to_use(threads)
    options = take_load_options(graph, params, own=method.defaults)
    params = method.check(params)
    if diffusion in CURVE_MODELS:
        raise InputError(
            f"the {diffusion} model only scores seeds; select under one of {', '.join(MODELS.names())}"
        )
    method.require_support(Model.parse(diffusion))
    graph, probability = graph_and_probability(graph, probability, **options)
    start = perf_counter()
    network = Network.build(graph, probability, diffusion, rng_seed)
    problem = Problem(network, k, rng_seed, threads)
    if algorithm not in registry.names():
        problem = private_copy(problem)
    selection = method.select(problem, params)
    seconds, details = perf_counter() - start, plain_details(selection.details)
    labels, nodes = graph.labels_of(selection.seeds), graph.objects_of(selection.seeds)
    certificate = (
        certificate_for(network, graph.nodes_of(labels), confidence, rng_seed, threads) if certify else None
    )
    return SeedSet(labels, seconds, details, certificate, nodes)
