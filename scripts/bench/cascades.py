"""Cascades from the 50 largest degrees, against CyNetDiff and PyNetIM. Costs are for 10,000 cascades."""

from array import array
from collections.abc import Callable, Iterator
from functools import partial

from imbench.algorithms.core import Problem
from imbench.algorithms.degree import degree
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import IC, Network
from scripts.bench.harness import Bench, K, Row, Trial, timed

RUNS = 10_000
# Large cascades are run fewer times, so that about this many nodes are activated in all. The peers get fewer,
# which makes the trials of both sides about equally long, and so equally exposed to noise and cold caches.
ACTIVATIONS, PEER_ACTIVATIONS = 16_000_000, 2_000_000
# (diffusion, probability): the targets against CyNetDiff and PyNetIM
SETTINGS = {
    ("ic", "wc"): (12, 3),
    ("ic", "uniform:0.01"): (5, 3),
    ("ic", "uniform:0.1"): (5, 3),
    ("lt", "wc"): (5, 3),
}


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
    runs, peer_runs = (int(min(RUNS, max(n / size // 64, 1) * 64)) for n in (ACTIVATIONS, PEER_ACTIVATIONS))

    def ours(runs: int = runs, threads: int = 1, curve: bool = False) -> Callable[[], Trial]:
        return timed(lambda: evaluate(network, seeds, runs, threads=threads, whole_curve=curve).spread)

    def scaled(trial: Trial, runs: int) -> Trial:
        return Trial(trial.cost * RUNS / runs, trial.spread)

    targets = dict(zip([cynetdiff, pynetim], SETTINGS[network.model, probability], strict=True))
    peers = [peer for peer in targets if bench.installed(peer.__name__)]
    contenders = [timed(peer(network, seeds, peer_runs)) for peer in peers]
    alone, curve, *theirs = bench.race(ours(), ours(curve=True), *contenders)
    alone, curve = scaled(alone, runs), scaled(curve, runs)
    work = f"{network.model} cascades, {probability}"
    note = f"scaled from {runs:,} and {peer_runs:,} runs" * (peer_runs < RUNS)
    for peer, trial in zip(peers, theirs, strict=True):
        yield Row(work, name, peer.__name__, alone, scaled(trial, peer_runs), targets[peer], note=note)
    if (network.model, probability) == (IC, "wc"):
        yield Row("the curve k = 1..50", name, "k = 50 alone", curve, alone, 0.5)
        two, one = bench.race(ours(RUNS, threads=2), ours(RUNS))
        yield Row("cascades, two threads", name, "one thread", two, one, 1.7, holds=two.spread == one.spread)


def rows(bench: Bench) -> Iterator[Row]:
    for diffusion, probability in SETTINGS:
        for name, graph in bench.graphs():
            yield from compare(bench, name, Network.build(graph, probability, diffusion), probability)
