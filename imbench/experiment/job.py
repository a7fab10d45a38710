"""One job, inside its own process: load the network, choose the seeds, score them.

Each field of the record is sent to the supervisor as soon as it is known, so that a job that is killed
still leaves what it had. The field ``selecting`` marks the stretch that the limits apply to.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import wraps
from pathlib import Path
from time import perf_counter
from typing import Any

import numpy as np

from imbench.algorithms.core import Node, Problem
from imbench.algorithms.core.certificate import certify
from imbench.algorithms.core.registry import Algorithm
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.errors import DatasetError, ImbenchError, InputError, UnsupportedError
from imbench.experiment import machine
from imbench.experiment.plan import Select, Task, stamps
from imbench.experiment.plugins import describe_exception
from imbench.experiment.program import program
from imbench.experiment.records import Certified, GraphFacts, Packed, Score, Status
from imbench.experiment.studies import run_study
from imbench.graph import Graph
from imbench.graph.loading import load
from imbench.version import __version__

Send = Callable[..., None]

SEND_SEEDS_EVERY = 0.05
STATUSES = {UnsupportedError: Status.UNSUPPORTED, DatasetError: Status.MISSING, MemoryError: Status.MEMORY}


def perform(task: Task, threads: int, scratch: Path, send: Send) -> None:
    """Do ``task``. The last thing sent is a status, whatever the method raises."""
    try:
        network = _network(task, send)
        if isinstance(task.work, Select):
            if task.selected:
                seeds = network.graph.nodes_of(task.selected.seeds).tolist()
            else:
                seeds = _select(
                    task.work, Problem(network, task.work.k, task.rng_seed, threads), scratch, send
                )
            _score(task.work, network, seeds, task.rng_seed, threads, send)
        else:
            machine.reset_peak_memory()
            send(selecting=True)
            start = perf_counter()
            rows = run_study(task.work, network, task.rng_seed, threads)
            seconds, peak_mb = perf_counter() - start, machine.peak_memory() / 2**20
            send(selecting=False, rows=rows, seconds=seconds, peak_mb=peak_mb)
        send(status=Status.OK)
    except BaseException as error:
        status = next((status for kind, status in STATUSES.items() if isinstance(error, kind)), Status.ERROR)
        send(status=status, message=describe_exception(error), selecting=False)


def facts(graph: Graph) -> GraphFacts:
    return GraphFacts(**{name: getattr(graph, name) for name in GraphFacts.model_fields})


def _network(task: Task, send: Send) -> Network:
    if task.version != __version__:
        raise ImbenchError(f"this worker has imbench {__version__}; install {task.version} on it")
    for file, stamp in stamps(list(task.stamps)).items():
        if stamp != task.stamps[file]:
            raise ImbenchError(f"{file} changed after the run began; run again")
    graph = load(task.dataset.origin, **task.dataset.options)
    send(graph=facts(graph).model_dump())
    try:
        return Network.build(graph, task.probability, task.diffusion, task.rng_seed)
    except InputError as error:  # such as lt on probabilities that sum to over 1
        raise UnsupportedError(str(error)) from None


def _select(work: Select, problem: Problem, scratch: Path, send: Send) -> list[Node]:
    if work.source.command:
        method, params = program(work.source, work.params, problem.network, scratch), {}
    else:
        method, params = work.source.load(), work.params
    with _reporting(method, problem.graph, send) as watched:
        machine.reset_peak_memory()
        send(selecting=True)
        selection = watched.select(problem, params)
        peak_mb = machine.peak_memory() / 2**20
    seeds = problem.graph.labels_of(selection.seeds)
    send(selecting=False, seeds=seeds, elapsed=selection.elapsed, seconds=selection.seconds, peak_mb=peak_mb)
    send(details={str(name): value for name, value in selection.details.items()})
    return selection.seeds


@contextmanager
def _reporting(method: Algorithm, graph: Graph, send: Send) -> Iterator[Algorithm]:
    """Yield ``method`` with its seeds sent on by another thread, so that sending is not timed."""
    found: list[tuple[Node, float]] = []
    finished = threading.Event()

    @wraps(method.function)
    def watched(problem: Problem, **params: Any) -> Iterator[Node]:
        start = perf_counter()
        for seed in method.function(problem, **params):
            found.append((seed, perf_counter() - start))
            yield seed

    def report() -> None:
        sent = 0
        while not finished.wait(SEND_SEEDS_EVERY):
            if fresh := found[sent:]:
                sent += len(fresh)
                send(
                    found=[
                        (*graph.labels_of([seed]), time) for seed, time in fresh if 0 <= seed < graph.nodes
                    ]
                )

    reporter = threading.Thread(target=report, daemon=True)
    reporter.start()
    try:
        yield replace(method, function=watched)
    finally:
        finished.set()
        reporter.join()


def _score(
    work: Select, network: Network, seeds: list[Node], rng_seed: int, threads: int, send: Send
) -> None:
    nodes = np.array(seeds, np.int32)
    estimate = evaluate(network, nodes, work.runs, rng_seed, threads)
    score = Score(
        runs=estimate.runs,
        curve=estimate.curve.tolist(),
        stderr=estimate.stderr.tolist(),
        samples=Packed.of(estimate.samples),
        batches=Packed.of(estimate.batches),
    )
    send(score=score.model_dump())
    if work.confidence:
        found = certify(network, nodes, confidence=work.confidence, rng_seed=rng_seed, threads=threads)
        certificate = Certified(ratio_lower_bound=found.ratio_lower_bound, confidence=found.confidence)
        send(certificate=certificate.model_dump())
