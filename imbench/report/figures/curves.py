"""Draw spread or running time against the number of seeds."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from imbench.experiment.config.outputs import FigureSpec
from imbench.report.figures.canvas import legend, log_axis, panels, remark
from imbench.report.figures.lines import (
    TIME,
    draw_band,
    failures,
    no_reference,
    reference_spread,
    spread_label,
    spread_over,
)
from imbench.report.outcome import MethodOutcome
from imbench.report.results import ResultsView, grouped, labels_of

MARKERS_PER_LINE = 5


def draw_curves(results: ResultsView, spec: FigureSpec, outcomes: list[MethodOutcome]) -> Figure:
    overlay, timed = spec.overlay_probabilities, spec.kind == "time_by_k"
    groups = grouped(outcomes, lambda o: o.case._replace(probability="") if overlay else o.case)
    cases = grouped(outcomes if spec.relative_to else [], lambda outcome: outcome.case)
    references = {case: reference_spread(results, spec.relative_to, case) for case in cases}

    def name(outcome: MethodOutcome) -> str:
        return f"{outcome.label}, {outcome.probability}" if overlay else outcome.label

    def remarks(group: list[MethodOutcome]) -> list[str]:
        lines = [
            f"{probability}, {line}" if overlay else line
            for probability, rivals in grouped(group, lambda outcome: outcome.probability).items()
            for line in failures(rivals)
        ]
        unmatched = spec.relative_to and any(references[outcome.case] is None for outcome in group)
        return [*lines, no_reference(spec.relative_to)] if unmatched else lines

    figure, grid = panels(
        [results.case_title(case) for case in groups],
        "number of seeds k",
        TIME
        if timed
        else f"spread relative to {spec.relative_to}"
        if spec.relative_to
        else spread_label(results),
        remarks=[remarks(group) for group in groups.values()],
    )
    labels = labels_of(outcomes)
    ordered = sorted(outcomes, key=lambda outcome: labels.index(outcome.label))
    names = list(dict.fromkeys(map(name, ordered)))
    of_algorithm = grouped(ordered, lambda outcome: outcome.algorithm)
    sizes = np.arange(1.0, results.config.k + 1)
    step = max(-(-len(sizes) // MARKERS_PER_LINE), min(2 * len(names), len(sizes) // 2))
    lines: dict[str, Artist] = {}
    for axes, group in zip(grid, groups.values(), strict=True):
        for outcome in filter(lambda outcome: outcome.ok, group):
            variant = list(dict.fromkeys(map(name, of_algorithm[outcome.algorithm]))).index(name(outcome))
            # Staggered markers stay visible where curves coincide.
            first = (len(sizes) - 1 - names.index(name(outcome)) * max(step // len(names), 1)) % step
            band = outcome.time_band if timed else spread_over(outcome, references.get(outcome.case))
            style = results.looks[outcome.algorithm].line(variant)
            lines[name(outcome)] = draw_band(axes, sizes, band, markevery=(first, step), **style)
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        if not axes.has_data():
            remark(axes, ["no method finished"])
        elif timed:
            log_axis(axes.yaxis)
        elif not spec.relative_to and axes.dataLim.y0 < axes.dataLim.y1 / 2:
            # Where one seed already reaches most of the spread, an axis from zero would hide all differences.
            axes.set_ylim(bottom=0)
    legend(figure, {name: lines[name] for name in names if name in lines})
    return figure
