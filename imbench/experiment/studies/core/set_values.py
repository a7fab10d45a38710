"""Value random seed sets three ways: by the linear model, by its upper bound and by simulating IC.

The kinds ``influence``, ``fit`` and ``timing`` show these same values in different ways.
"""

from collections.abc import Callable, Iterator
from itertools import product
from time import perf_counter
from typing import TYPE_CHECKING, Self

import numpy as np
from pydantic import model_validator

from imbench import progress
from imbench.arrays import Nodes
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.solved.linear import LinearModel
from imbench.experiment.studies.core.linear import MODEL_LABELS, LinearStudy, random_sets
from imbench.experiment.studies.core.study import Frame, Inputs, Row
from imbench.parameters import Count

if TYPE_CHECKING:
    from pandas import Series

ByModel = dict[str, list[float]]
FITS = [("bound", "linear"), ("ic", "linear")]  # Each is the y and the x of a line.
STYLES = {model: index for index, model in enumerate(MODEL_LABELS)}


class SetStudy(LinearStudy):
    """Values ``sets`` random sets at one damping. A row has ``set``, ``size`` and a column for each model."""

    sets: Count = 100
    max_size: Count = 100
    ic: bool = True
    timings: Count = 1

    def rows(self, inputs: Inputs) -> Iterator[Row]:
        sets, values, _ = self.value_sets(inputs)
        for index, seeds in enumerate(sets):
            measured = {name: column[index] for name, column in values.items()}
            yield {**self.dampings[0], "set": index + 1, "size": len(seeds), **measured}

    def summary(self, rows: Frame) -> Iterator[Row]:
        for y, x in [*FITS, ("linear", "ic")]:
            if x in rows and y in rows:
                yield {"fit": f"{y}-on-{x}", **fit_through_origin(rows[x], rows[y])}

    def settings(self) -> str:
        return self.sentence(f"Sets of 1 to {self.max_size} nodes", simulates=self.ic, timings=self.timings)

    def value_sets(self, inputs: Inputs) -> tuple[list[Nodes], ByModel, ByModel]:
        """Return the sets, each model's values of them, and the seconds that it took in each timing."""
        network, rng_seed, threads = inputs.network, inputs.rng_seed, inputs.threads
        sets = random_sets(network.graph.nodes, self.sets, self.max_size, rng_seed)
        model = LinearModel(network, self.dampings[0]["d"])

        def linear() -> Iterator[float]:
            return (float(vector.sum()) for vector in model.influences(sets, threads))

        def bound() -> Iterator[float]:
            potential = model.potential()
            return (float(model.bound_gains(seeds, potential).sum()) for seeds in sets)

        def ic() -> Iterator[float]:
            for seeds in sets:
                yield evaluate(network, seeds, self.runs, rng_seed, threads, whole_curve=False).spread

        measures: list[Callable[[], Iterator[float]]] = [linear, bound, ic] if self.ic else [linear, bound]
        values: ByModel = {}
        seconds: ByModel = {}
        for _, measure in product(range(self.timings), measures):
            name, start = measure.__name__, perf_counter()
            values[name] = []
            with progress.bar(f"{self.name}: {name}", len(sets), "set") as advance:
                for value in measure():
                    values[name].append(value)
                    advance(1)
            seconds.setdefault(name, []).append(perf_counter() - start)
        return sets, values, seconds

    @model_validator(mode="after")
    def _one_damping(self) -> Self:
        if len(self.dampings) > 1:
            raise ValueError(f"a study of kind '{self.kind}' takes one value of '{self.parameter}'")
        if self.timings > 1 and self.kind != "timing":
            raise ValueError(f"a study of kind '{self.kind}' times nothing; leave out 'timings'")
        return self


def fit_through_origin(x: "Series[float]", y: "Series[float]") -> dict[str, float]:
    """The least-squares slope, the root-mean-square residual over the mean of y, and r²."""
    slope = (x * y).sum() / (x * x).sum()
    error, variance = ((y - slope * x) ** 2).mean(), y.var(ddof=0)
    return {"slope": slope, "cv": error**0.5 / y.mean(), "r2": 1 - error / variance if variance else np.nan}
