"""SIR cascades from the 50 largest degrees, against PyNetIM and NDlib. Costs are for 10,000 cascades.

PyNetIM's SIR is another model: a node may recover before it has tried its neighbours. Its outbreaks differ in
size from ours, so its cost is scaled to the same number of infected nodes.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from imbench.algorithms.core import Problem
from imbench.algorithms.degree import degree
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, K, Row, scaled, spread_of, timed

RUNS, RECOVERY = 10_000, 0.3
# An outbreak that dies out, and a large one: each node tries an arc 1/RECOVERY times on average.
PROBABILITIES = ["threshold:0.2", "threshold:1.5"]
# Each side runs until it has infected about this many nodes, so that their trials are about equally long.
INFECTIONS = {"imbench": 2_000_000, "pynetim": 400_000, "ndlib": 4_000}
TARGETS = {"pynetim": 5, "ndlib": 500}


def pynetim(network: Network, seeds: list[int], runs: int) -> Callable[[], float]:
    import pynetim

    out = network.graph.out
    arcs = list(zip(out.rows().tolist(), out.neighbours.tolist(), strict=True))
    graph = pynetim.IMGraph(arcs, network.arc_probabilities().tolist(), directed=True, renumber=False)
    model = pynetim.SusceptibleInfectedRecoveredModel(graph, set(seeds), network.uniform, RECOVERY)
    return partial(model.run_monte_carlo_diffusion, runs, random_seed=0)


def ndlib(network: Network, seeds: list[int], runs: int) -> Callable[[], float]:
    import networkx as nx
    from ndlib.models.epidemics import SIRModel
    from ndlib.models.ModelConfig import Configuration

    out, graph, settings = network.graph.out, nx.empty_graph(network.graph.nodes), Configuration()
    graph.add_edges_from(zip(out.rows().tolist(), out.neighbours.tolist(), strict=True))
    settings.add_model_parameter("beta", network.uniform)
    settings.add_model_parameter("gamma", RECOVERY)
    settings.add_model_initial_configuration("Infected", seeds)
    model = SIRModel(graph, seed=0)
    model.set_initial_status(settings)

    def outbreak() -> int:
        model.reset(seeds)
        while (counts := model.iteration(node_status=False)["node_count"])[1]:
            pass
        return counts[2]

    return lambda: float(np.mean([outbreak() for _ in range(runs)]))


def compare(bench: Bench, name: str, network: Network, probability: str) -> Iterator[Row]:
    seeds = degree.select(Problem(network, K)).seeds
    size = evaluate(network, seeds, 8).spread
    runs = {side: int(min(RUNS, max(count / size, 1))) for side, count in INFECTIONS.items()}
    peers = [peer for peer in (pynetim, ndlib) if bench.installed(peer.__name__)]
    contenders = [timed(peer(network, seeds, runs[peer.__name__])) for peer in peers]
    ours, *theirs = bench.race(
        timed(lambda: evaluate(network, seeds, max(runs["imbench"], 2)).spread), *contenders
    )
    for peer, trials in zip((peer.__name__ for peer in peers), theirs, strict=True):
        note = f"scaled from {runs['imbench']:,} and {runs[peer]:,} runs"
        if peer == "pynetim":
            trials = scaled(trials, spread_of(ours) / spread_of(trials))
            note += ", and to equal outbreaks"
        both = scaled(ours, RUNS / max(runs["imbench"], 2)), scaled(trials, RUNS / runs[peer])
        yield Row(f"sir cascades, {probability}", name, peer, *both, TARGETS[peer], note=note)


def rows(bench: Bench) -> Iterator[Row]:
    for probability in PROBABILITIES:
        for name, graph in bench.graphs():
            network = Network.build(graph, probability, f"sir:recovery={RECOVERY}")
            yield from compare(bench, name, network, probability)
