"""Put into words what a claim says and what was measured."""

import math
from collections.abc import Callable
from typing import Any

from imbench.experiment.config.claims import ClaimCase, ClaimSpec, QuantitySpec
from imbench.report.claims.quantities import Reading
from imbench.report.results import ResultsView
from imbench.report.text import duration, number

TRENDS = {"rises": "rises", "falls": "falls", "peaks": "rises, then falls", "flat": "stays level"}
SIGNS = {">=": "≥", "<=": "≤", "~": "≈", ">": ">", "<": "<"}
# Gives the text for a value of a key, such as a method's name under "algorithm".
Spell = Callable[[str, str], str]


def as_key(_: str, value: str) -> str:
    """Leave a name as the config has it, as CSV files do."""
    return value


def show(spec: QuantitySpec, value: Any, stopped: bool = False) -> str:
    """A value with its unit. ``stopped`` marks a time at which a job was cut off."""
    has_unit = spec.over is None and spec.take not in ("peak", "growth")
    if has_unit and spec.of.endswith("seconds"):
        return f"over {duration(value)}" if stopped else duration(value)
    return f"{number(value, 3)} MB" if has_unit and spec.of == "peak_mb" else number(value)


def range_text(spec: QuantitySpec, reading: Reading) -> str:
    """One number, or the lowest and the highest of several."""
    values = reading.values
    return " to ".join(
        dict.fromkeys(show(spec, end, reading.stopped) for end in (values.min(), values.max()))
    )


def interval_text(low: float, high: float) -> str:
    """With as many digits as it takes to tell the ends apart.

    >>> interval_text(0.99991, 1.00012), interval_text(1, 1)
    ('may be from 0.99991 to 1.00012', 'is exactly 1')
    """
    if low == high:
        return f"is exactly {number(low)}"
    if math.isinf(high - low):
        return "could be anything"
    digits = next((digits for digits in (4, 5) if high - low > 10 ** (2 - digits) * abs(high)), 6)
    return f"may be from {number(low, digits)} to {number(high, digits)}"


def published_text(spec: ClaimSpec, case: ClaimCase, spell: Spell = as_key) -> str:
    if spec.shown is not None and spec.of.endswith("seconds") and not isinstance(case.published, str):
        return f"{number(case.published, 6)} s"
    if case.published is not None:
        return number(case.published, 6)
    if spec.order:
        groups = [", ".join(spell(spec.by, name) for name in group) for group in spec.groups]
        return groups[0] + "".join(
            f" {SIGNS[r]} {g}" for r, g in zip(spec.relations, groups[1:], strict=True)
        )
    if spec.trend:
        return f"{TRENDS[spec.trend]} with {spec.along}"
    if spec.between:
        return " to ".join(map(number, spec.between))
    return f"≥ {number(spec.at_least)}" if spec.at_most is None else f"≤ {number(spec.at_most)}"


def title(
    results: ResultsView, spec: ClaimSpec, case: ClaimCase, datasets: frozenset[str], spell: Spell = as_key
) -> str:
    """Name a case of a claim, with a mark if it rests on a synthetic graph or a stand-in."""

    def name(key: str, value: Any) -> str:
        if key == "dataset" and value in results.datasets:
            return results.datasets[value].title or value
        return spell(key, value) if isinstance(value, str) else f"{key} = {value}"

    names = ", ".join(name(key, value) for key, value in case.varying.items())
    datasets |= {str(case.where.get("dataset"))} & results.datasets.keys()
    marks = "".join(f" [{mark}]" for mark in sorted({results.mark(dataset) for dataset in datasets}) if mark)
    return f"{spec.claim}: {names}{marks}" if names else f"{spec.claim}{marks}"
