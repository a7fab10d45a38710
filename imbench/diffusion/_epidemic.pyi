from imbench.diffusion._arcs import Arcs
from imbench.diffusion._arrivals import Arrivals

class Epidemic(Arrivals):
    def __init__(
        self, arcs: Arcs, uniform: float | None, backward: bool, recovery: float, steps: int | None, key: int
    ) -> None: ...
