"""Set each claim of a config beside what was measured, and give a verdict."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd

from imbench.experiment.claim_spec import Case, ClaimSpec, Printed
from imbench.report.quantities import NotMeasuredError, Quantities, Reading
from imbench.report.results import Results
from imbench.report.text import duration, number
from imbench.report.tolerance import Noise

VERDICTS = {True: "reproduced", False: "differs", None: "not run"}
TRENDS = {"rises": "rises", "falls": "falls", "peaks": "rises, then falls", "flat": "stays level"}
SIGNS = {">=": "≥", "<=": "≤", "~": "≈", ">": ">", "<": "<"}


@dataclass(frozen=True)
class Finding:
    """``holds`` is None where the results cannot tell, and ``reason`` then says why."""

    holds: bool | None
    measured: str = ""
    datasets: frozenset[str] = frozenset()
    reason: str = ""
    allowed: str = ""


def judge(results: Results) -> pd.DataFrame:
    """A row for each case of each claim. A claim's note is shown only where it differs."""
    rows = []
    for spec, case, finding in _findings(results, shown=False):
        note = {True: "", False: spec.note_on(case), None: finding.reason}[finding.holds]
        published = _published(spec, case) + finding.allowed
        title = _title(results, spec, case, finding)
        rows.append([title, spec.source, published, finding.measured, VERDICTS[finding.holds], note])
    return pd.DataFrame(rows, columns=["claim", "source", "published", "measured", "verdict", "note"])


def published_costs(results: Results) -> pd.DataFrame:
    """The seconds and megabytes that a paper prints, beside ours and with no verdict."""
    rows = [
        [_title(results, spec, case, finding), spec.source, _published(spec, case), finding.measured]
        for spec, case, finding in _findings(results, shown=True)
    ]
    return pd.DataFrame(rows, columns=["claim", "source", "published", "measured"])


def _findings(results: Results, *, shown: bool) -> Iterator[tuple[ClaimSpec, Case, Finding]]:
    quantities = Quantities(results)
    for spec in results.config.claims:
        if (spec.shown is not None) == shown:
            for case in spec.cases():
                try:
                    yield spec, case, (_order if spec.order else _single)(quantities, spec, case)
                except NotMeasuredError as error:
                    yield spec, case, Finding(None, VERDICTS[None] if shown else "", reason=str(error))


def _single(quantities: Quantities, spec: ClaimSpec, case: Case) -> Finding:
    """Any check of one quantity. Along a parameter, it has to hold at every point."""
    reading = quantities.read(spec, case.where)
    values = reading.values.to_numpy()
    ends = dict.fromkeys(_show(spec, value, reading.stopped) for value in (min(values), max(values)))
    finding = Finding(None, " to ".join(ends), reading.datasets)
    if spec.shown is not None or reading.stopped:
        return replace(finding, reason="a job timed out")
    if spec.trend:
        return _trend(spec, reading)
    if case.published is None:
        low, high = spec.between or (spec.at_least, spec.at_most)
        holds = (low is None or low <= values.min()) and (high is None or values.max() <= high)
        return replace(finding, holds=bool(holds))
    printed, noise = Printed.parse(case.published), _noise(quantities, spec, case)
    low, high = noise.interval(printed.number, printed.rounding)
    holds = all(noise.agree(printed.number, value, printed.rounding) for value in values)
    exact = high - low <= 1 and isinstance(case.published, int) and noise == Noise()
    return replace(finding, holds=holds, allowed="" if exact else f" ({number(low)} to {number(high)})")


def _noise(quantities: Quantities, spec: ClaimSpec, case: Case) -> Noise:
    if spec.take != "peak":
        return Noise.of(spec.of)
    sweep = quantities.read(spec.model_copy(update={"take": None}), case.where).values.index
    return Noise(step=min(np.diff(sweep), default=0.0))


def _trend(spec: ClaimSpec, reading: Reading) -> Finding:
    """A curve rises if it ends above its start and never falls back by more than the noise."""
    curve, noise = reading.values, Noise.of(spec.of)
    if len(curve) < (3 if spec.trend == "peaks" else 2):
        raise NotMeasuredError(f"too few values of {spec.along} were run")
    points = [curve.index[0], curve.index[-1]]
    if spec.trend in ("rises", "falls"):
        values = curve.to_numpy()[:: 1 if spec.trend == "rises" else -1]
        steady = all(map(noise.agree, np.maximum.accumulate(values), values))
        holds = values[-1] > values[0] and steady
    elif spec.trend == "peaks":
        holds = curve.max() > max(curve[points])
    else:
        holds = noise.agree(curve.min(), curve.max())
    marked = curve[curve.index.isin([*points, curve.idxmax(), curve.idxmin()])]
    measured = ", ".join(f"{_show(spec, value)} at {number(point)}" for point, value in marked.items())
    return Finding(bool(holds), measured, reading.datasets)


def _order(quantities: Quantities, spec: ClaimSpec, case: Case) -> Finding:
    """One pair out of order refutes an order; to confirm it takes every pair."""
    readings, reasons = {}, []
    for name in dict.fromkeys(name for group in spec.groups for name in group):
        try:
            readings[name] = quantities.read(spec, case.where | {spec.by: name})
        except NotMeasuredError as error:
            reasons.append(str(error))
    if not readings:
        raise NotMeasuredError(reasons[0])
    table = pd.DataFrame({name: reading.values for name, reading in readings.items()}).dropna()
    stopped = {name for name, reading in readings.items() if reading.stopped}
    points = [_in_order(spec, row, stopped) for row in table.to_dict("records")]
    holds = _all([*points, *([None] if reasons or not points else [])])
    measured = _order_text(spec, table, points, stopped) if points else ""
    datasets = frozenset().union(*(reading.datasets for reading in readings.values()))
    return Finding(holds, measured, datasets, reasons[0] if reasons else "a time-out leaves it open")


def _in_order(spec: ClaimSpec, values: dict[str, float], stopped: set[str]) -> bool | None:
    noise, verdicts = Noise.of(spec.of), []
    for (left, right), relation in zip(pairwise(spec.groups), spec.relations, strict=True):
        for pair in product(left, right):
            if values.keys() >= set(pair):
                high, low = pair[::-1] if relation.startswith("<") else pair
                close = noise.agree(values[high], values[low])
                ahead = values[high] > values[low]
                holds = close if relation == "~" else ahead or (close and relation.endswith("="))
                # A stopped job would have taken longer, so it settles a pair only as the slower one.
                slower, faster = (high, low) if ahead else (low, high)
                unsettled = faster in stopped or (slower in stopped and close and relation not in "<>")
                verdicts.append(None if unsettled else holds)
    return _all(verdicts)


def _order_text(spec: ClaimSpec, table: pd.DataFrame, points: list[bool | None], stopped: set[str]) -> str:
    """The numbers, at the last point that is out of order if there is one."""
    place = max((i for i, holds in enumerate(points) if holds is False), default=len(points) - 1)
    values = table.iloc[place].items()
    numbers = ", ".join(f"{name} {_show(spec, value, name in stopped)}" for name, value in values)
    if table.index[place] is None:
        return numbers
    point = f"{spec.along} = {number(table.index[place])}"
    return f"holds at {points.count(True)} of {len(points)} points; at {point}: {numbers}"


def _all(verdicts: list[bool | None]) -> bool | None:
    return False if False in verdicts else None if None in verdicts else True


def _show(spec: ClaimSpec, value: Any, stopped: bool = False) -> str:
    has_unit = spec.over is None and spec.take not in ("peak", "growth")
    if has_unit and spec.of.endswith("seconds"):
        return f"over {duration(value)}" if stopped else duration(value)
    return f"{number(value, 3)} MB" if has_unit and spec.of == "peak_mb" else number(value)


def _published(spec: ClaimSpec, case: Case) -> str:
    if spec.shown is not None and spec.of.endswith("seconds") and not isinstance(case.published, str):
        return f"{number(case.published, 6)} s"
    if case.published is not None:
        return number(case.published, 6)
    if spec.order:
        groups = [", ".join(group) for group in spec.groups]
        return groups[0] + "".join(
            f" {SIGNS[r]} {g}" for r, g in zip(spec.relations, groups[1:], strict=True)
        )
    if spec.trend:
        return f"{TRENDS[spec.trend]} with {spec.along}"
    if spec.between:
        return " to ".join(map(number, spec.between))
    return f"≥ {number(spec.at_least)}" if spec.at_most is None else f"≤ {number(spec.at_most)}"


def _title(results: Results, spec: ClaimSpec, case: Case, finding: Finding) -> str:
    """The claim, its case, and a mark if it rests on a synthetic graph or a stand-in."""

    def name(key: str, value: Any) -> str:
        if key == "dataset" and value in results.datasets:
            return results.datasets[value].title or value
        return value if isinstance(value, str) else f"{key} = {value}"

    names = ", ".join(name(key, value) for key, value in case.varying.items())
    datasets = finding.datasets | ({str(case.where.get("dataset"))} & results.datasets.keys())
    marks = "".join(f" [{mark}]" for mark in sorted({results.mark(dataset) for dataset in datasets}) if mark)
    return f"{spec.claim}: {names}{marks}" if names else f"{spec.claim}{marks}"
