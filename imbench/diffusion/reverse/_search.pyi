from typing import Any

from imbench.arrays import Nodes
from imbench.diffusion.reverse._batch import Batch
from imbench.diffusion.reverse._roots import Roots

MAX_PICKS: int
GUIDE_BITS: int
USUAL_PICKS: int
CERTAIN_LENGTH: int
TABLE_ROWS: int

class Searcher(Batch):
    def __init__(self, tables: Any) -> None: ...
    def sample(
        self, stream: Any, roots: Roots, start: int, stop: int, keep: bool
    ) -> tuple[Nodes, Nodes, int]: ...
