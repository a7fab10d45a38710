"""The Python interface, in terms of node labels. The command line prints what these functions return."""

from imbench.api.arguments import CONFIDENCE, GraphLike
from imbench.api.evaluation import Activation, Spread, activation_probabilities, spread
from imbench.api.experiments import results, run
from imbench.api.ranking import Ranking, rank
from imbench.api.selection import SeedSet, select

__all__ = [
    "CONFIDENCE",
    "Activation",
    "GraphLike",
    "Ranking",
    "SeedSet",
    "Spread",
    "activation_probabilities",
    "rank",
    "results",
    "run",
    "select",
    "spread",
]
