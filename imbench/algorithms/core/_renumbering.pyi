from imbench.arrays import Nodes
from imbench.diffusion._arcs import Arcs

def renumbered(arcs: Arcs, order: Nodes, place: Nodes) -> Arcs: ...
