"""Draw a line with its interval, compare it with a reference method, and name the methods that failed."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from imbench.arrays import Floats
from imbench.experiment.config.outputs import MethodFilter, Scope
from imbench.report.campaigns import parts_of
from imbench.report.outcome import Band, Case, MethodOutcome
from imbench.report.results import ResultsView, grouped
from imbench.report.text import listed, number

SPREAD, TIME = "spread (nodes reached)", "running time"
# A method under this share of the best spread is named below the panel, so that it does not flatten the rest.
LOWEST_SHARE = 0.5


def spread_label(results: ResultsView) -> str:
    return "spread (value reached)" if "node_value" in parts_of(results.config) else SPREAD


def draw_band(axes: Axes, x: Floats | Sequence[float], band: Band, **style: Any) -> Line2D:
    (line,) = axes.plot(x, band.value, **style)
    if np.any(band.high > band.low):
        axes.fill_between(x, band.low, band.high, color=line.get_color(), alpha=0.15, linewidth=0)
    return line


def failures(results: ResultsView, outcomes: Iterable[MethodOutcome]) -> list[str]:
    """A line per reason, such as "timed out at 600 s: CELF and Greedy"."""
    by_reason = grouped((o for o in outcomes if not o.ok), lambda outcome: outcome.failure)
    return [f"{reason}: {listed(results.names(group))}" for reason, group in by_reason.items()]


def above_the_floor(
    results: ResultsView, rivals: Iterable[MethodOutcome], at: int = -1
) -> tuple[list[MethodOutcome], list[str]]:
    """The finished methods to draw, and a line that names the rest with their spread at index ``at``."""
    finished = [outcome for outcome in rivals if outcome.ok]
    floor = LOWEST_SHARE * max((outcome.spread[at] for outcome in finished), default=0)
    low = [
        f"{results.name(o.label)} (spread {number(o.spread[at], 3)})"
        for o in finished
        if o.spread[at] < floor
    ]
    return [o for o in finished if o.spread[at] >= floor], [
        f"below the axis: {', '.join(low)}"
    ] if low else []


def reference_spread(results: ResultsView, method: str, case: Case) -> Floats | None:
    """The curve of ``method`` on ``case``, at its best setting; None if it did not finish there."""
    outcomes = results.select(Scope(datasets=[case.dataset], algorithms=[MethodFilter(name=method)]))
    curves = [outcome.spread for outcome in outcomes if outcome.case == case and outcome.ok]
    return max(curves, key=lambda curve: curve[-1], default=None)


def spread_over(outcome: MethodOutcome, reference: Floats | None) -> Band:
    return outcome.spread_band if reference is None else Band(*(v / reference for v in outcome.spread_band))


def no_reference(method: str) -> str:
    return f"no result of {method} to compare with: the spread itself is drawn"
