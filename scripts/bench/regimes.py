"""The map: ``auto``, ``imm``, ``pmc`` and the evaluator over graphs, directions, models and k.

In each cell ``auto`` should reach 99% of the better spread of the other two, and be faster than each of them
that takes over 0.1 s. A row's peer is the faster of those.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from time import process_time

from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.graph import Graph
from imbench.rng import generator
from scripts.bench.harness import Bench, Row, Trial, cost_of, spread_of
from scripts.bench.selecting import Answer, scored, selecting, share_of

SETTINGS = [("ic", "wc"), ("ic", "uniform:0.02"), ("ic", "uniform:0.1"), ("ic", "trivalency"), ("lt", "wc")]
# These are left out on the largest graphs, where pmc alone takes ten seconds a setting.
FURTHER_SETTINGS = [("ic", "threshold:1.5"), ("ic", "weights"), ("ic", "file"), ("lt", "weights")]
LARGE = 100_000  # nodes
SEED_COUNTS = [1, 50, 2000]
# The directed graphs that go with the benchmark's undirected ones.
DIRECTED = {"nethept": "wiki-vote", "epinions": "epinions", "dblp": "web-notredame"}
SHARE, NOTICEABLE = 0.99, 0.1
# In a giant cascade imm would take minutes and gigabytes. It gets these seconds, or half as long again as
# auto.
IMM_LIMIT = 2.5
CASCADES = 512


def network_of(graph: Graph, diffusion: str, probability: str) -> Network:
    """``weights`` are random numbers, and ``file`` has probabilities from 0 to 0.1, one for each arc."""
    if probability not in ("weights", "file"):
        return Network.build(graph, probability, diffusion)
    values = generator(0, "bench", "arcs").uniform(0, 0.1, graph.arcs)
    network = Network(graph, Network.build(graph, "wc", diffusion).model, values, by_target=False)
    if probability == "file":
        return network
    return replace(network, p=values / network.in_sums()[graph.out.neighbours])


def cells(bench: Bench, name: str, network: Network, setting: str) -> Iterator[Row]:
    """One run of ``pmc`` serves every k. Once ``imm`` has been stopped, it is not run for a k as large."""
    autos = [selecting("auto", network, k) for k in SEED_COUNTS]
    imms = [selecting("imm", network, k) for k in SEED_COUNTS]
    pmc, latest = selecting("pmc", network, SEED_COUNTS[-1]), list[Answer]()

    def one_round() -> list[tuple[Answer, Answer, Answer]]:
        answers, order = [], pmc()
        for place, k in enumerate(SEED_COUNTS):
            auto = autos[place]()
            limit = max(IMM_LIMIT, 1.5 * auto.seconds[-1])
            hopeless = [
                answer for answer in latest[: place + 1] if not answer.seeds and answer.seconds[0] >= limit
            ]
            imm = hopeless[0] if hopeless else imms[place](limit)
            latest[place : place + 1] = [imm]
            answers.append((auto, imm, order.first(k)))
        return answers

    [rounds] = replace(bench, rounds=min(bench.rounds, 3), patience=bench.patience / 2).race(one_round)
    for place, k in enumerate(SEED_COUNTS):
        sides = list(zip(*(answers[place] for answers in rounds), strict=True))
        yield cell(f"auto, {setting}, k = {k:,}", name, network, sides)


def cell(work: str, name: str, network: Network, sides: Sequence[Sequence[Answer]]) -> Row:
    scores = scored(network, *sides)
    ours, imm, pmc = scores.sides
    peers = {"imm": imm, "pmc": pmc}
    slow = [peer for peer in peers if cost_of(peers[peer]) > NOTICEABLE]
    peer = min(slow or peers, key=lambda peer: cost_of(peers[peer]))
    best = max(map(spread_of, peers.values()))
    start = process_time()
    evaluate(replace(network), sides[0][0].seeds, CASCADES)
    notes = [
        f"by {sides[0][0].details.get('engine')}: {share_of(spread_of(ours), best, scores)}",
        *(f"{method} {_summary(trials)}" for method, trials in peers.items()),
        f"{CASCADES} cascades in {process_time() - start:.2g} s",
    ]
    label = peer if all(trial.spread for trial in peers[peer]) else f"{peer}, until it was stopped"
    holds = spread_of(ours) >= SHARE * best
    return Row(work, name, label, ours, peers[peer], 1 if slow else 0, holds=holds, note="; ".join(notes))


def _summary(trials: Sequence[Trial]) -> str:
    if not all(trial.spread for trial in trials):
        return f"stopped at {cost_of(trials):.2g} s"
    return f"{spread_of(trials):,.1f} in {cost_of(trials):.2g} s"


def rows(bench: Bench) -> Iterator[Row]:
    directed = bench.graphs([DIRECTED[name] for name in bench.names if name in DIRECTED], directed=True)
    for name, graph in [*bench.graphs(), *((f"{name}, directed", graph) for name, graph in directed)]:
        settings = SETTINGS if graph.nodes > LARGE else SETTINGS + FURTHER_SETTINGS
        for diffusion, probability in settings if graph.nodes >= SEED_COUNTS[-1] else ():
            network = network_of(graph, diffusion, probability)
            yield from cells(bench, name, network, f"{diffusion}, {probability}")
