"""Draw spread, the gap to the best method, or running time against the number of seeds."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from imbench.experiment.config.outputs import FigureSpec
from imbench.report.figures.canvas import legend, log_axis, panels, remark
from imbench.report.figures.gaps import gap_axis, gaps_to_best
from imbench.report.figures.lines import (
    TIME,
    above_the_floor,
    draw_band,
    failures,
    no_reference,
    reference_spread,
    spread_label,
    spread_over,
)
from imbench.report.names import probability_title
from imbench.report.outcome import MethodOutcome
from imbench.report.results import ResultsView, grouped, labels_of

MARKERS_PER_LINE = 5


def draw_curves(results: ResultsView, spec: FigureSpec, outcomes: list[MethodOutcome]) -> Figure:
    overlay, timed = spec.overlay_probabilities, spec.kind == "time_by_k"
    against_best = spec.kind == "gap_to_best"
    groups = grouped(outcomes, lambda o: o.case._replace(probability="") if overlay else o.case)
    cases = grouped(outcomes if spec.relative_to else [], lambda outcome: outcome.case)
    references = {case: reference_spread(results, spec.relative_to, case) for case in cases}

    def name(outcome: MethodOutcome) -> str:
        method = results.name(outcome.label)
        return f"{method}, {probability_title(outcome.probability)}" if overlay else method

    def remarks(group: list[MethodOutcome]) -> list[str]:
        lines = [
            f"{probability_title(probability)}, {line}" if overlay else line
            for probability, rivals in grouped(group, lambda outcome: outcome.probability).items()
            for line in failures(results, rivals)
        ]
        if against_best:
            lines += above_the_floor(results, group)[1]
        unmatched = spec.relative_to and any(references[outcome.case] is None for outcome in group)
        return [*lines, no_reference(results.name(spec.relative_to))] if unmatched else lines

    figure, grid = panels(
        [results.case_title(case) for case in groups],
        "number of seeds k",
        _quantity(results, spec),
        size=(2.5, 2.4 if against_best else 1.95),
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
        gaps = gaps_to_best(group) if against_best else {}
        for outcome in filter(lambda outcome: outcome.ok, group):
            variant = list(dict.fromkeys(map(name, of_algorithm[outcome.algorithm]))).index(name(outcome))
            # Staggered markers stay visible where curves coincide.
            first = (len(sizes) - 1 - names.index(name(outcome)) * max(step // len(names), 1)) % step
            band = outcome.time_band if timed else spread_over(outcome, references.get(outcome.case))
            band = gaps.get(outcome, band)
            style = results.looks[outcome.algorithm].line(variant)
            lines[name(outcome)] = draw_band(axes, sizes, band, markevery=(first, step), **style)
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
        if not axes.has_data():
            remark(axes, ["no method finished"])
        elif timed:
            log_axis(axes.yaxis)
        elif gaps:
            gap_axis(axes, [gaps[outcome] for outcome in above_the_floor(results, group)[0]])
        elif not spec.relative_to and axes.dataLim.y0 < axes.dataLim.y1 / 2:
            # Where one seed already reaches most of the spread, an axis from zero would hide all differences.
            axes.set_ylim(bottom=0)
    legend(figure, {name: lines[name] for name in names if name in lines})
    return figure


def _quantity(results: ResultsView, spec: FigureSpec) -> str:
    if spec.relative_to:
        return f"spread relative to {results.name(spec.relative_to)}"
    return {"time_by_k": TIME, "gap_to_best": "spread behind the best"}.get(spec.kind, spread_label(results))
