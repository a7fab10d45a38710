"""The Python interface, in terms of node labels. The command line prints what these functions return."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Any

from imbench import progress
from imbench.algorithms.core import Problem, registry
from imbench.algorithms.core.problem import Details
from imbench.algorithms.external import source
from imbench.algorithms.external.sealing import plain_details, private_copy
from imbench.arrays import Nodes
from imbench.diffusion import evaluate as evaluator
from imbench.diffusion.models import MODELS
from imbench.diffusion.network import IC, Model, Network
from imbench.errors import InputError, unknown_name
from imbench.graph import Graph
from imbench.graph.loading import load
from imbench.linear_api import CURVE_MODELS, model_curve
from imbench.parallel import thread_count

if TYPE_CHECKING:
    from imbench.algorithms.core.certificate import Certificate
    from imbench.experiment.config import Config
    from imbench.experiment.runner import Outcome

GraphLike = Graph | str | Path

CONFIDENCE = 0.99


@dataclass(frozen=True)
class SeedSet:
    """Labels in the order chosen. It iterates over them, so ``spread`` takes it as it is."""

    seeds: list[str]
    seconds: float
    details: Details
    certificate: "Certificate | None" = None

    def __iter__(self) -> Iterator[str]:
        return iter(self.seeds)

    def __len__(self) -> int:
        return len(self.seeds)

    def __getitem__(self, index: Any) -> Any:
        return self.seeds[index]


@dataclass(frozen=True)
class Spread:
    """``curve[j]`` is the spread of the first j + 1 seeds. A solved model has no runs and no error."""

    spread: float
    stderr: float
    runs: int
    curve: list[float]
    seconds: float
    certificate: "Certificate | None" = None

    def __float__(self) -> float:
        return self.spread


def select(
    graph: GraphLike,
    algorithm: str = "auto",
    k: int = 50,
    *,
    probability: str = "wc",
    diffusion: str = "ic",
    rng_seed: int = 0,
    threads: int | None = None,
    certify: bool = False,
    confidence: float = CONFIDENCE,
    **params: Any,
) -> SeedSet:
    """Choose ``k`` seeds. Further keywords are the method's parameters; write ``lambda_`` for lambda.

    ``certify`` adds a lower bound on their spread over the best possible, which holds with ``confidence``.
    """
    method, threads = source.resolve(algorithm), thread_count(threads)
    params = method.check(params)
    if diffusion in CURVE_MODELS:
        raise InputError(
            f"the {diffusion} model only scores seeds; select under one of {', '.join(MODELS.names())}"
        )
    method.require_support(Model.parse(diffusion))
    graph = _loaded(graph)
    start = perf_counter()
    network = Network.build(graph, probability, diffusion, rng_seed)
    problem = Problem(network, k, rng_seed, threads)
    if algorithm not in registry.names():
        problem = private_copy(problem)
    selection = method.select(problem, params)
    chosen = SeedSet(
        graph.labels_of(selection.seeds), perf_counter() - start, plain_details(selection.details)
    )
    if not certify:
        return chosen
    return replace(
        chosen, certificate=_certify(network, _nodes(graph, chosen), confidence, rng_seed, threads)
    )


def spread(
    graph: GraphLike,
    seeds: Iterable[object],
    *,
    probability: str = "wc",
    diffusion: str = "ic",
    runs: int = 10_000,
    rng_seed: int = 0,
    threads: int | None = None,
    certify: bool = False,
    confidence: float = CONFIDENCE,
    **params: Any,
) -> Spread:
    """The expected number of nodes that ``seeds`` reach, themselves included.

    Further keywords are the parameters of a solved model, such as ``d`` and ``targets`` for
    ``diffusion="linear"``.
    """
    if (name := diffusion.partition(":")[0].strip()) not in (known := [*MODELS.names(), *CURVE_MODELS]):
        raise unknown_name("diffusion model", name, known)
    solved, threads = diffusion in CURVE_MODELS, thread_count(threads)
    if solved and certify:
        raise InputError(
            f"a certificate needs one of the models {', '.join(MODELS.names())}, not {diffusion}"
        )
    if params and not solved:
        advice = f"; only {', '.join(CURVE_MODELS)} can score a target set" if "targets" in params else ""
        raise InputError(f"the {diffusion} model has no parameters, but got {', '.join(params)}{advice}")
    graph = _loaded(graph)
    nodes = _nodes(graph, seeds)
    start = perf_counter()
    network = Network.build(graph, probability, IC if solved else diffusion, rng_seed)
    if solved:
        curve = model_curve(network, nodes, diffusion, params, threads).tolist()
        return Spread(curve[-1], 0.0, 0, curve, perf_counter() - start)
    estimate = evaluator.evaluate(network, nodes, runs, rng_seed, threads)
    seconds = perf_counter() - start
    certificate = _certify(network, nodes, confidence, rng_seed, threads) if certify else None
    return Spread(
        estimate.spread, float(estimate.stderr[-1]), runs, estimate.curve.tolist(), seconds, certificate
    )


def activation_probabilities(
    graph: GraphLike,
    seeds: Iterable[object],
    *,
    probability: str = "wc",
    diffusion: str = "ic",
    runs: int = 10_000,
    rng_seed: int = 0,
    threads: int | None = None,
) -> dict[str, float]:
    """For each node, by label, the estimated chance that ``seeds`` reach it."""
    graph = _loaded(graph)
    network = Network.build(graph, probability, diffusion, rng_seed)
    chances = evaluator.activation_probabilities(
        network, _nodes(graph, seeds), runs, rng_seed, thread_count(threads)
    )
    return dict(zip(graph.labels_of(range(graph.nodes)), chances.tolist(), strict=True))


def run(
    config: "str | Path | Mapping[str, Any] | Config",
    *,
    out: str | Path = "results",
    threads: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    skip_missing: bool = False,
    keep_stale: bool = False,
) -> "Outcome":
    """Run the jobs of a config that have no record yet, then write its report to ``out/<name>/``."""
    from imbench.experiment import runner

    outcome = runner.run(
        config,
        out=out,
        threads=threads,
        jobs=jobs,
        scheduler=scheduler,
        skip_missing=skip_missing,
        keep_stale=keep_stale,
    )
    # Imported only now: pandas and matplotlib would sit in memory beside every job.
    from imbench.report import build_index, build_report

    build_report(outcome.folder)
    build_index(outcome.folder.parent)
    return outcome


def _loaded(graph: GraphLike) -> Graph:
    if isinstance(graph, Graph):
        return graph
    if isinstance(graph, str | Path):
        return load(graph)
    raise InputError(
        f"expected a Graph, a file or a dataset name, not a {type(graph).__name__}; "
        "convert it with Graph.from_networkx, Graph.from_scipy or Graph.from_edges"
    )


def _nodes(graph: Graph, seeds: Iterable[object]) -> Nodes:
    """The seeds' numbers in order, each once."""
    given = [seeds] if isinstance(seeds, str | int) else list(seeds)
    if not (distinct := list(dict.fromkeys(map(str, given)))):
        raise InputError("give at least one seed")
    if len(distinct) < len(given):
        progress.note(f"repeated seeds count once: {len(distinct)} of the {len(given)} given are distinct")
    return graph.nodes_of(distinct)


def _certify(network: Network, nodes: Nodes, confidence: float, rng_seed: int, threads: int) -> "Certificate":
    from imbench.algorithms.core.certificate import certify

    return certify(network, nodes, confidence=confidence, rng_seed=rng_seed, threads=threads)
