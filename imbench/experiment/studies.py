"""Run the studies of the linear model. Each gives plain rows, which ``report.studies`` fits and draws."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import product
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import numpy as np

from imbench import progress
from imbench.algorithms.core import Problem
from imbench.algorithms.core.registry import lookup
from imbench.arrays import Floats, Nodes
from imbench.diffusion.evaluate import activation_probabilities, evaluate
from imbench.diffusion.network import Network
from imbench.diffusion.solved.gauss_seidel import VECTORS_PER_SWEEP
from imbench.diffusion.solved.linear import LinearModel
from imbench.diffusion.solved.stochastic import stochastic_influences
from imbench.experiment.config.studies import (
    BLOCKS,
    SAMPLES,
    DampingStudy,
    SetStudy,
    SimilarityStudy,
    StudySpec,
)
from imbench.rng import generator

__all__ = ["Row", "StudySpec", "run_study"]

Row = dict[str, Any]
PAIRS = ("linear-ic", "linear-stochastic", "ic-stochastic")


def run_study(spec: StudySpec, network: Network, rng_seed: int = 0, threads: int = 1) -> list[Row]:
    """Return the rows of one study on one network. Every row has ``d`` and ``lambda``, and by kind:

    similarity      sets, pair (linear-ic, linear-stochastic or ic-stochastic), similarity
    influence, fit  set (from 1), size, linear, bound, and ic unless it is switched off
    timing          model (linear, bound or ic), sets, seconds
    damping         algorithm, k, spread, stderr, seconds; with a reference also reference,
                    reference_spread and relative, the spread over the reference's

    Where a number is a mean, the row's ``samples`` has under its name what it is the mean of: the means of
    blocks of sets or of worlds, or single timings. Claims take their noise from these.
    """
    LinearModel(network)  # refuses an unfit network before any simulation
    if isinstance(spec, SimilarityStudy):
        return list(_similarity(spec, network, rng_seed, threads))
    if isinstance(spec, DampingStudy):
        return list(_by_damping(spec, network, rng_seed, threads))
    return list(_by_set(spec, network, rng_seed, threads))


def random_sets(nodes: int, count: int, max_size: int, rng_seed: int) -> list[Nodes]:
    """Sets of 1 to ``max_size`` distinct nodes. A larger ``count`` only adds sets at the end."""
    rng = generator(rng_seed, "study sets")
    sizes = (rng.integers(min(max_size, nodes)) + 1 for _ in range(count))
    return [rng.choice(nodes, size, replace=False).astype(np.int32) for size in sizes]


def _similarity(spec: SimilarityStudy, network: Network, rng_seed: int, threads: int) -> Iterator[Row]:
    sets = random_sets(network.graph.nodes, max(spec.sets), spec.max_size, rng_seed)
    cosines = np.empty((len(spec.dampings), len(sets), len(PAIRS)))
    step = VECTORS_PER_SWEEP * threads
    with progress.bar(spec.name, len(sets), "set") as advance:
        # A few sets at a time, so that their IC vectors serve every damping and memory stays flat.
        for first in range(0, len(sets), step):
            some = sets[first : first + step]
            ic = _unit([activation_probabilities(network, s, spec.runs, rng_seed, threads) for s in some])
            stochastic = _unit(list(stochastic_influences(network, some, threads)))
            for damping, found in zip(spec.dampings, cosines, strict=True):
                linear = _unit(list(LinearModel(network, damping["d"]).influences(some, threads)))
                pairs = [(linear, ic), (linear, stochastic), (ic, stochastic)]
                found[first : first + step] = np.transpose([(a * b).sum(axis=1) for a, b in pairs])
            advance(len(some))
    for count, (damping, found) in product(sorted(set(spec.sets)), zip(spec.dampings, cosines, strict=True)):
        for pair, own in zip(PAIRS, found[:count].T, strict=True):
            blocks = [float(block.mean()) for block in np.array_split(own, min(count, BLOCKS))]
            measured = {"similarity": float(own.mean()), SAMPLES: {"similarity": blocks}}
            yield {**damping, "sets": count, "pair": pair, **measured}


def _unit(vectors: Sequence[Floats]) -> Floats:
    return np.array([vector / np.sqrt(np.square(vector).sum()) for vector in vectors])


def _by_set(spec: SetStudy, network: Network, rng_seed: int, threads: int) -> Iterator[Row]:
    sets = random_sets(network.graph.nodes, spec.sets, spec.max_size, rng_seed)
    [damping] = spec.dampings
    model = LinearModel(network, damping["d"])

    def linear() -> Iterator[float]:
        return (float(vector.sum()) for vector in model.influences(sets, threads))

    def bound() -> Iterator[float]:
        potential = model.potential()
        return (float(model.bound_gains(seeds, potential).sum()) for seeds in sets)

    def ic() -> Iterator[float]:
        return (evaluate(network, s, spec.runs, rng_seed, threads, whole_curve=False).spread for s in sets)

    measures: list[Callable[[], Iterator[float]]] = [linear, bound, ic] if spec.ic else [linear, bound]
    values: dict[str, list[float]] = {}
    seconds: dict[str, list[float]] = {}
    for _, measure in product(range(spec.timings), measures):
        name, start = measure.__name__, perf_counter()
        values[name] = []
        with progress.bar(f"{spec.name}: {name}", len(sets), "set") as advance:
            for value in measure():
                values[name].append(value)
                advance(1)
        seconds.setdefault(name, []).append(perf_counter() - start)
    if spec.kind == "timing":
        for name, times in seconds.items():
            measured = {"seconds": geometric_mean(times), SAMPLES: {"seconds": times}}
            yield {**damping, "model": name, "sets": len(sets), **measured}
    else:
        for index, seeds in enumerate(sets):
            measured = {name: column[index] for name, column in values.items()}
            yield {**damping, "set": index + 1, "size": len(seeds), **measured}


def _by_damping(spec: DampingStudy, network: Network, rng_seed: int, threads: int) -> Iterator[Row]:
    def trial(name: str, params: Mapping[str, Any], timings: int) -> Row:
        problems = (Problem(network, spec.k, rng_seed, threads) for _ in range(timings))
        chosen = [lookup(name).select(problem, params) for problem in problems]
        times = [selection.seconds for selection in chosen]
        score = evaluate(network, chosen[0].seeds, spec.runs, rng_seed, threads, whole_curve=False)
        return {
            "spread": score.spread,
            "stderr": float(score.stderr[-1]),
            "seconds": geometric_mean(times),
            SAMPLES: {"spread": score.batches[:, -1].tolist(), "seconds": times},
        }

    yardstick = trial(spec.reference, spec.reference_params, 1) if spec.reference else None
    for name, damping in product(spec.methods, spec.dampings):
        offered = {**damping, "as_printed": spec.as_printed}
        params = {key: value for key, value in offered.items() if key in lookup(name).defaults}
        row: Row = {**damping, "algorithm": name, "k": spec.k, **trial(name, params, spec.timings)}
        if yardstick:
            relative = row["spread"] / yardstick["spread"]
            row |= {
                "reference": spec.reference,
                "reference_spread": yardstick["spread"],
                "relative": relative,
            }
            row[SAMPLES]["reference_spread"] = yardstick[SAMPLES]["spread"]
        yield row
