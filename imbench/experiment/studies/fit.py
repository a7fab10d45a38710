"""Fit: whether the bound and the IC spread of a seed set are proportional to its linear influence."""

import numpy as np

from imbench.experiment.studies.core.chart import Chart, Line, Mark, Points
from imbench.experiment.studies.core.linear import MODEL_LABELS
from imbench.experiment.studies.core.set_values import FITS, STYLES, SetStudy, fit_through_origin
from imbench.experiment.studies.core.study import Frame


class FitStudy(SetStudy):
    """Lines through the origin between the values of random seed sets."""

    def charts(self, rows: Frame) -> dict[str, Chart]:
        marks: list[Mark] = []
        slopes = []
        for y, x in FITS:
            if y in rows:
                slope, ends = fit_through_origin(rows[x], rows[y])["slope"], np.array([0, rows[x].max()])
                marks.append(Points(rows[x], rows[y], MODEL_LABELS[y], STYLES[y]))
                marks.append(Line(ends, slope * ends, style=None, dashes=STYLES[y], markers=False))
                slopes.append(f"slope of {MODEL_LABELS[y]} on linear: {slope:.3f}")
        if "ic" in rows:
            slope = fit_through_origin(rows["ic"], rows["linear"])["slope"]
            slopes.append(f"slope of linear on IC: {slope:.3f}")
        y_label = "bound and IC spread" if self.ic else "bound"
        return {"": Chart("linear influence", y_label, marks, remarks=slopes)}


fit = FitStudy
