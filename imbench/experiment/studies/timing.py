"""Timing: how much faster the linear model and its bound value a seed set than simulations of IC do."""

from collections.abc import Iterator
from math import nan
from statistics import geometric_mean

from imbench.experiment.studies.core.chart import Bars, Chart
from imbench.experiment.studies.core.linear import MODEL_LABELS
from imbench.experiment.studies.core.set_values import STYLES, SetStudy
from imbench.experiment.studies.core.study import SAMPLES, Frame, Inputs, Row


class TimingStudy(SetStudy):
    """Time to value the same random seed sets.

    A row has ``model`` (linear, bound or ic), ``sets`` and ``seconds``, the mean of ``timings`` timings.
    """

    def rows(self, inputs: Inputs) -> Iterator[Row]:
        sets, _, seconds = self.value_sets(inputs)
        for model, times in seconds.items():
            measured = {"seconds": geometric_mean(times), SAMPLES: {"seconds": times}}
            yield {**self.dampings[0], "model": model, "sets": len(sets), **measured}

    def summary(self, rows: Frame) -> Iterator[Row]:
        seconds = rows.set_index("model")["seconds"]
        for model, own in seconds.items():
            yield {"model": model, "seconds": own, "speedup": seconds.get("ic", nan) / own}

    def charts(self, rows: Frame) -> dict[str, Chart]:
        models = list(rows["model"])
        bars = Bars(
            [MODEL_LABELS[name] for name in models], rows["seconds"], [STYLES[name] for name in models]
        )
        return {"": Chart("", f"time for {self.sets:,} sets", [bars], y_seconds=True)}


timing = TimingStudy
