"""The stochastic model of Aggarwal, Khan and Yan (SDM 2011), as Xiang et al. give it in Eq. 28.

f(v) = 1 on the seeds, and 1 − Π_u (1 − p(u,v)·f(u)) elsewhere. It treats a node's in-neighbours as
independent, so on a graph with cycles it overestimates IC.
"""

from collections.abc import Iterator, Sequence

from imbench.arrays import Floats
from imbench.diffusion.model import Trait
from imbench.diffusion.network import Network
from imbench.diffusion.solved.gauss_seidel import Equations, Held

_TOO_SLOW = "the stochastic model did not converge in {sweeps} sweeps; use the linear or the ic model instead"


def stochastic_influences(network: Network, sets: Sequence[Held], threads: int = 1) -> Iterator[Floats]:
    """Yield, for each seed set, the chance that each node is activated."""
    network.require(Trait.ARC_PROBABILITIES, "the stochastic model")
    return Equations(network.graph, network.backward, rate=1, failure=_TOO_SLOW).solve_holding(sets, threads)
