"""PMC: pruned Monte-Carlo simulations (Ohsaka, Akiba, Yoshida and Kawarabayashi, AAAI 2014)."""

from collections.abc import Iterator

import numpy as np

from imbench.algorithms.core import IC, LT, SD, Node, Problem, algorithm, lazy_greedy
from imbench.algorithms.core._condensation import Condenser, Dag
from imbench.algorithms.core.parameters import Count
from imbench.algorithms.core.sampled import ARCS_PER_BLOCK, GUARANTEE, Totals
from imbench.diffusion.worlds import Worlds
from imbench.parallel import PerThread, map_blocks, run_blocks

STALE_AT_ONCE = 256  # a gain is one look-up per DAG, far cheaper than the call that asks for it


class CondensedSnapshots:
    """Snapshots kept as DAGs, each with the current gain of every component."""

    def __init__(self, problem: Problem, snapshots: int) -> None:
        graph, worlds = problem.graph, Worlds(problem.network, problem.key("worlds"))
        self._condenser = PerThread(lambda: Condenser(graph.nodes))
        self._threads = problem.threads
        self._block = 1 + min(ARCS_PER_BLOCK // (graph.nodes + graph.arcs), snapshots // (4 * self._threads))

        def condense(start: int, stop: int) -> list[Dag]:
            return [self._condenser().contract(*worlds.snapshot(i)).copy() for i in range(start, stop)]

        blocks = map_blocks(condense, snapshots, self._block, self._threads, "snapshots")
        self._dags = [dag for block in blocks for dag in block]

    def gains(self, nodes: list[Node] | Totals) -> Totals:
        candidates, totals = np.array(nodes, np.int32), np.zeros(len(nodes), np.int64)
        for dag in self._dags:
            dag.add_gains(candidates, totals)
        return totals

    def add(self, node: Node) -> None:
        def remove(start: int, stop: int) -> None:
            condenser = self._condenser()
            for dag in self._dags[start:stop]:
                condenser.remove_reach(dag, node)

        run_blocks(remove, len(self._dags), self._block, self._threads)


@algorithm(models=[IC, LT, SD], paper="Ohsaka, Akiba, Yoshida, Kawarabayashi, AAAI 2014", guarantee=GUARANTEE)
def pmc(problem: Problem, snapshots: Count = 200) -> Iterator[Node]:
    """StaticGreedy on condensed snapshots, with searches pruned at a hub and gains kept between rounds.

    For equal ``snapshots`` the seeds are those of ``static_greedy``. A snapshot takes about 30 bytes
    of memory per node.
    """
    spread = CondensedSnapshots(problem, snapshots)
    yield from lazy_greedy(
        spread, spread.gains(np.arange(problem.graph.nodes)), exact=True, batch=STALE_AT_ONCE
    )
