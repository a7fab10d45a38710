from typing import Any

from imbench.arrays import Nodes
from imbench.diffusion._arrivals import Arrivals
from imbench.diffusion.reverse._roots import Roots

class TimedSearcher:
    def __init__(self, search: Arrivals) -> None: ...
    def sample(
        self, stream: Any, roots: Roots, start: int, stop: int, keep: bool
    ) -> tuple[Nodes, Nodes, int]: ...
