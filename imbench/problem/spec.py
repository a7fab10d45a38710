"""The one specification of a problem. Flags, keywords and a config's keys all become a ``ProblemSpec``.

A field that is added here becomes a flag, a keyword and a config key, and is hashed into records and sent to
workers with no further change. ``campaign.py`` then gives it its meaning on a graph.
"""

import re
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from math import isfinite
from numbers import Integral, Real
from os import PathLike
from typing import Any

from imbench.errors import InputError


def _flag(metavar: str, help_: str) -> dict[str, str]:
    """Mark a part of the campaign. A ``FILE`` is relative to its config, watched, and sent to workers."""
    return {"metavar": metavar, "help": help_}


@dataclass(frozen=True)
class ProblemSpec:
    """A problem by name and by label. It is checked as far as that is possible without the graph.

    ``k`` is None where a budget or a reach decides the number of seeds, or where the seeds are given.

    >>> ProblemSpec(k=None, cost="fee", budget="2500").campaign
    {'cost': 'fee', 'budget': 2500.0}
    """

    k: int | None = 50
    probability: str = "wc"
    diffusion: str = "ic"
    rng_seed: int = 0
    nodes: Any = field(
        default=None,
        metadata=_flag("FILE", "A table with a row for each node, from which the columns are taken."),
    )
    node_value: Any = field(
        default=None, metadata=_flag("COLUMN", "Count each node that is reached with this value.")
    )
    cost: Any = field(default=None, metadata=_flag("COLUMN", "The cost of each node as a seed."))
    budget: Any = field(
        default=None, metadata=_flag("B", "Instead of -k: the most that the new seeds may cost together.")
    )
    reach: Any = field(
        default=None,
        metadata=_flag("N|P%", "Instead of -k: find the fewest or cheapest seeds that reach this much."),
    )
    fixed: Any = field(
        default=None,
        metadata=_flag("A,B", "Seeds already chosen. They come first, and count towards neither k nor B."),
    )
    fixed_file: Any = field(default=None, metadata=_flag("FILE", "The same, from a file of labels."))
    exclude: Any = field(
        default=None, metadata=_flag("A,B", "Nodes that may not be seeds. They still relay, and still count.")
    )
    exclude_file: Any = field(default=None, metadata=_flag("FILE", "The same, from a file of labels."))
    group: Any = field(
        default=None, metadata=_flag("COLUMN", "Report the share of each group that is reached.")
    )
    fairness: Any = field(
        default=None,
        metadata=_flag("ALPHA", "Maximize the groups' welfare: 1 is plain spread, and less is fairer."),
    )

    def __post_init__(self) -> None:
        for name, convert in (("budget", _positive), ("fairness", _positive), ("reach", _reach)):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, convert(name, value))
        if self.k is not None and (isinstance(self.k, bool) or not isinstance(self.k, Integral)):
            raise InputError(f"k must be a whole number, not {self.k!r}")
        given = self.campaign.keys() | ({"k"} if self.k is not None else set())
        for first, second, reason in _CLASHES:
            if {first, second} <= given:
                raise InputError(f"{first} and {second} cannot be combined: {reason}")
        for name, needed, reason in _NEEDS:
            if name in given and not given & set(needed):
                raise InputError(f"{name} needs {' or '.join(needed)}, {reason}")
        if self.fairness and self.fairness > 1:
            raise InputError(f"fairness must be above 0 and at most 1, not {self.fairness:g}")

    def require_certifiable(self) -> None:
        """Refuse to certify a problem whose aim is not the total spread."""
        if self.fairness:
            raise InputError(NO_FAIR_CERTIFICATE)

    @property
    def campaign(self) -> dict[str, Any]:
        """The parts of the campaign that are given."""
        return {name: value for name in CAMPAIGN if (value := getattr(self, name)) is not None}

    @property
    def files(self) -> dict[str, str]:
        """Those parts that name a file."""
        named = {name: value for name, value in self.campaign.items() if name in FILES}
        return {name: str(value) for name, value in named.items() if isinstance(value, str | PathLike)}


CAMPAIGN: dict[str, Field[Any]] = {each.name: each for each in fields(ProblemSpec) if each.metadata}
FILES = [name for name, each in CAMPAIGN.items() if each.metadata["metavar"] == "FILE"]
NO_FAIR_CERTIFICATE = "a certificate is about the total spread, which fairness trades away; leave one out"
_CLASHES = [
    ("k", "budget", "the budget decides the number of seeds"),
    ("k", "reach", "the reach decides the number of seeds"),
    (
        "budget",
        "reach",
        "one asks for the most spread at a cost, and the other for the least cost of a spread",
    ),
    ("reach", "fairness", "the reach is a total, so there is no spread left to trade for fairness"),
]
_NEEDS = [
    ("budget", ["cost"], "the column with each node's cost"),
    ("fairness", ["group"], "the column with each node's group"),
    ("nodes", ["node_value", "cost", "group"], "to say which of its columns to use"),
]


def sets_the_size(campaign: Mapping[str, Any]) -> bool:
    """Whether this campaign decides the number of seeds, in place of k."""
    return campaign.get("budget") is not None or campaign.get("reach") is not None


def _positive(name: str, value: Any) -> float:
    try:
        number = float(value) if isinstance(value, str | Real) and not isinstance(value, bool) else 0.0
    except (ValueError, OverflowError):
        number = 0.0
    if not (isfinite(number) and number > 0):
        raise InputError(f"{name} must be a number above 0, not {value!r:.40}")
    return number


def _reach(name: str, value: Any) -> float | str:
    """A number, or a percentage as text."""
    if not (isinstance(value, str) and (percentage := re.fullmatch(r"(.*)%\s*", value))):
        return _positive(name, value)
    if (percent := _positive(name, percentage[1])) > 100:
        raise InputError(f"reach cannot be {value}: no seeds reach more than 100%")
    return f"{percent:.15g}%"
