"""Every node's own spread against CyNetDiff, and four centralities against igraph."""

import warnings
from array import array
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from imbench.algorithms.core import Problem
from imbench.algorithms.core.ranking import node_scores
from imbench.algorithms.core.registry import lookup
from imbench.arrays import Floats
from imbench.diffusion.network import Network
from imbench.diffusion.own_spread import own_spreads
from imbench.graph import Graph
from imbench.rng import generator
from scripts.bench.harness import Bench, Row, Trial, scaled, timed

RUNS = 1000
# CyNetDiff simulates once from each of a sample of nodes, so that about this many are activated in all.
PEER_ACTIVATIONS = 500_000
# Exact betweenness and closeness cost nodes times arcs, so they are timed on graphs of up to this much work.
MOST_WORK = 3e9


def own_spread_row(bench: Bench, name: str, graph: Graph) -> Row:
    """Both costs are for ``RUNS`` cascades from every node, and the spreads are means over the nodes."""
    from cynetdiff.models import IndependentCascadeModel

    network = Network.build(graph, "threshold:1.5")
    csr = array("I", graph.out.offsets[:-1].tolist()), array("I", graph.out.neighbours.tolist())
    model = IndependentCascadeModel(*csr, activation_prob=network.uniform or 0.0)
    cascades = int(PEER_ACTIVATIONS / own_spreads(network, 32).mean())
    starts = generator(0, "bench").integers(graph.nodes, size=cascades).tolist()

    def one_by_one() -> float:
        return sum(model.compute_marginal_gains([node], [], 1)[0] for node in starts) / cascades

    ours, theirs = bench.race(timed(lambda: float(own_spreads(network, RUNS).mean())), timed(one_by_one))
    theirs = scaled(theirs, RUNS * graph.nodes / cascades)
    note = f"scaled from {cascades:,} cascades"
    return Row(f"rank, {RUNS:,} runs, threshold:1.5", name, "cynetdiff", ours, theirs, 1000, note=note)


def centrality_rows(bench: Bench, name: str, graph: Graph, methods: list[str]) -> Iterator[Row]:
    import igraph

    warnings.filterwarnings("ignore", "Some eigenvector centralities are nearly zero")
    ends = np.stack([graph.out.rows(), graph.out.neighbours], axis=1)
    peer = igraph.Graph(graph.nodes, ends[ends[:, 0] < ends[:, 1]])
    components = peer.connected_components()
    others = np.array(components.sizes())[components.membership] - 1
    peers: dict[str, Callable[[], Any]] = {
        "k_shell": peer.coreness,
        "eigenvector": peer.eigenvector_centrality,
        "betweenness": peer.betweenness,
        "closeness": peer.closeness,
    }
    for method in methods:
        ours = partial(node_scores, lookup(method), Problem(Network.build(graph), 1))
        answers: dict[str, Any] = {}
        trials = bench.race(_keeping(answers, "ours", ours), _keeping(answers, "theirs", peers[method]))
        # igraph's closeness does not weigh a node by the share of the graph that it reaches.
        expected = np.nan_to_num(answers["theirs"]) * (others if method == "closeness" else 1)
        same = np.allclose(_normalised(answers["ours"]), _normalised(expected), rtol=0, atol=1e-8)
        note = "same scores" if same else "different scores"
        yield Row(method, name, "igraph", trials[0], trials[1], 1, holds=same, note=note)


def _keeping(answers: dict[str, Any], side: str, work: Callable[[], Any]) -> Callable[[], Trial]:
    return timed(lambda: answers.update({side: work()}))


def _normalised(scores: Floats) -> Floats:
    return scores / scores.max()


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs() if bench.installed("cynetdiff") else ():
        yield own_spread_row(bench, name, graph)
    if bench.installed("igraph"):
        for name, graph in bench.graphs():
            yield from centrality_rows(bench, name, graph, ["k_shell", "eigenvector"])
        for name, graph in bench.graphs(list(dict.fromkeys(["facebook", *bench.names]))):
            if graph.nodes * graph.arcs <= MOST_WORK:
                yield from centrality_rows(bench, name, graph, ["betweenness", "closeness"])
