"""What a method is given."""

from dataclasses import dataclass, field

from imbench.diffusion.network import Network
from imbench.errors import InputError
from imbench.graph import Graph
from imbench.rng import stream_key

Node = int
Details = dict[str, float | int | str]


@dataclass(frozen=True)
class Problem:
    """Choose ``k`` seeds on ``network``. A method may leave facts about its run in ``details``."""

    network: Network
    k: int
    rng_seed: int = 0
    threads: int = 1
    details: Details = field(default_factory=dict)

    def __post_init__(self) -> None:
        if self.k < 1:
            raise InputError(f"k must be at least 1, not {self.k}")
        if self.k > self.graph.nodes:
            raise InputError(f"cannot choose k = {self.k} seeds: the graph has only {self.graph.nodes} nodes")

    @property
    def graph(self) -> Graph:
        return self.network.graph

    def key(self, *purpose: str | int) -> int:
        """The key of a random stream that the evaluator never uses."""
        return stream_key(self.rng_seed, "selection", *purpose)
