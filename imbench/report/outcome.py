"""What one method at one setting gave on one network, over its repeats, with 95% intervals."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from imbench.arrays import Floats
from imbench.experiment.records import Job, Record, Status
from imbench.report.text import duration, number

PENDING = "pending"
_UPPER = 0.975
_CLOCK_TICK = 1e-7
_FAILURES = {
    "timeout": "timed out",
    "memory": "out of memory",
    "error": "failed",
    "unsupported": "unsupported",
    "missing": "no data",
    PENDING: "not run yet",
}


class Case(NamedTuple):
    """A graph under one probability model and one diffusion model: the unit on which methods compete."""

    dataset: str
    probability: str
    diffusion: str


class Band(NamedTuple):
    """A value for each k from 1, with the ends of its interval."""

    value: Floats
    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Outcome:
    """``records`` is by repeat. The numbers are over the repeats that finished, and NaN if none did."""

    job: Job
    label: str
    records: dict[int, Record] = field(default_factory=dict)

    @property
    def dataset(self) -> str:
        return self.job.dataset

    @property
    def probability(self) -> str:
        return self.job.probability

    @property
    def case(self) -> Case:
        return Case(self.job.dataset, self.job.probability, self.job.diffusion)

    @property
    def algorithm(self) -> str:
        return self.job.algorithm

    @property
    def params(self) -> dict[str, Any]:
        return self.job.params

    @cached_property
    def finished(self) -> dict[int, Record]:
        return {repeat: record for repeat, record in self.records.items() if record.status == Status.OK}

    @property
    def ok(self) -> bool:
        return bool(self.finished)

    @property
    def status(self) -> str:
        return "ok" if self.ok else next((str(record.status) for record in self.records.values()), PENDING)

    @property
    def time_limit(self) -> float | None:
        return next((record.limits.time for record in self.records.values()), None)

    @property
    def failure(self) -> str:
        """Why there is no number, in the few words that take its place."""
        if self.status == Status.TIMEOUT and self.time_limit:
            return f"timed out at {duration(self.time_limit)}"
        limit = next((record.limits.memory for record in self.records.values()), None)
        if self.status == Status.MEMORY and limit:
            return f"over {number(limit / 2**20, 3)} MB"
        return _FAILURES[self.status]

    @cached_property
    def spread(self) -> Floats:
        return self._curves.mean(axis=0)

    @cached_property
    def stderr(self) -> Floats:
        """The simulation error of ``spread``. Each repeat is scored on worlds of its own."""
        errors = self._stack([record.score.stderr for record in self.finished.values() if record.score])
        return np.sqrt(np.square(errors).sum(axis=0)) / len(errors)

    @cached_property
    def spread_band(self) -> Band:
        """Student's interval over the repeats, but never narrower than that of the simulations alone."""
        margin = np.maximum(_margin(self._curves), ndtri(_UPPER) * self.stderr)
        return Band(self.spread, self.spread - margin, self.spread + margin)

    @cached_property
    def time_band(self) -> Band:
        """The geometric mean with Student's interval of the logarithms, since times err by factors."""
        times = self._stack([record.elapsed for record in self.finished.values()])
        if len(times) == 1:
            return Band(times[0], times[0], times[0])
        logs = np.log(np.maximum(times, _CLOCK_TICK))
        mean, margin = logs.mean(axis=0), _margin(logs)
        return Band(np.exp(mean), np.exp(mean - margin), np.exp(mean + margin))

    @property
    def seconds(self) -> Floats:
        return self.time_band.value

    @property
    def peak_mb(self) -> float:
        return max((record.peak_mb for record in self.finished.values() if record.peak_mb), default=np.nan)

    @property
    def certificate(self) -> float:
        """The weakest of the repeats' lower bounds on spread over the optimum."""
        certificates = [record.certificate for record in self.finished.values() if record.certificate]
        return min((certificate.ratio_lower_bound for certificate in certificates), default=np.nan)

    @cached_property
    def batches(self) -> dict[int, Floats]:
        """By repeat, the curve on each block of worlds."""
        return {
            repeat: record.score.batches.array for repeat, record in self.finished.items() if record.score
        }

    @cached_property
    def _curves(self) -> Floats:
        return self._stack([record.score.curve for record in self.finished.values() if record.score])

    def _stack(self, curves: list[list[float]]) -> Floats:
        return np.array(curves) if curves else np.full((1, self.job.k), np.nan)


def _margin(samples: Floats) -> Floats:
    """Half the width of the interval of each column's mean; zero where there is one row."""
    count = len(samples)
    if count < 2:
        return np.zeros(samples.shape[1])
    return stdtrit(count - 1, _UPPER) * samples.std(axis=0, ddof=1) / np.sqrt(count)
