"""The linear threshold model, in its live-arc form (Kempe, Kleinberg and Tardos, KDD 2003, Claim 2.6)."""

from imbench.diffusion.forward.coin_tables import threshold_worlds
from imbench.diffusion.model import Dynamics, Trait, diffusion_model
from imbench.diffusion.network import Network
from imbench.diffusion.probabilities import ProbabilityModel
from imbench.diffusion.reverse.arc_tables import threshold_sets


@diffusion_model()
def lt() -> Dynamics:
    """Linear threshold, with uniform thresholds: each node keeps at most one in-arc."""
    return Dynamics(threshold_worlds, threshold_sets, [Trait.REACHABILITY, Trait.ARC_PROBABILITIES], _checked)


def _checked(network: Network, _: ProbabilityModel) -> Network:
    network.require_in_sums_at_most_one("the lt model")
    return network
