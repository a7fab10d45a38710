"""Tiny networks shared by the tests, and their exact spreads by enumerating every world."""

from collections import Counter
from functools import cache
from itertools import combinations, product
from math import prod

import networkx as nx
import numpy as np

from imbench.algorithms.core import LT, SD, Problem
from imbench.algorithms.core.registry import lookup
from imbench.diffusion.network import Network
from imbench.graph import Graph


def network(edges, probability="wc", model="ic", directed=True, nodes=()):
    """Rows of three are (source, target, probability)."""
    values = [edge[2] for edge in edges] if edges and len(edges[0]) == 3 else None
    graph = Graph.from_edges([edge[:2] for edge in edges], directed=directed, nodes=nodes, values=values)
    return Network.build(graph, "file" if values else probability, model)


def diamond(model="ic"):
    """Under IC, node 0 spreads to exactly 2.4."""
    return network([(0, 1, 0.5), (0, 2, 0.5), (1, 3, 0.5), (2, 3, 0.4)], model=model)


def random_network(rng_seed, nodes=7, edges=11, probability="file", model="ic", directed=True):
    """With ``file``, the probabilities are tie-free and, under LT, sum to less than 1 per target."""
    rng = np.random.default_rng(rng_seed)
    pairs = list(nx.gnm_random_graph(nodes, edges, seed=rng_seed, directed=directed).edges)
    if probability != "file":
        return network(pairs, probability, model, directed, range(nodes))
    share = Counter(v for pair in pairs for v in (pair[1:] if directed else pair))
    caps = [max(share[v], 0 if directed else share[u]) if model == "lt" else 1 for u, v in pairs]
    rows = [(u, v, rng.uniform(0.05, 0.95) / cap) for (u, v), cap in zip(pairs, caps, strict=True)]
    return network(rows, model=model, directed=directed, nodes=range(nodes))


def arc_list(net):
    """(source, target, probability) by arc id."""
    out = net.graph.out
    return list(
        zip(out.rows().tolist(), out.neighbours.tolist(), net.arc_probabilities().tolist(), strict=True)
    )


def select(name, net, k, rng_seed=0, threads=1, **params):
    return lookup(name).select(Problem(net, k, rng_seed, threads), params).seeds


def reach(arcs, seeds):
    reached, size = set(seeds), -1
    while size != len(reached):
        size = len(reached)
        reached.update(v for u, v in arcs if u in reached)
    return reached


@cache
def worlds(net):
    """Every (probability, live arcs) of a network, straight from its model's definition."""
    arcs, choices = arc_list(net), []
    plain = nx.Graph([arc[:2] for arc in arcs])
    for v in plain:
        incoming = [(u, p) for u, target, p in arcs if target == v]
        if net.model is LT:
            choices.append([(p, [(u, v)]) for u, p in incoming] + [(1 - sum(p for _, p in incoming), [])])
            continue
        if net.model is SD:
            incoming = [(group, net.p[v]) for group in nx.connected_components(plain.subgraph(plain[v]))]
        else:
            incoming = [([u], p) for u, p in incoming]
        choices += [[(p, [(u, v) for u in group]), (1 - p, [])] for group, p in incoming]
    possible = [[option for option in choice if option[0] > 1e-12] for choice in choices]
    return [(prod(p for p, _ in w), [arc for _, live in w for arc in live]) for w in product(*possible)]


def exact_moments(net, seeds):
    """The mean and the variance of the number of nodes reached."""
    chances, sizes = np.array([(p, len(reach(live, seeds))) for p, live in worlds(net)]).T
    mean = chances @ sizes
    return mean, chances @ (sizes - mean) ** 2


def exact_spread(net, seeds):
    return exact_moments(net, seeds)[0]


def optimum(net, k):
    return max(exact_spread(net, seeds) for seeds in combinations(range(net.graph.nodes), k))
