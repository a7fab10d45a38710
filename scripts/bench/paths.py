"""PMIA against the C++ of Chen's group (MaxInfluence 2.1.0), at θ = 1/320."""

import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from time import sleep

import numpy as np

from imbench.diffusion.network import Network
from scripts.bench.harness import Bench, ChildClock, K, Row
from scripts.bench.selecting import Answer, scored, selecting

BOUND = 320


def write_graph(network: Network, path: Path) -> None:
    """The peer's format: ``n m``, then ``u v p(u,v) p(v,u)`` for both directions of each edge."""
    graph = network.graph
    sources, targets = graph.out.rows(), graph.out.neighbours
    table = np.column_stack([sources, targets, network.p[targets], network.p[sources]])
    np.savetxt(path, table, "%d %d %.17g %.17g", header=f"{graph.nodes} {graph.edges}", comments="")


def theirs(binary: Path, file: Path) -> Answer:
    """The peer times its own selection. It is stopped there, before a long simulation of its seeds."""
    folder, command = file.parent, [str(binary), "-p", str(BOUND), str(BOUND + 1)]
    (clock := folder / f"time_PMIA_{BOUND:04}.txt").write_text("")
    child = ChildClock()
    with file.open() as graph:
        peer = subprocess.Popen(command, cwd=folder, stdin=graph, stdout=subprocess.DEVNULL)
    try:
        while peer.poll() is None and not clock.read_text():
            sleep(0.005)
    finally:
        peer.kill()
        peer.wait()
    if not (seconds := clock.read_text()):
        raise subprocess.CalledProcessError(peer.returncode, command)
    seeds = np.loadtxt(folder / f"SPT_new_{BOUND:04}.txt", np.int32, skiprows=1, usecols=0)
    return Answer(seeds.tolist(), [child.as_cpu(float(seconds))])


def rows(bench: Bench) -> Iterator[Row]:
    if binary := bench.binary("pmia"):
        for name, graph in bench.graphs():
            network, file = Network.build(graph), bench.scratch / "pmia.txt"
            write_graph(network, file)
            ours = selecting("pmia", network, K, theta=1 / BOUND)
            mine, peer = scored(network, *bench.race(ours, partial(theirs, binary, file))).sides
            yield Row("pmia", name, "Chen's group's C++", mine, peer, 2)
