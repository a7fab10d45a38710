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

SPREAD, TIME = "spread (nodes reached)", "running time"
MOST_NAMED = 6


def spread_label(results: ResultsView) -> str:
    return "spread (value reached)" if "node_value" in parts_of(results.config) else SPREAD


def draw_band(axes: Axes, x: Floats | Sequence[float], band: Band, **style: Any) -> Line2D:
    (line,) = axes.plot(x, band.value, **style)
    if np.any(band.high > band.low):
        axes.fill_between(x, band.low, band.high, color=line.get_color(), alpha=0.15, linewidth=0)
    return line


def failures(outcomes: Iterable[MethodOutcome]) -> list[str]:
    """A line per reason, such as "timed out at 600 s: celf, greedy"."""
    lines = []
    for reason, group in grouped((o for o in outcomes if not o.ok), lambda outcome: outcome.failure).items():
        labels = list(dict.fromkeys(outcome.label for outcome in group))
        more = f" and {len(labels) - MOST_NAMED} more" if len(labels) > MOST_NAMED else ""
        lines.append(f"{reason}: {', '.join(labels[:MOST_NAMED])}{more}")
    return lines


def reference_spread(results: ResultsView, method: str, case: Case) -> Floats | None:
    """The curve of ``method`` on ``case``, at its best setting; None if it did not finish there."""
    outcomes = results.select(Scope(datasets=[case.dataset], algorithms=[MethodFilter(name=method)]))
    curves = [outcome.spread for outcome in outcomes if outcome.case == case and outcome.ok]
    return max(curves, key=lambda curve: curve[-1], default=None)


def spread_over(outcome: MethodOutcome, reference: Floats | None) -> Band:
    return outcome.spread_band if reference is None else Band(*(v / reference for v in outcome.spread_band))


def no_reference(method: str) -> str:
    return f"no result of {method} to compare with: the spread itself is drawn"
