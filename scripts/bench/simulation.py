"""CELF against a CELF written over CyNetDiff, and PMC against its authors' program."""

from array import array
from collections.abc import Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from time import process_time

import numpy as np

from imbench.algorithms.core import lazy_greedy
from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, ChildClock, K, Row, output_of
from scripts.bench.selecting import Answer, scored, selecting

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


def celf_over_cynetdiff(network: Network) -> Answer:
    spread = CyNetDiffSpread(network)
    start = process_time()
    first_gains = np.array(spread.gains(list(range(network.graph.nodes))))
    seeds = list(islice(lazy_greedy(spread, first_gains, exact=True), K))
    return Answer(seeds, [(process_time() - start) * CELF_RUNS / PEER_RUNS])


def authors_pmc(program: Path, arcs: Path) -> Answer:
    """The program prints no time, so a run with nothing to select is taken off as the time to read."""
    both = ChildClock()
    output_of([program, arcs, "0", "0"], arcs.parent)
    reading = both.cpu_seconds()
    lines = output_of([program, arcs, str(K), str(SNAPSHOTS)], arcs.parent).splitlines()
    return Answer([int(line.split()[-1]) for line in lines], [both.cpu_seconds() - 2 * reading])


def write_arcs(network: Network, path: Path) -> Path:
    out = network.graph.out
    np.savetxt(path, np.c_[out.rows(), out.neighbours, network.arc_probabilities()], "%d %d %.9g")
    return path


def rows(bench: Bench) -> Iterator[Row]:
    if "nethept" in bench.names and bench.installed("cynetdiff"):
        for name, graph in bench.graphs(["nethept"]):
            network = Network.build(graph)
            ours = selecting("celf", network, K, runs=CELF_RUNS)
            mine, theirs = scored(network, *bench.race(ours, partial(celf_over_cynetdiff, network))).sides
            note = f"the peer's time is scaled from {PEER_RUNS:,} runs"
            yield Row(f"celf, {CELF_RUNS:,} runs", name, "CELF over CyNetDiff", mine, theirs, 15, note=note)
    if program := bench.binary("pmc"):
        for name, graph in bench.graphs():
            network = Network.build(graph)
            peer = partial(authors_pmc, program, write_arcs(network, bench.scratch / "pmc.txt"))
            ours = selecting("pmc", network, K, snapshots=SNAPSHOTS)
            mine, theirs = scored(network, *bench.race(ours, peer)).sides
            yield Row(f"pmc, {SNAPSHOTS} snapshots", name, "the authors' C++", mine, theirs, 2)
