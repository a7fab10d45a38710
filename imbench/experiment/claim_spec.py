"""A paper's checkable statement, as a config holds it. ``report.claims`` gives the verdict.

A claim names a quantity (``of``, ``where``), may divide it by another (``over``), may follow it along
a parameter (``along``, ``within``, ``take``), and makes one check. It carries no tolerance of its own:
``report.tolerance`` derives every tolerance from one rule.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product
from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

Scalar = int | float | str
Selector = dict[str, Scalar]
Published = Scalar | list[Scalar] | list[list[Scalar]]

RUN_QUANTITIES = ("spread", "seconds", "peak_mb")
GRAPH_QUANTITIES = ("nodes", "edges", "max_degree", "mean_degree")
BEAT_QUANTITIES = ("wins", "losses", "net_wins")
QUANTITIES = RUN_QUANTITIES + GRAPH_QUANTITIES + BEAT_QUANTITIES
CHECKS = ("value", "at_least", "at_most", "between", "order", "trend", "shown")

_RELATION = re.compile(r"(>=|<=|>|<|~)")
_PRINTED = re.compile(r"(-?\d+(?:\.\d+)?(?:e-?\d+)?)([KM]?)")


@dataclass(frozen=True)
class Printed:
    """A number as a paper prints it, and half a unit of its last digit.

    >>> Printed.parse("22.3M")
    Printed(number=22300000.0, rounding=50000.0)
    """

    number: float
    rounding: float

    @classmethod
    def parse(cls, printed: Scalar) -> Self:
        if not (match := _PRINTED.fullmatch(str(printed))):
            raise ValueError(f"{printed!r} is not a number such as 951, 0.99, 31K or 22.3M")
        digits, scale = Decimal(match[1]), {"": 1, "K": 10**3, "M": 10**6}[match[2]]
        last_digit = Decimal(10) ** int(digits.as_tuple().exponent)
        return cls(float(digits * scale), float(last_digit * scale / 2))


@dataclass(frozen=True)
class Case:
    """One verdict's worth of a claim: ``varying`` holds its share of the lists in ``where``."""

    where: Selector
    varying: Selector
    published: Scalar | None


class ClaimSpec(BaseModel):
    """One entry of a config's ``claims``."""

    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    claim: str = Field(min_length=1)
    source: str = Field(min_length=1)
    note: str | dict[str, str] = ""

    of: str = "spread"
    study: str | None = None
    table: str | None = None
    where: dict[str, Scalar | list[Scalar]] = {}
    over: Selector | None = None
    needs: list[str] = []

    along: str | None = None
    within: list[float] | None = Field(None, min_length=2, max_length=2)
    take: Literal["peak", "max", "min", "median", "range", "growth"] | None = None

    value: Published | None = None
    at_least: float | None = None
    at_most: float | None = None
    between: list[float] | None = Field(None, min_length=2, max_length=2)
    order: str | None = None
    by: str = "algorithm"
    trend: Literal["rises", "falls", "peaks", "flat"] | None = None
    shown: Published | None = None

    @field_validator("over", mode="before")
    @classmethod
    def _a_name_is_a_method(cls, over: Any) -> Any:
        return {"algorithm": over} if isinstance(over, str) else over

    @model_validator(mode="after")
    def _is_checkable(self) -> Self:
        if sum(getattr(self, check) is not None for check in CHECKS) != 1:
            raise ValueError(f"a claim needs exactly one of {', '.join(CHECKS)}")
        if self.study is None and self.of not in QUANTITIES:
            raise ValueError(
                f"of: {self.of!r} is none of {', '.join(QUANTITIES)}; a study's column needs study"
            )
        if self.table and self.of not in BEAT_QUANTITIES:
            raise ValueError(f"table names the beat table of {', '.join(BEAT_QUANTITIES)}, not of {self.of}")
        if self.along is None and (self.within or self.take or self.trend):
            raise ValueError("within, take and trend need along, the parameter to follow")
        if self.take and self.trend:
            raise ValueError("a trend needs the whole curve: leave out take")
        for interval in (self.within, self.between):
            if interval and interval[0] > interval[1]:
                raise ValueError(f"{interval} must be written lowest first")
        if self.order is not None and not (self.relations and all(map(all, self.groups))):
            raise ValueError(f"order: {self.order!r} should read like 'a > b, c ~ d'")
        for case in self.cases():
            if self.value is not None and case.published is not None:
                Printed.parse(case.published)
        return self

    @property
    def groups(self) -> list[list[str]]:
        """The names in ``order``, grouped between its relations."""
        parts = _RELATION.split(self.order or "")[::2]
        return [[name.strip() for name in part.split(",")] for part in parts]

    @property
    def relations(self) -> list[str]:
        return _RELATION.findall(self.order or "")

    def cases(self) -> Iterator[Case]:
        """Every combination of the lists in ``where``, the last varying fastest, with its published value."""
        lists = {key: values for key, values in self.where.items() if isinstance(values, list)}
        fixed = {key: value for key, value in self.where.items() if not isinstance(value, list)}
        combinations = [dict(zip(lists, values, strict=True)) for values in product(*lists.values())]
        for varying, published in zip(combinations, self._published(len(combinations)), strict=True):
            yield Case(fixed | varying, varying, published)

    def note_on(self, case: Case) -> str:
        """The note for every case, or the one filed under one of this case's values, such as its dataset."""
        if isinstance(self.note, str):
            return self.note
        return next((self.note[key] for key in map(str, case.varying.values()) if key in self.note), "")

    def _published(self, cases: int) -> list[Any]:
        given = self.shown if self.value is None else self.value
        if not isinstance(given, list):
            return [given] * cases
        flat = [entry for row in given for entry in (row if isinstance(row, list) else [row])]
        if len(flat) != cases:
            raise ValueError(f"the lists in where make {cases} cases, but {len(flat)} values are given")
        return flat
