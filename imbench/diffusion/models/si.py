"""The SI epidemic in discrete time."""

from imbench.diffusion.model import Dynamics, Steps, diffusion_model
from imbench.diffusion.models.sir import sir


@diffusion_model(example="steps=3")
def si(steps: Steps) -> Dynamics:
    """SI epidemic: an infected node tries each arc again in every step, up to the deadline."""
    return sir.function(0, steps)
