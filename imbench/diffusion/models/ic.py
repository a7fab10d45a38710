"""The independent cascade (Kempe, Kleinberg and Tardos, KDD 2003)."""

from imbench.diffusion.forward.coin_tables import independent_worlds
from imbench.diffusion.model import Dynamics, Trait, diffusion_model
from imbench.diffusion.reverse.arc_tables import independent_sets


@diffusion_model()
def ic() -> Dynamics:
    """Independent cascade: each arc is live with its probability, independently of the others."""
    traits = [Trait.REACHABILITY, Trait.ARC_PROBABILITIES, Trait.INDEPENDENT_ARCS]
    return Dynamics(independent_worlds, independent_sets, traits)
