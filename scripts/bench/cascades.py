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
# Large cascades are run fewer times, on both sides, so that about this many nodes are activated in all.
ACTIVATIONS = 2_000_000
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
    runs = int(min(RUNS, max(ACTIVATIONS / evaluate(network, seeds, 16).spread // 64, 1) * 64))

    def ours(runs: int = runs, threads: int = 1, curve: bool = False) -> Callable[[], Trial]:
        return timed(lambda: evaluate(network, seeds, runs, threads=threads, whole_curve=curve).spread)

    def scaled(trial: Trial) -> Trial:
        return Trial(trial.cost * RUNS / runs, trial.spread)

    targets = dict(zip([cynetdiff, pynetim], SETTINGS[network.model, probability], strict=True))
    peers = [peer for peer in targets if bench.installed(peer.__name__)]
    contenders = [timed(peer(network, seeds, runs)) for peer in peers]
    alone, curve, *theirs = map(scaled, bench.race(ours(), ours(curve=True), *contenders))
    work, note = f"{network.model} cascades, {probability}", f"scaled from {runs:,} runs" * (runs < RUNS)
    for peer, trial in zip(peers, theirs, strict=True):
        yield Row(work, name, peer.__name__, alone, trial, targets[peer], note=note)
    if (network.model, probability) == (IC, "wc"):
        yield Row("the curve k = 1..50", name, "k = 50 alone", curve, alone, 0.5, note=note)
        two, one = bench.race(ours(RUNS, threads=2), ours(RUNS))
        yield Row("cascades, two threads", name, "one thread", two, one, 1.7, holds=two.spread == one.spread)


def rows(bench: Bench) -> Iterator[Row]:
    for diffusion, probability in SETTINGS:
        for name, graph in bench.graphs():
            yield from compare(bench, name, Network.build(graph, probability, diffusion), probability)
