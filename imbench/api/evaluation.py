"""Estimate how far given seeds spread."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from time import perf_counter
from typing import TYPE_CHECKING, Any

from imbench.api.arguments import (
    CONFIDENCE,
    GraphLike,
    Probability,
    check_confidence,
    distinct_seeds,
    graph_and_probability,
    text,
    threads_to_use,
    whole_number,
)
from imbench.api.linear import CURVE_MODELS, model_curve
from imbench.arrays import Nodes
from imbench.diffusion import evaluate as evaluator
from imbench.diffusion.models import MODELS
from imbench.diffusion.network import IC, Network
from imbench.errors import InputError, unknown_name

if TYPE_CHECKING:
    from pandas import DataFrame

    from imbench.algorithms.core.certificate import Certificate

from imbench.api.arguments import take_load_options


@dataclass(frozen=True)
class Spread:
    """The expected number of nodes that some seeds reach, themselves included.

    Attributes:
        spread: The estimate.
        stderr: Its standard error. A solved model has none, and no runs.
        runs: The number of simulated cascades.
        curve: ``curve[j]`` is the spread of the first j + 1 seeds.
        seconds: The time of the estimate, without reading the graph.
        certificate: A lower bound on the spread over the best possible, if ``certify`` asked for it.
        nodes: The distinct seeds, in order, as the caller's own objects.
    """

    spread: float
    stderr: float
    runs: int
    curve: list[float]
    seconds: float
    certificate: "Certificate | None" = None
    nodes: list[Any] = field(default_factory=list, repr=False)

    def __float__(self) -> float:
        return self.spread

    def to_frame(self) -> "DataFrame":
        """Return a row for each ``k``, with the k-th seed ``node`` and the ``spread`` of the first k."""
        from pandas import DataFrame

        return DataFrame(
            {"k": range(1, len(self.curve) + 1), "node": self.nodes or None, "spread": self.curve}
        )


class Activation(dict[str, float]):
    """The probability that each node is reached, by label. ``nodes`` has the caller's own objects."""

    nodes: list[Any]

    def to_frame(self) -> "DataFrame":
        """Return a table with a row for each ``node`` and its ``probability``."""
        from pandas import DataFrame

        return DataFrame({"node": self.nodes, "probability": list(self.values())})


def spread(
    graph: GraphLike,
    seeds: Iterable[object],
    *,
    probability: Probability = "wc",
    diffusion: str = "ic",
    runs: int = 10_000,
    rng_seed: int = 0,
    threads: int | None = None,
    certify: bool = False,
    confidence: float = CONFIDENCE,
    **params: Any,
) -> Spread:
    """Estimate the number of nodes that ``seeds`` reach, themselves included.

    Args:
        graph: A ``Graph``, a file, or anything else that ``load`` takes, such as a NetworkX graph.
        seeds: Labels or the caller's own nodes: a list, a ``SeedSet``, a column of a table, or a single one.
        probability: A model such as "wc", a number for every arc, or the name of an edge attribute.
        diffusion: The diffusion model; `imbench list models` has them all.
        runs: The number of cascades to simulate.
        rng_seed: The same value gives the same result.
        threads: Every core by default. It changes no result.
        certify: Whether to add a lower bound on the spread over the best possible.
        confidence: The probability that this bound holds.
        **params: A solved model's parameters, such as ``d`` and ``targets``, and the keywords of ``load``.

    >>> spread([("ann", "bo"), ("bo", "cy")], ["bo"], probability=1.0).spread
    2.0
    """
    runs, rng_seed = whole_number("runs", runs), whole_number("rng_seed", rng_seed)
    diffusion, options = text("diffusion", diffusion), take_load_options(graph, params)
    check_confidence(confidence)
    if (name := diffusion.partition(":")[0].strip()) not in (known := [*MODELS.names(), *CURVE_MODELS]):
        raise unknown_name("diffusion model", name, known)
    solved, threads = diffusion in CURVE_MODELS, threads_to_use(threads)
    if solved and certify:
        raise InputError(
            f"a certificate needs one of the models {', '.join(MODELS.names())}, not {diffusion}"
        )
    if params and not solved:
        advice = f"; only {', '.join(CURVE_MODELS)} can score a target set" if "targets" in params else ""
        raise InputError(f"the {diffusion} model has no parameters, but got {', '.join(params)}{advice}")
    graph, probability = graph_and_probability(graph, probability, **options)
    nodes = distinct_seeds(graph, seeds)
    start = perf_counter()
    network = Network.build(graph, probability, IC if solved else diffusion, rng_seed)
    if solved:
        curve = model_curve(network, nodes, diffusion, params, threads).tolist()
        return Spread(curve[-1], 0.0, 0, curve, perf_counter() - start, nodes=graph.objects_of(nodes))
    estimate = evaluator.evaluate(network, nodes, runs, rng_seed, threads)
    seconds = perf_counter() - start
    certificate = certificate_for(network, nodes, confidence, rng_seed, threads) if certify else None
    return Spread(
        estimate.spread,
        float(estimate.stderr[-1]),
        runs,
        estimate.curve.tolist(),
        seconds,
        certificate,
        graph.objects_of(nodes),
    )


def activation_probabilities(
    graph: GraphLike,
    seeds: Iterable[object],
    *,
    probability: Probability = "wc",
    diffusion: str = "ic",
    runs: int = 10_000,
    rng_seed: int = 0,
    threads: int | None = None,
    **options: Any,
) -> Activation:
    """Estimate for each node the probability that ``seeds`` reach it.

    The arguments are those of ``spread``, and ``options`` are the keywords of ``load``.

    >>> activation_probabilities([("ann", "bo"), ("bo", "cy")], "bo")
    {'ann': 0.0, 'bo': 1.0, 'cy': 1.0}
    """
    runs, rng_seed = whole_number("runs", runs), whole_number("rng_seed", rng_seed)
    diffusion = text("diffusion", diffusion)
    graph, probability = graph_and_probability(graph, probability, **options)
    network = Network.build(graph, probability, diffusion, rng_seed)
    chances = evaluator.activation_probabilities(
        network, distinct_seeds(graph, seeds), runs, rng_seed, threads_to_use(threads)
    )
    result = Activation(zip(graph.labels_of(range(graph.nodes)), chances.tolist(), strict=True))
    result.nodes = graph.objects_of(range(graph.nodes))
    return result


def certificate_for(
    network: Network, nodes: Nodes, confidence: float, rng_seed: int, threads: int
) -> "Certificate":
    """Bound the spread of these nodes over the best possible. Its code is imported only when it is needed."""
    from imbench.algorithms.core.certificate import certify

    return certify(network, nodes, confidence=confidence, rng_seed=rng_seed, threads=threads)
