"""A campaign on one graph: what each node is worth and costs, who may be a seed, and what is wanted."""

import pickle
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes

# Costs that add up to the budget on paper, as 0.1 and 0.2 do to 0.3, may pass it by this share in binary.
ROUNDING = 1e-12


class Part(Enum):
    """What a problem may have beyond "k nodes, all equal". A method declares those that it honours."""

    VALUES = "node values"
    BUDGET = "a budget"
    REACH = "a wanted reach"
    FIXED = "fixed seeds"
    EXCLUDED = "excluded nodes"
    FAIRNESS = "fairness"


class Groups(NamedTuple):
    """``of_node`` is each node's place in ``names``."""

    names: list[str]
    of_node: Nodes


@dataclass(frozen=True, eq=False)
class Campaign:
    """Arrays are by node number, and ``reach`` is in units of value. The default is the plain problem."""

    values: Floats | None = None
    costs: Floats | None = None
    budget: float | None = None
    reach: float | None = None
    fixed: Sequence[int] = ()
    excluded: Sequence[int] = ()
    groups: Groups | None = None
    fairness: float | None = None

    @property
    def parts(self) -> frozenset[Part]:
        """Costs without a budget or a reach, and groups without fairness, are only reported."""
        present = {
            Part.VALUES: self.values is not None,
            Part.BUDGET: self.budget is not None,
            Part.REACH: self.reach is not None,
            Part.FIXED: len(self.fixed) > 0,
            Part.EXCLUDED: len(self.excluded) > 0,
            Part.FAIRNESS: self.fairness is not None,
        }
        return frozenset(part for part, given in present.items() if given)

    @property
    def prices(self) -> Floats | None:
        """The costs, if they bear on the choice."""
        return self.costs if self.budget is not None or self.reach is not None else None

    @cached_property
    def barred(self) -> Nodes:
        """The fixed and the excluded nodes."""
        return np.array([*self.fixed, *self.excluded], np.int32)

    @property
    def spendable(self) -> float:
        return np.inf if self.budget is None else self.budget * (1 + ROUNDING)

    def copy(self) -> "Campaign":
        """A copy that shares nothing with this one. Pickling makes it many times as fast as ``deepcopy``."""
        return pickle.loads(pickle.dumps(self))

    def values_of(self, nodes: int) -> Floats:
        """The value of each node of a graph of this size."""
        return np.ones(nodes) if self.values is None else self.values

    def candidates(self, nodes: int) -> NDArray[np.bool_]:
        """For each node, whether it may be a new seed: not fixed, not excluded, and within the budget."""
        allowed = np.ones(nodes, np.bool_) if self.costs is None else self.costs <= self.spendable
        allowed[self.barred] = False
        return allowed

    def new_seeds(self, seeds: Iterable[int]) -> list[int]:
        """``seeds`` less the fixed ones."""
        fixed = set(self.fixed)
        return [int(seed) for seed in seeds if seed not in fixed]

    def cost_of(self, seeds: Iterable[int]) -> float | None:
        """What the new seeds cost together, if there are costs."""
        return None if self.costs is None else float(self.costs[self.new_seeds(seeds)].sum())

    def group_totals(self, weights: Floats | float = 1.0) -> Floats:
        """For each group, the sum over its nodes of their values times ``weights``."""
        assert self.groups
        names, of_node = self.groups
        return np.bincount(of_node, self.values_of(len(of_node)) * weights, len(names)).astype(np.float64)
