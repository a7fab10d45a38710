"""From a text file to a ready graph, and opening it again, beside ``pandas.read_csv`` parsing alone."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd

from imbench.arrays import Nodes
from imbench.graph.loading import load
from imbench.graph.readers import read_graph
from imbench.parallel import run_blocks
from scripts.bench.harness import Bench, Row, timed

PEER = "pandas.read_csv"


def rows(bench: Bench) -> Iterator[Row]:
    for name, graph in bench.graphs():
        # Each edge once and in random order, so that the reader cannot profit from sorted rows.
        pairs = np.column_stack([graph.out.rows(), graph.out.neighbours])
        edges = np.random.default_rng(0).permutation(pairs[pairs[:, 0] < pairs[:, 1]])
        write_edges(path := bench.scratch / f"{name}.txt", edges)
        with patch.dict(os.environ, IMBENCH_CACHE=str(bench.scratch / "cache")):
            holds = load(path, directed=False).edges == graph.edges
            first, again, peer = bench.race(
                timed(partial(read_graph, path, directed=False)),
                timed(partial(load, path, directed=False)),
                timed(partial(pd.read_csv, path, sep="\t", header=None)),
            )
        yield Row("text file to a ready graph", name, PEER, first, peer, target=1 / 3, holds=holds)
        yield Row("opening it again", name, PEER, again, peer, target=10, holds=holds)


def write_edges(path: Path, edges: Nodes) -> None:
    """Write tab-separated rows. Looking each node's digits up is many times faster than formatting them."""
    digits = np.arange(edges.max() + 1).astype(f"S{len(str(edges.max()))}")
    row = np.dtype([("source", digits.dtype), ("tab", "S1"), ("target", digits.dtype), ("end", "S1")])

    def write(start: int, stop: int) -> None:
        block = np.empty(stop - start, row)
        block["source"], block["target"] = digits[edges[start:stop].T]
        block["tab"], block["end"] = b"\t", b"\n"
        file.write(block.tobytes().translate(None, b"\0"))

    with path.open("wb") as file:
        run_blocks(write, len(edges), 1 << 16, 1, f"writing {path.name}")
