"""Linear against the paper's Algorithm 2 written plainly on SciPy's sparse product."""

from collections.abc import Callable, Iterator
from heapq import heapify, heappop, heappush

import numpy as np
from scipy.sparse import csr_array

from imbench.algorithms.core import Problem
from imbench.algorithms.linear import linear
from imbench.arrays import Floats
from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, K, Row, timed

# The plain algorithm takes minutes on larger graphs.
GRAPHS = ["facebook", "ca-hepph", "nethept"]
D = 0.85
TOLERANCE = 1e-9  # looser than the compiled solver's


def fixed_point(step: Callable[[Floats], Floats], nodes: int) -> Floats:
    x = np.zeros(nodes)
    while np.abs((new := step(x)) - x).max() > TOLERANCE:
        x = new
    return new


def plain_linear(matrix: csr_array) -> list[int]:
    """Lazy greedy from the potential, with one solve per evaluation."""
    nodes, incoming = matrix.shape[0], matrix.T.tocsr()

    def influence(seeds: list[int]) -> float:
        held = np.array(seeds)

        def step(f: Floats) -> Floats:
            f = incoming @ f
            f[held] = 1
            return f

        return fixed_point(step, nodes).sum()

    potential = fixed_point(lambda q: 1 + matrix @ q, nodes)
    heap = [(-bound, node, -1) for node, bound in enumerate(potential.tolist())]
    heapify(heap)
    seeds: list[int] = []
    total = 0.0
    while len(seeds) < K:
        loss, node, evaluated_at = heappop(heap)
        if evaluated_at == len(seeds):
            seeds.append(node)
            total -= loss
        else:
            heappush(heap, (total - influence([*seeds, node]), node, len(seeds)))
    return seeds


def compare(bench: Bench, name: str, network: Network) -> Row:
    out = network.graph.out
    matrix = csr_array((D * network.arc_probabilities(), out.neighbours, out.offsets.astype(np.int32)))
    seeds: dict[str, list[int]] = {}
    ours, theirs = bench.race(
        timed(lambda: seeds.update(ours=linear.select(Problem(network, K)).seeds)),
        timed(lambda: seeds.update(theirs=plain_linear(matrix))),
    )
    same = seeds["ours"] == seeds["theirs"]
    note = "same seeds" if same else "different seeds"
    return Row("linear", name, "plain, on SciPy", ours, theirs, 30, holds=same, note=note)


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs(GRAPHS):
        yield compare(bench, name, Network.build(graph))
