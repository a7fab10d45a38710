"""Real files in common formats, from a ``formats`` folder beside a folder that IMBENCH_DATA names."""

import os
from pathlib import Path

import pytest

from imbench.graph.readers import read_graph

# nodes, arcs without loops, edges, largest degree, and the direction that the file gives
SAMPLES = {
    "out.dolphins": (62, 159, 159, 12, False),
    "out.subelj_euroroad_euroroad": (1174, 1417, 1417, 10, False),
    "foodweb-baydry.konect": (128, 2137, 2106, 110, True),
    "soc-dolphins.mtx": (62, 159, 159, 12, False),
    "polblogs.mtx": (1490, 19022, 16715, 351, True),
    "soc-hamsterster.edges": (2426, 16630, 16630, 273, False),
    "got-edges.csv": (107, 352, 352, 36, None),
    "quakers-network.graphml": (96, 162, 162, 22, False),
    "USAir97.net": (332, 2126, 2126, 139, False),
    "musae_PTBR_edges.csv": (1912, 31299, 31299, 767, None),
    "krogan2006_core.txt": (2708, 7123, 7123, 141, None),
    "network.txt": (62, 159, 159, 12, None),
    "imm-dolphins": (62, 159, 159, 12, True),
    "imm-dolphins/graph_ic.inf": (62, 159, 159, 12, True),
}


def sample(name):
    for folder in filter(None, os.environ.get("IMBENCH_DATA", "").split(os.pathsep)):
        if (path := Path(folder).resolve().parent / "formats" / name).exists():
            return path
    return pytest.skip(f"needs formats/{name} beside a folder that IMBENCH_DATA names")


@pytest.mark.parametrize("name", SAMPLES)
def test_counts(name):
    nodes, arcs, edges, max_degree, directed = SAMPLES[name]
    graph = read_graph(sample(name))
    assert (graph.nodes, graph.max_degree, graph.directed) == (nodes, max_degree, directed is not False)
    assert graph.edges == (arcs if graph.directed else edges)
    assert read_graph(sample(name), directed=False).edges == edges


def test_third_columns():
    proteins = read_graph(sample("krogan2006_core.txt")).arc_values("probability")
    assert (proteins.min(), proteins.max()) == (0.27, 0.99)
    dolphins = read_graph(sample("network.txt"))
    in_degrees = dolphins.into.degrees[dolphins.out.neighbours]
    assert dolphins.arc_values("probability") == pytest.approx(1 / in_degrees, abs=1e-6)
    assert read_graph(sample("polblogs.mtx")).arc_values("weight").sum() == 19_090 - 3  # less the loops
