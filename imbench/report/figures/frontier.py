"""Spread against running time over every setting of each method, with the frontier that none passes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from imbench.experiment.output_spec import FigureSpec
from imbench.report.figures.drawing import SPREAD, TIME, failures
from imbench.report.outcome import Outcome
from imbench.report.results import Results, grouped
from imbench.report.style import legend, log_axis, panels, remark
from imbench.report.text import number, one_line, setting

# A method under this share of the best spread is named below the panel, so that it does not flatten the rest.
LOWEST_SHARE = 0.5


def pareto(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """The (time, spread) pairs with more spread than all that are at least as fast.

    >>> pareto([(3, 9), (1, 5), (2, 4), (1, 6), (4, 9)])
    [(1, 6), (3, 9)]
    """
    front: list[tuple[float, float]] = []
    for time, spread in sorted(points, key=lambda point: (point[0], -point[1])):
        if not front or spread > front[-1][1]:
            front.append((time, spread))
    return front


def draw_frontier(results: Results, spec: FigureSpec, outcomes: list[Outcome]) -> Figure:
    at = (spec.k or [results.config.k])[0] - 1
    groups = grouped(outcomes, lambda outcome: outcome.case)
    drawn, remarks = [], []
    for rivals in groups.values():
        finished = [outcome for outcome in rivals if outcome.ok]
        floor = LOWEST_SHARE * max((outcome.spread[at] for outcome in finished), default=0)
        drawn.append([outcome for outcome in finished if outcome.spread[at] >= floor])
        low = ", ".join(f"{o.label} ({number(o.spread[at], 3)})" for o in finished if o.spread[at] < floor)
        remarks.append([*failures(rivals), *([f"below the axis: {low}"] if low else [])])

    titles = [results.case_title(case) for case in groups]
    figure, grid = panels(titles, TIME, SPREAD, size=(2.8, 2.2), remarks=remarks)
    methods = grouped(outcomes, lambda outcome: outcome.job.method)
    lines: dict[str, Artist] = {}
    for axes, rivals in zip(grid, drawn, strict=True):
        if not rivals:
            remark(axes, ["no method finished"])
            continue
        for method, settings in grouped(rivals, lambda outcome: outcome.job.method).items():
            lines[method] = _draw_method(axes, results, settings, at)
        axes.margins(0.09)
        log_axis(axes.xaxis)
        _draw_steps(axes, pareto([(outcome.seconds[at], outcome.spread[at]) for outcome in rivals]))
    legend(figure, {method: lines[method] for method in methods if method in lines})
    return figure


def _draw_method(axes: Axes, results: Results, settings: list[Outcome], at: int) -> Artist:
    """Join a method's settings in the order of its sweep, and name the two ends."""
    look = results.looks[settings[0].algorithm]
    time, earliest, latest = np.array([outcome.time_band for outcome in settings])[:, :, at].T
    spread, least, most = np.array([outcome.spread_band for outcome in settings])[:, :, at].T
    style = look.line() | {"linewidth": 0.8 if len(settings) > 1 else 0}
    (line,) = axes.plot(time, spread, zorder=3, **style)
    axes.vlines(time, least, most, color=look.colour, linewidth=0.6, alpha=0.6)
    axes.plot(
        np.column_stack([earliest, latest, np.full_like(time, np.nan)]).ravel(), spread.repeat(3),
        color=look.colour, linewidth=0.6, alpha=0.6,
    )  # fmt: skip
    if len(settings) > 1:
        ends = sorted([0, len(settings) - 1], key=lambda end: spread[end])
        for end, rise in zip(ends, (-8, 7), strict=True):
            axes.annotate(
                one_line(setting(settings[end].job.swept)),
                (time[end], spread[end]),
                (0, rise),
                textcoords="offset points",
                ha="center",
                va="center",
                size=5.5,
                color=look.colour,
                parse_math=False,
            )
    return line


def _draw_steps(axes: Axes, front: list[tuple[float, float]]) -> None:
    times, spreads = zip(*front, (axes.get_xlim()[1], front[-1][1]), strict=True)
    axes.plot(times, spreads, drawstyle="steps-post", color="#d0d0d0", linewidth=2.5, zorder=1, scalex=False)
