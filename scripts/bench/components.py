"""``auto`` against PaC-IM, on undirected graphs with one probability."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from imbench.diffusion.network import Network
from imbench.graph import Graph
from scripts.bench.harness import Bench, ChildClock, K, Row, output_of, spread_of
from scripts.bench.selecting import Answer, scored, selecting, share_of

PROBABILITIES, SKETCHES = (0.02, 0.1), 256
SPEED_UP, SHARE = 8, 0.995


def write_graph(graph: Graph, path: Path) -> Path:
    """The peer's binary CSR. It takes a graph as undirected if the file's name has ``sym`` in it."""
    with path.open("wb") as file:
        np.array([graph.nodes, graph.arcs, 24 + 8 * (graph.nodes + 1) + 4 * graph.arcs], "<u8").tofile(file)
        graph.out.offsets.astype("<u8").tofile(file)
        graph.out.neighbours.astype("<u4").tofile(file)
    return path


def pacim(program: Path, graph: Path, p: float) -> Answer:
    """One run without compression, which is its fastest. It times its own two stages."""
    clock, settings = ChildClock(), f"-k {K} -R {SKETCHES} -UIC {p} -compact 1 -t 0"
    printed = output_of([program, graph.name, *settings.split()], graph.parent)
    if "num_workers: 1\n" not in printed:
        raise SystemExit("PaC-IM must be built for one thread")
    seconds = sum(map(float, re.findall(r"(?:sketch|select) time ([\d.]+)", printed)))
    return Answer(list(map(int, printed.partition("seeds:")[2].split())), [clock.as_cpu(seconds)])


def rows(bench: Bench) -> Iterator[Row]:
    if not (program := bench.binary("pacim")):
        return
    for name, graph in bench.graphs():
        path = write_graph(graph, bench.scratch / "graph_sym.bin")
        for p in PROBABILITIES:
            network = Network.build(graph, f"uniform:{p}")
            scores = scored(
                network, *bench.race(selecting("auto", network, K), partial(pacim, program, path, p))
            )
            ours, theirs = scores.sides
            holds, note = (
                spread_of(ours) >= SHARE * spread_of(theirs),
                share_of(spread_of(ours), spread_of(theirs), scores),
            )
            yield Row(f"auto, uniform:{p}", name, "PaC-IM", ours, theirs, SPEED_UP, holds=holds, note=note)
