"""Look up what a claim is about: one number, or one for each value of the parameter that it follows."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from imbench.experiment.claim_spec import BEAT_QUANTITIES, GRAPH_QUANTITIES, ClaimSpec, Scalar, Selector
from imbench.experiment.output_spec import Scope
from imbench.report.beat import beat_matrix
from imbench.report.outcome import Outcome
from imbench.report.results import EVERYTHING, Results
from imbench.report.studies import study_rows, summarize


class NotMeasuredError(Exception):
    """The results do not hold the quantity; the message says why."""


@dataclass(frozen=True)
class Reading:
    """``values`` is indexed by the followed parameter, or holds one number under ``None``.

    ``stopped`` marks a time at which a job was cut off, which is only a lower bound.
    """

    values: pd.Series
    datasets: frozenset[str]
    stopped: bool = False

    @property
    def single(self) -> bool:
        return self.values.index[0] is None


class Quantities:
    def __init__(self, results: Results) -> None:
        self.results = results
        self._beat_totals = cache(self._count_wins)
        self._study_frames = cache(self._read_study)

    def read(self, spec: ClaimSpec, where: Selector) -> Reading:
        """The quantity at ``where``, after ``over``, ``within`` and ``take``."""
        for dataset in [*spec.needs, *([str(where["dataset"])] if "dataset" in where else [])]:
            self._require(dataset)
        reading = self._look_up(spec, where)
        if spec.over is not None:
            reading = _divide(reading, self._look_up(spec, where | spec.over))
        values = reading.values
        if spec.within and not reading.single:
            values = values[[spec.within[0] <= point <= spec.within[1] for point in values.index]]
        if values.empty:
            raise NotMeasuredError(f"no value of {spec.along} was run")
        return replace(reading, values=_single(_take(values, spec.take)) if spec.take else values)

    def _require(self, dataset: str) -> None:
        if dataset not in self.results.datasets:
            raise NotMeasuredError(f"{dataset} is not in this config")
        if self.results.datasets[dataset].graph is None:
            raise NotMeasuredError(f"{dataset} was not available")

    def _look_up(self, spec: ClaimSpec, where: Selector) -> Reading:
        frame = self._rows(spec, where)
        if spec.of not in frame:
            raise NotMeasuredError(f"nothing was run for {_describe(where) or spec.of}")
        for key, wanted in where.items():
            if key not in frame or (frame := frame[_matches(frame[key], wanted)]).empty:
                raise NotMeasuredError(f"nothing was run for {key}={wanted}")
        follows = spec.along in frame and spec.along not in where
        if follows and spec.along != "dataset" and frame[spec.of].isna().any():
            raise NotMeasuredError(_why_not(frame[frame[spec.of].isna()]))
        if (measured := frame.dropna(subset=spec.of)).empty:
            raise NotMeasuredError(_why_not(frame))
        if measured[spec.along].duplicated().any() if follows else len(measured) > 1:
            raise NotMeasuredError("several results fit; say which in 'where'")
        values = measured.set_index(spec.along)[spec.of] if follows else _single(measured[spec.of].iloc[0])
        if pd.api.types.is_numeric_dtype(values.index):
            values = values.sort_index()
        datasets = frozenset(measured["dataset"]) if "dataset" in measured else measured.attrs["datasets"]
        return Reading(values.astype(float), datasets, "stopped" in measured and measured["stopped"].any())

    def _rows(self, spec: ClaimSpec, where: Selector) -> pd.DataFrame:
        if spec.study is not None:
            rows, summary = self._study_frames(spec.study)
            return rows if spec.of in rows else summary
        if spec.of in GRAPH_QUANTITIES:
            return self._graphs()
        return self._beat_totals(spec.table) if spec.of in BEAT_QUANTITIES else self._runs(spec, where)

    def _runs(self, spec: ClaimSpec, where: Selector) -> pd.DataFrame:
        """A method counts at its reported setting, unless the claim names or follows a parameter of it."""
        scope = Scope.model_validate({"algorithms": where.get("algorithm", [])})
        outcomes = self.results.select(scope, all_settings=True)
        if not any({spec.along, *where} & outcome.params.keys() for outcome in outcomes):
            outcomes = self.results.select(scope)
        last = self.results.config.k
        sizes = [k for k in range(1, last + 1) if where.get("k", k if spec.along == "k" else last) == k]
        return pd.DataFrame(
            {
                **outcome.params,
                **outcome.case._asdict(),
                "algorithm": where.get("algorithm", outcome.job.method),
                "k": k,
                **_measurement(outcome, spec.of, k),
            }
            for outcome in outcomes
            for k in sizes
        )

    def _graphs(self) -> pd.DataFrame:
        """The mean degree counts an undirected edge at both of its ends."""
        return pd.DataFrame(
            graph.model_dump()
            | {"dataset": name, "mean_degree": graph.edges * (1 if graph.directed else 2) / graph.nodes}
            for name, dataset in self.results.datasets.items()
            if (graph := dataset.graph)
        )

    def _count_wins(self, table: str | None) -> pd.DataFrame:
        scopes = {spec.name: spec for spec in self.results.config.tables if spec.kind == "beat"}
        if table is not None and table not in scopes:
            raise NotMeasuredError(f"no beat table is named {table}")
        outcomes = [o for o in self.results.select(scopes[table] if table else EVERYTHING) if o.ok]
        matrix = beat_matrix(outcomes)
        wins, losses = matrix.sum(axis=1), matrix.sum(axis=0)
        totals = pd.DataFrame({"wins": wins, "losses": losses, "net_wins": wins - losses})
        totals = totals.reset_index(names="algorithm")
        totals.attrs["datasets"] = frozenset(outcome.dataset for outcome in outcomes)
        return totals

    def _read_study(self, name: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A study's rows, and its summary."""
        if (rows := study_rows(self.results).get(name)) is None:
            raise NotMeasuredError(f"the study {name} has no results")
        return rows, summarize(next(spec for spec in self.results.config.studies if spec.name == name), rows)


def _measurement(outcome: Outcome, quantity: str, k: int) -> dict[str, Any]:
    if outcome.ok:
        value = outcome.peak_mb if quantity == "peak_mb" else getattr(outcome, quantity)[k - 1]
        return {quantity: value, "stopped": False, "failure": ""}
    stopped = quantity == "seconds" and k == outcome.job.k and outcome.status == "timeout"
    value = outcome.time_limit if stopped else np.nan
    return {quantity: value, "stopped": stopped, "failure": f"{outcome.label}: {outcome.failure}"}


def _matches(column: pd.Series, wanted: Scalar) -> Any:
    """In a column of numbers, ``min`` and ``max`` stand for its ends."""
    if not pd.api.types.is_numeric_dtype(column):
        return column.astype(str) == str(wanted)
    number = column.agg(wanted) if wanted in ("min", "max") else pd.to_numeric(wanted, errors="coerce")
    return np.isclose(column, number, rtol=1e-9, atol=0)


def _divide(top: Reading, bottom: Reading) -> Reading:
    if top.stopped or bottom.stopped:
        raise NotMeasuredError("a job timed out")
    ratios = top.values / (bottom.values.iloc[0] if bottom.single else bottom.values)
    return Reading(ratios.dropna(), top.datasets | bottom.datasets)


def _take(values: pd.Series, how: str) -> Any:
    match how:
        case "peak":
            return values.idxmax()
        case "range":
            return values.max() - values.min()
        case "growth":
            return values.iloc[-1] / values.iloc[0]
        case _:
            return values.agg(how)


def _single(value: Any) -> pd.Series:
    return pd.Series([value], index=pd.Index([None], dtype=object))


def _describe(where: Selector) -> str:
    return ", ".join(f"{key}={value}" for key, value in where.items())


def _why_not(unmeasured: pd.DataFrame) -> str:
    return next(filter(None, unmeasured.get("failure", [])), "it was not measured")
