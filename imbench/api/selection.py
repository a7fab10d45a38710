"""Choose seeds."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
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
    take_campaign,
    text,
    threads_to_use,
    whole_number,
    with_labels,
)
from imbench.api.linear import CURVE_MODELS
from imbench.diffusion.models import MODELS
from imbench.diffusion.network import Model
from imbench.errors import InputError
from imbench.graph import Graph
from imbench.problem.spec import ProblemSpec, sets_the_size

if TYPE_CHECKING:
    from pandas import DataFrame

    from imbench.algorithms.core.certificate import Certificate

from imbench.api.arguments import take_load_options
from imbench.api.evaluation import certificate_for


class _Default(int):
    """A number that the caller did not give, which ``is`` tells from an equal one that was given."""


DEFAULT_K = _Default(50)


@dataclass(frozen=True)
class SeedSet:
    """Seeds in the order chosen. It iterates over their labels, so ``spread`` takes it as it is.

    Attributes:
        seeds: The labels, which are text.
        seconds: The time of the selection, without reading the graph.
        details: What the method reports about its run.
        certificate: A lower bound on their spread over the best possible, if ``certify`` asked for it.
        nodes: The same seeds as the caller's own objects. For a file these are the labels.
        cost: What the new seeds cost together, if the nodes have costs.
    """

    seeds: list[str]
    seconds: float
    details: Details
    certificate: "Certificate | None" = None
    nodes: list[Any] = field(default_factory=list, repr=False)
    cost: float | None = None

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
    k: int = DEFAULT_K,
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
        k: The number of seeds, besides any fixed ones. Leave it out with a ``budget`` or a ``reach``.
        probability: A model such as "wc", a number for every arc, or the name of an edge attribute.
        diffusion: The diffusion model; `imbench list models` has them all.
        rng_seed: The same value gives the same result.
        threads: Every core by default. It changes no result.
        certify: Whether to add a lower bound on the seeds' spread over the best possible.
        confidence: The probability that this bound holds.
        **params: The method's parameters, with ``lambda_`` for lambda; the keywords of ``load``; and the
            parts of a campaign, such as ``node_value``, ``cost``, ``budget`` and ``fixed``
            (docs/campaigns.md).

    >>> import networkx
    >>> select(networkx.karate_club_graph(), "degree", k=2).nodes
    [33, 0]
    """
    check_confidence(confidence)
    method = source.resolve(text("algorithm", algorithm))
    options, campaign = (
        take_load_options(graph, params, method.defaults),
        take_campaign(params, method.defaults),
    )
    size = None if k is DEFAULT_K and sets_the_size(campaign) else whole_number("k", k)
    spec = ProblemSpec(
        size, "wc", text("diffusion", diffusion), whole_number("rng_seed", rng_seed), **campaign
    )
    choose = chooser(algorithm, spec, params, threads_to_use(threads), confidence if certify else None)
    return choose(*graph_and_probability(graph, probability, **options))


def chooser(
    algorithm: str, spec: ProblemSpec, params: Mapping[str, Any], threads: int, confidence: float | None
) -> Callable[[Graph, str], SeedSet]:
    """Check all that needs no graph, and return a function of the graph and its probability model."""
    method = source.resolve(algorithm)
    params = method.check(params)
    if spec.diffusion in CURVE_MODELS:
        raise InputError(
            f"the {spec.diffusion} model only scores seeds; select under one of {', '.join(MODELS.names())}"
        )
    method.require_support(Model.parse(spec.diffusion))
    if confidence:
        spec.require_certifiable()

    def choose(graph: Graph, probability: str) -> SeedSet:
        start = perf_counter()
        problem = Problem.of(with_labels(graph, replace(spec, probability=probability)), graph, threads)
        selection = method.select(problem if algorithm in registry.names() else private_copy(problem), params)
        seconds, seeds, campaign = perf_counter() - start, selection.seeds, problem.campaign
        certificate = certificate_for(problem.network, campaign, seeds, confidence, spec.rng_seed, threads)
        details = plain_details(selection.details)
        return SeedSet(
            graph.labels_of(seeds),
            seconds,
            details,
            certificate,
            graph.objects_of(seeds),
            campaign.cost_of(seeds),
        )

    return choose
