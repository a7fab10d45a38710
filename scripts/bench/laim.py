"""LAIM against its Algorithm 3 written plainly on SciPy's sparse product."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from imbench.algorithms.core import Problem
from imbench.algorithms.laim import laim
from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, K, Row, timed

# The paper's Table 1, in hops.
HOPS = {"nethept": 3, "netphy": 6, "epinions": 4, "dblp": 7}


def plain_laim(matrix: csr_array, gamma: int) -> list[int]:
    both_ways, present = matrix.multiply(matrix.T).tocsr(), np.ones(matrix.shape[0])
    seeds = []
    for _ in range(K):
        echo, older, layer, total = both_ways @ present, np.zeros_like(present), present, 0 * present
        for _ in range(gamma):
            older, layer = layer, present * (matrix @ layer - echo * older)
            total += layer
        seeds.append(int(np.where(present, total.round(9), -np.inf).argmax()))
        present[seeds[-1]] = 0
    return seeds


def compare(bench: Bench, name: str, network: Network, gamma: int) -> Row:
    out = network.graph.out
    matrix = csr_array((network.arc_probabilities(), out.neighbours, out.offsets.astype(np.int32)))
    seeds: dict[str, list[int]] = {}
    ours, theirs = bench.race(
        timed(lambda: seeds.update(ours=laim.select(Problem(network, K), {"gamma": gamma}).seeds)),
        timed(lambda: seeds.update(theirs=plain_laim(matrix, gamma))),
    )
    same = seeds["ours"] == seeds["theirs"]
    note = "same seeds" if same else "different seeds"
    return Row(f"laim, {gamma} hops", name, "plain, on SciPy", ours, theirs, 3, holds=same, note=note)


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        default = laim.defaults["gamma"]
        for gamma in sorted({default, HOPS.get(name, default)}):
            yield compare(bench, name, Network.build(graph), gamma)
