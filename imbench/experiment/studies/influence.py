"""Influence: how closely the linear model and its bound follow IC, set by set."""

import numpy as np

from imbench.experiment.studies.core.chart import Chart, Line
from imbench.experiment.studies.core.linear import MODEL_LABELS
from imbench.experiment.studies.core.set_values import STYLES, SetStudy
from imbench.experiment.studies.core.study import Frame


class InfluenceStudy(SetStudy):
    """Linear influence, its bound and IC spread of random seed sets."""

    def charts(self, rows: Frame) -> dict[str, Chart]:
        rows, places = rows.sort_values("linear"), np.arange(len(rows)) + 1
        lines = [
            Line(places, rows[name], MODEL_LABELS[name], STYLES[name]) for name in STYLES if name in rows
        ]
        return {"": Chart("seed set, by rising linear influence", "nodes", lines)}


influence = InfluenceStudy
