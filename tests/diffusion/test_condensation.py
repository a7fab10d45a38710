import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from imbench.diffusion.forward._condensation import Condenser
from imbench.graph import Graph


@given(st.integers(1, 60), st.floats(0, 3), st.integers(0, 10**6))
def test_counts_equal_one_search_per_node_as_reaches_are_removed(nodes, degree, rng_seed):
    plain = nx.gnm_random_graph(nodes, int(degree * nodes), seed=rng_seed, directed=True)
    condenser, everyone = Condenser(nodes), np.arange(nodes, dtype=np.int32)
    dag = condenser.contract(*Graph.from_edges(list(plain.edges), nodes=plain).out).copy()
    reaches = [nx.descendants(plain, u) | {u} for u in range(nodes)]
    assert dag.reach_sizes().tolist() == list(map(len, reaches))
    for seed in np.random.default_rng(rng_seed).permutation(nodes)[:8]:
        condenser.remove_reach(dag, seed)
        reaches = [reach - reaches[seed] for reach in reaches]
        asked = everyone[seed % 2 :: 1 + seed % 3].copy()  # the others stay stale into the next round
        assert condenser.gains([dag], asked).tolist() == [len(reaches[u]) for u in asked]


def test_a_long_path_needs_no_recursion():
    nodes = np.arange(300_000)
    sizes = Condenser(len(nodes)).contract(*Graph.from_edges(np.c_[nodes[:-1], nodes[1:]]).out).reach_sizes()
    assert (sizes == len(nodes) - nodes).all()
