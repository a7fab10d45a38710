"""The output of each study: its rows, a table that sums them up, and figures, all named after it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from imbench.experiment.config.studies import SAMPLES, StudySpec
from imbench.report.figures.charts import FITS, Panel, draw, fit_through_origin
from imbench.report.figures.plot import Plot
from imbench.report.results import ResultsView
from imbench.report.tables.table import Table

CASE = ["dataset", "probability"]
CAPTIONS = {
    "similarity": "Cosine similarity of the linear, IC and stochastic vectors of random seed sets",
    "influence": "Linear influence, its bound and IC spread of random seed sets",
    "fit": "Lines through the origin between the values of random seed sets",
    "timing": "Time to value the same random seed sets",
    "damping": "Spread and time by damping",
}


def study_rows(results: ResultsView, *, samples: bool = False) -> dict[str, pd.DataFrame]:
    """The rows of each study that has any, by its name. ``samples`` keeps the column of their noise."""
    rows: dict[str, list[dict[str, Any]]] = {}
    for job, record in results.stored.studies:
        for row in record.rows:
            name = results.config.studies[job.study].name
            rows.setdefault(name, []).append({"dataset": job.dataset, "probability": job.probability} | row)
    left_out = [] if samples else [SAMPLES]
    return {name: pd.DataFrame(own).drop(columns=left_out, errors="ignore") for name, own in rows.items()}


def study_outputs(results: ResultsView) -> Iterator[Plot | Table]:
    frames = study_rows(results)
    for spec in results.config.studies:
        if (rows := frames.get(spec.name)) is None:
            continue
        several = len(results.config.probabilities) > 1
        panels = [
            Panel(results.title(dataset) + (f", {probability}" if several else ""), own)
            for (dataset, probability), own in rows.groupby(CASE, sort=False)
        ]
        caption, datasets = spec.title or f"{CAPTIONS[spec.kind]}.", list(rows["dataset"].unique())
        for suffix, figure in draw(spec, panels).items():
            yield Plot(spec.name + suffix, caption, figure, datasets, [_settings(spec)])
        yield Table(spec.name, caption, summarize(spec, rows), datasets, [_settings(spec)])


def summarize(spec: StudySpec, rows: pd.DataFrame) -> pd.DataFrame:
    """The numbers that the papers read off a study, by dataset and probability. docs/linear.md lists them."""
    summary = {"similarity": _peaks, "timing": _speedups, "damping": _ranges}.get(spec.kind, _fits)
    return pd.DataFrame(
        {"dataset": dataset, "probability": probability} | line
        for (dataset, probability), own in rows.groupby(CASE, sort=False)
        for line in summary(own)
    )


def _settings(spec: StudySpec) -> str:
    parts = [f"k = {spec.k}"] if spec.kind == "damping" else [f"Sets of 1 to {spec.max_size} nodes"]
    if len(spec.dampings) == 1:
        parts.append(f"{spec.parameter} = {spec.dampings[0][spec.parameter]:g}")
    if getattr(spec, "ic", True):
        parts.append(f"{spec.runs:,} simulations")
    if getattr(spec, "as_printed", False):
        parts.append("the papers' own procedures (as_printed)")
    if (timings := getattr(spec, "timings", 1)) > 1:
        parts.append(f"times are geometric means of {timings} timings")
    return "; ".join(parts) + "."


def _peak(curve: pd.DataFrame, column: str) -> dict[str, float]:
    top = curve.loc[curve[column].idxmax()]
    return {f"peak_{name}": top[name] for name in (column, "d", "lambda")}


def _peaks(rows: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for pair, curves in rows.groupby("pair", sort=False):
        finest = curves.loc[curves["sets"] == curves["sets"].max(), "similarity"].to_numpy()
        for sets, curve in curves.groupby("sets"):
            peak = _peak(curve, "similarity")
            if pair == "ic-stochastic":  # neither model is damped
                peak |= {"peak_d": np.nan, "peak_lambda": np.nan}
            yield {"pair": pair, "sets": sets, **peak, "max_gap": (curve["similarity"] - finest).abs().max()}


def _fits(rows: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for y, x in [*FITS, ("linear", "ic")]:
        if x in rows and y in rows:
            yield {"fit": f"{y}-on-{x}", **fit_through_origin(rows[x], rows[y])}


def _speedups(rows: pd.DataFrame) -> Iterator[dict[str, Any]]:
    seconds = rows.set_index("model")["seconds"]
    for model, own in seconds.items():
        yield {"model": model, "seconds": own, "speedup": seconds.get("ic", np.nan) / own}


def _ranges(rows: pd.DataFrame) -> Iterator[dict[str, Any]]:
    for algorithm, curve in rows.groupby("algorithm", sort=False):
        line = {"algorithm": algorithm, **_peak(curve, "spread")}
        line |= {"min_seconds": curve["seconds"].min(), "max_seconds": curve["seconds"].max()}
        if "relative" in curve:
            line |= {"peak_relative": curve["relative"].max(), "min_relative": curve["relative"].min()}
        yield line
