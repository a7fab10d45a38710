"""Solve one equation per node by Gauss-Seidel sweeps with over-relaxation (SOR).

The linear and the stochastic model both run on this.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from imbench.arrays import Floats, Nodes
from imbench.diffusion._arcs import Arcs
from imbench.diffusion._gauss_seidel import Sweeper
from imbench.errors import ComputationError
from imbench.graph import Graph
from imbench.parallel import run_blocks

LANES = 8  # vectors per sweep: a node's values fill one cache line
TOLERANCE = 1e-9
MAX_SWEEPS = 20_000
WINDOW = 8  # sweeps between checks that over-relaxation pays
ARCS_PER_TURN = 30_000_000  # the work done between chances for Ctrl-C

Held = Nodes | Sequence[int]


@dataclass(frozen=True)
class Equations:
    """x(v) = base(v) + scale(v)·Σ x(u) over v's row of ``arcs``; without ``scale``, 1 − Π (1 − p·x(u)).

    A probability that belongs to one arc multiplies its term of the sum; those that belong to nodes are left
    to ``scale``, which saves a lookup per arc. ``rate`` is the factor by which a Jacobi step shrinks the
    error, and ``failure`` the message if the sweeps do not converge.
    """

    graph: Graph
    arcs: Arcs
    rate: float
    failure: str
    scale: Floats | None = None
    base: Floats | None = None

    def solve(self, start: Floats) -> Floats:
        """The solution with no node held, from a first guess."""
        iteration = _Iteration(self, [[]])
        iteration.x[:, 0] = start
        while not iteration.done:
            iteration.advance()
        return iteration.x[:, 0]

    def solve_holding(self, sets: Sequence[Held], threads: int = 1) -> Iterator[Floats]:
        """Yield, for each of ``sets``, the least solution in which its nodes are held at 1."""
        for first in range(0, len(sets), LANES * threads):
            yield from self._solve_together(sets[first : first + LANES * threads], threads)

    def _solve_together(self, sets: Sequence[Held], threads: int) -> Iterator[Floats]:
        blocks = [_Iteration(self, sets[first : first + LANES]) for first in range(0, len(sets), LANES)]
        while not all(block.done for block in blocks):
            run_blocks(lambda index, _: blocks[index].advance(), len(blocks), 1, threads)
        for index in range(len(sets)):
            yield blocks[index // LANES].x[:, index % LANES].clip(0, 1)


class _Iteration:
    """Up to ``LANES`` vectors on their way to the solution."""

    def __init__(self, equations: Equations, sets: Sequence[Held]) -> None:
        nodes = equations.arcs.nodes
        self.x = _aligned_zeros(nodes, 1 if len(sets) == 1 else LANES)
        held = np.zeros(nodes, np.uint8)
        for lane, members in enumerate(sets):
            held[members] |= 1 << lane
            self.x[members, lane] = 1
        self.done = False
        self._equations = equations
        self._sweeper = Sweeper(equations.arcs, equations.scale, equations.base, held, self.x.reshape(-1))
        self._turn = max(ARCS_PER_TURN // (equations.graph.arcs + nodes + 1), 1)
        self._sweeps = 0
        self._last_change = inf
        # Young's optimal factor for a symmetric system, less 1. On directed graphs plain sweeps are faster.
        self._excess = 0 if equations.graph.directed else 2 / (1 + sqrt(1 - equations.rate**2)) - 1

    def advance(self) -> None:
        rate = self._equations.rate
        for _ in range(0 if self.done else self._turn):
            change = self._sweeper.sweep(1 + self._excess)
            self._sweeps += 1
            # The changes still to come form a geometric series.
            if change <= TOLERANCE * (1 - rate):
                self.done = True
                return
            if self._sweeps == MAX_SWEEPS:
                raise ComputationError(self._equations.failure.format(sweeps=f"{MAX_SWEEPS:,}"))
            if self._sweeps % WINDOW == 0:
                # Over-relaxation can diverge where the system is not symmetric; plain sweeps never do.
                if change > self._last_change * rate**WINDOW:
                    self._excess /= 2
                self._last_change = change


def _aligned_zeros(rows: int, columns: int) -> Floats:
    """A matrix that starts on a cache line."""
    buffer = np.zeros(rows * columns + LANES)
    skip = -buffer.ctypes.data // buffer.itemsize % LANES
    return buffer[skip : skip + rows * columns].reshape(rows, columns)
