"""The figures of the studies, with a panel for each graph."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

import imbench.report.figures.canvas as style
from imbench.experiment.config.studies import StudySpec
from imbench.report.palette import looks_of

MODELS = {"linear": "linear", "bound": "bound", "ic": "IC", "stochastic": "stochastic"}
FITS = [("bound", "linear"), ("ic", "linear")]  # (y, x)
DAMPINGS = {"d": "damping factor d", "lambda": "damping coefficient λ"}
MARKERS = 10  # on one line


class Panel(NamedTuple):
    title: str
    rows: pd.DataFrame


def draw(spec: StudySpec, panels: Sequence[Panel]) -> dict[str, Figure]:
    """The figures of a study, by the suffix of their names."""
    by = spec.parameter
    grid = partial(_grid, panels)
    if spec.kind == "similarity":
        return {"": grid(DAMPINGS[by], "cosine similarity", partial(_similarity, by))}
    if spec.kind == "damping":
        label = f"spread relative to {spec.reference}" if spec.reference else "spread"
        return {
            "": grid(DAMPINGS[by], label, partial(_spread, by)),
            "-time": grid(DAMPINGS[by], "time", partial(_time, by)),
        }
    if spec.kind == "influence":
        return {"": grid("seed set, by rising linear influence", "nodes", _by_set)}
    if spec.kind == "fit":
        return {"": grid("linear influence", "bound and IC spread" if spec.ic else "bound", _fits)}
    return {"": grid("", f"time for {spec.sets:,} sets", _costs)}


def fit_through_origin(x: pd.Series, y: pd.Series) -> dict[str, float]:
    """The least-squares slope, the root-mean-square residual over the mean of y, and r²."""
    slope = (x * y).sum() / (x * x).sum()
    error, variance = ((y - slope * x) ** 2).mean(), y.var(ddof=0)
    return {"slope": slope, "cv": error**0.5 / y.mean(), "r2": 1 - error / variance if variance else np.nan}


def _grid(
    panels: Sequence[Panel], xlabel: str, ylabel: str, fill: Callable[[Axes, pd.DataFrame], None]
) -> Figure:
    figure, all_axes = style.panels([panel.title for panel in panels], xlabel, ylabel)
    for axes, panel in zip(all_axes, panels, strict=True):
        fill(axes, panel.rows)
    style.legend(figure)
    return figure


def _every(curve: pd.DataFrame) -> int:
    return max(len(curve) // MARKERS, 1)


def _similarity(by: str, axes: Axes, rows: pd.DataFrame) -> None:
    """The largest count of sets is drawn in full and the others faintly; a line marks the best fit to IC."""
    counts = sorted(rows["sets"].unique(), reverse=True)
    for index, (pair, curves) in enumerate(rows.groupby("pair", sort=False)):
        for rank, count in enumerate(counts):
            curve = curves[curves["sets"] == count].sort_values(by)
            look = style.series_style(index)
            look["linestyle"] = (0, (rank, 1.5)) if rank else "-"
            if rank and len(curve) > 1:
                look |= {"marker": "", "linewidth": 0.8}
            label = " and ".join(MODELS[name] for name in pair.split("-")) + f", {count:,} sets"
            axes.plot(curve[by], curve["similarity"], label=label, markevery=_every(curve), **look)
            if pair == "linear-ic" and not rank:
                peak = curve.loc[curve["similarity"].idxmax(), by]
                axes.axvline(peak, color=style.FAINT, linewidth=0.7, linestyle="--", zorder=1)


def _by_set(axes: Axes, rows: pd.DataFrame) -> None:
    rows = rows.sort_values("linear")
    for index, model in enumerate(MODELS):
        if model in rows:
            look = style.series_style(index)
            axes.plot(
                np.arange(len(rows)) + 1, rows[model], label=MODELS[model], markevery=_every(rows), **look
            )
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))


def _fits(axes: Axes, rows: pd.DataFrame) -> None:
    slopes = []
    for y, x in FITS:
        if y in rows:
            look = style.series_style(list(MODELS).index(y))
            axes.plot(rows[x], rows[y], look["marker"], color=look["color"], markersize=1.8, label=MODELS[y])
            slope, ends = fit_through_origin(rows[x], rows[y])["slope"], np.array([0, rows[x].max()])
            axes.plot(ends, slope * ends, color="black", linestyle=look["linestyle"], linewidth=0.7)
            slopes.append(f"slope of {MODELS[y]} on linear: {slope:.3f}")
    if "ic" in rows:
        slopes.append(f"slope of linear on IC: {fit_through_origin(rows['ic'], rows['linear'])['slope']:.3f}")
    axes.xaxis.set_major_locator(MaxNLocator(5))
    style.remark(axes, slopes)


def _costs(axes: Axes, rows: pd.DataFrame) -> None:
    colours = [style.series_style(list(MODELS).index(model))["color"] for model in rows["model"]]
    axes.bar(rows["model"].map(MODELS), rows["seconds"], width=0.6, color=colours, log=True)
    axes.grid(visible=False, axis="x")
    style.log_axis(axes.yaxis)


def _method_lines(by: str, axes: Axes, rows: pd.DataFrame, column: str) -> None:
    """Spread, whether absolute or relative, gets a band of two standard errors."""
    looks = looks_of(rows["algorithm"])
    for algorithm, curve in rows.sort_values(by, kind="stable").groupby("algorithm", sort=False):
        look, x, y = looks[algorithm], curve[by], curve[column]
        axes.plot(x, y, label=algorithm, markevery=_every(curve), **look.line())
        if column != "seconds":
            margin = 2 * curve["stderr"] * y / curve["spread"]
            axes.fill_between(x, y - margin, y + margin, color=look.colour, alpha=0.15, linewidth=0)


def _spread(by: str, axes: Axes, rows: pd.DataFrame) -> None:
    _method_lines(by, axes, rows, "relative" if "relative" in rows else "spread")
    if "relative" in rows:
        name = rows["reference"].iloc[0]
        axes.axhline(1, color=looks_of([name])[name].colour, linestyle="--", linewidth=0.8, label=name)


def _time(by: str, axes: Axes, rows: pd.DataFrame) -> None:
    _method_lines(by, axes, rows, "seconds")
    style.log_axis(axes.yaxis)
