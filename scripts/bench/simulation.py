"""CELF against a CELF written over CyNetDiff, and PMC against its authors' program."""

from array import array
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from time import perf_counter

import numpy as np

from imbench.algorithms.celf import celf
from imbench.algorithms.core import Problem, lazy_greedy
from imbench.algorithms.core.registry import Algorithm
from imbench.algorithms.pmc import pmc
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, K, Row, Trial, output_of, timed

# At 10,000 runs the peer takes many minutes, so it does fewer. Its time grows in step with the runs.
CELF_RUNS, PEER_RUNS = 10_000, 1000
SNAPSHOTS = 200


class CyNetDiffSpread:
    """Marginal gains from CyNetDiff's own call for them."""

    def __init__(self, network: Network) -> None:
        from cynetdiff.models import IndependentCascadeModel

        out, chances = network.graph.out, array("f", network.arc_probabilities().tolist())
        csr = array("I", out.offsets[:-1].tolist()), array("I", out.neighbours.tolist())
        self.model = IndependentCascadeModel(*csr, activation_probs=chances, rng=0)
        self.seeds: list[int] = []

    def gains(self, nodes: list[int]) -> list[float]:
        return [self.model.compute_marginal_gains(self.seeds, [node], PEER_RUNS)[1] for node in nodes]

    def add(self, node: int) -> None:
        self.seeds.append(node)


def scored(network: Network, seconds: float, seeds: list[int]) -> Trial:
    return Trial(seconds, evaluate(network, seeds, 1000).spread)


def ours(network: Network, method: Algorithm, **params: int) -> Trial:
    selection = method.select(Problem(network, K), params)
    return scored(network, selection.seconds, selection.seeds)


def celf_over_cynetdiff(network: Network) -> Trial:
    spread = CyNetDiffSpread(network)
    start = perf_counter()
    first_gains = np.array(spread.gains(list(range(network.graph.nodes))))
    seeds = list(islice(lazy_greedy(spread, first_gains, exact=True), K))
    return scored(network, (perf_counter() - start) * CELF_RUNS / PEER_RUNS, seeds)


def authors_pmc(network: Network, program: Path, arcs: Path) -> Trial:
    """The program prints no time, so a run with nothing to select is taken off as the time to read."""
    reading = timed(partial(output_of, [program, arcs, "0", "0"], arcs.parent))().cost
    start = perf_counter()
    lines = output_of([program, arcs, str(K), str(SNAPSHOTS)], arcs.parent).splitlines()
    return scored(network, perf_counter() - start - reading, [int(line.split()[-1]) for line in lines])


def write_arcs(network: Network, path: Path) -> Path:
    out = network.graph.out
    np.savetxt(path, np.c_[out.rows(), out.neighbours, network.arc_probabilities()], "%d %d %.9g")
    return path


def rows(bench: Bench) -> Iterator[Row]:
    if "nethept" in bench.names and bench.installed("cynetdiff"):
        for name, graph in bench.graphs(["nethept"]):
            network = Network.build(graph)
            mine, theirs = bench.race(
                partial(ours, network, celf, runs=CELF_RUNS), partial(celf_over_cynetdiff, network)
            )
            note = f"the peer's time is scaled from {PEER_RUNS:,} runs"
            yield Row(f"celf, {CELF_RUNS:,} runs", name, "CELF over CyNetDiff", mine, theirs, 15, note=note)
    if program := bench.binary("pmc"):
        for name, graph in bench.graphs():
            network = Network.build(graph)
            peer = partial(authors_pmc, network, program, write_arcs(network, bench.scratch / "pmc.txt"))
            mine, theirs = bench.race(partial(ours, network, pmc, snapshots=SNAPSHOTS), peer)
            yield Row(f"pmc, {SNAPSHOTS} snapshots", name, "the authors' C++", mine, theirs, 2)
