"""Cascades from the 50 largest degrees, against CyNetDiff and PyNetIM. Costs are for 10,000 cascades."""

from array import array
from collections.abc import Callable, Iterator
from functools import partial

from imbench.algorithms.core import Problem
from imbench.algorithms.degree import degree
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.forward.giant import PACK
from imbench.diffusion.network import IC, Network
from scripts.bench.harness import Bench, K, Row, scaled, threads_row, timed

RUNS = 10_000
# Large cascades are run fewer times, so that about this many nodes are activated in all. The peers get fewer,
# which makes the trials of both sides about equally long, and so equally exposed to noise and cold caches.
ACTIVATIONS, PEER_ACTIVATIONS = 16_000_000, 2_000_000
# (diffusion, probability): the targets against CyNetDiff and PyNetIM
SETTINGS = {
    ("ic", "wc"): (12, 3),
    ("ic", "uniform:0.01"): (5, 3),
    ("ic", "uniform:0.1"): (30, 3),
    ("lt", "wc"): (5, 3),
}
# This one is barely giant, and has the targets of small cascades.
EXCEPTIONS = {("nethept", "uniform:0.1"): (5, 3)}


def cynetdiff(network: Network, seeds: list[int], runs: int) -> Callable[[], float]:
    from cynetdiff.models import IndependentCascadeModel, LinearThresholdModel

    out = network.graph.out
    csr = array("I", out.offsets[:-1].tolist()), array("I", out.neighbours.tolist())
    chances = array("f", network.arc_probabilities().tolist())
    model: IndependentCascadeModel | LinearThresholdModel
    if network.model is not IC:
        model = LinearThresholdModel(*csr)  # its default weights are the weighted cascade's
    elif network.uniform is None:
        model = IndependentCascadeModel(*csr, activation_probs=chances)
    else:
        model = IndependentCascadeModel(*csr, activation_prob=network.uniform)
    # One call for all runs is its fastest form.
    return lambda: float(model.compute_marginal_gains(seeds, [], runs)[0])


def pynetim(network: Network, seeds: list[int], runs: int) -> Callable[[], float]:
    import pynetim

    out = network.graph.out
    arcs = list(zip(out.rows().tolist(), out.neighbours.tolist(), strict=True))
    graph = pynetim.IMGraph(arcs, network.arc_probabilities().tolist(), directed=True, renumber=False)
    kind = pynetim.IndependentCascadeModel if network.model is IC else pynetim.LinearThresholdModel
    return partial(kind(graph, set(seeds)).run_monte_carlo_diffusion, runs, random_seed=0)


def compare(bench: Bench, name: str, network: Network, probability: str) -> Iterator[Row]:
    seeds = degree.select(Problem(network, K)).seeds
    size = evaluate(network, seeds, 16).spread
    peer_runs = int(min(RUNS, max(PEER_ACTIVATIONS / size // 64, 1) * 64))
    runs = int(min(RUNS, max(ACTIVATIONS / size // PACK, 2) * PACK))

    def ours(runs: int = runs, threads: int = 1, curve: bool = False) -> Callable[[], float]:
        return lambda: evaluate(network, seeds, runs, threads=threads, whole_curve=curve).spread

    targets = EXCEPTIONS.get((name, probability), SETTINGS[network.model, probability])
    peers = {
        peer: target
        for peer, target in zip([cynetdiff, pynetim], targets, strict=True)
        if bench.installed(peer.__name__)
    }
    contenders = [timed(peer(network, seeds, peer_runs)) for peer in peers]
    alone, curve, *theirs = bench.race(timed(ours()), timed(ours(curve=True)), *contenders)
    alone, curve = scaled(alone, RUNS / runs), scaled(curve, RUNS / runs)
    work = f"{network.model} cascades, {probability}"
    note = f"scaled from {runs:,} and {peer_runs:,} runs" * (peer_runs < RUNS)
    for (peer, target), trials in zip(peers.items(), theirs, strict=True):
        yield Row(work, name, peer.__name__, alone, scaled(trials, RUNS / peer_runs), target, note=note)
    if network.model is IC and probability != "uniform:0.01":
        yield Row(
            f"the curve k = 1..50, {probability}",
            name,
            "k = 50 alone",
            curve,
            alone,
            0.5 if probability == "wc" else None,
        )
    if (network.model, probability) == (IC, "wc"):
        more = min(4 * runs, 10_240)  # whole blocks for both threads
        yield threads_row(bench, "cascades", name, partial(ours, more), ours(runs, 2)() == alone[0].spread)


def rows(bench: Bench) -> Iterator[Row]:
    for diffusion, probability in SETTINGS:
        for name, graph in bench.graphs():
            yield from compare(bench, name, Network.build(graph, probability, diffusion), probability)
