"""The small print under figures and tables: what is not the real graph, and which settings are shown."""

from collections.abc import Iterable, Sequence

from imbench.report.outcome import Outcome
from imbench.report.results import Results, grouped, has_values
from imbench.report.text import setting


def graph_notes(results: Results, datasets: Iterable[str]) -> list[str]:
    infos = [results.datasets[name] for name in dict.fromkeys(datasets)]
    notes = [
        f"{info.title or info.name} is a stand-in for {info.stand_in}" for info in infos if info.stand_in
    ]
    if synthetic := [info.title or info.name for info in infos if info.synthetic]:
        notes.append(f"Synthetic, not measured from any real network: {', '.join(synthetic)}")
    return [f"{note.rstrip('.')}." for note in notes]


def setting_notes(results: Results, outcomes: Sequence[Outcome]) -> list[str]:
    """For each method that is shown under one label at a chosen setting, which setting that is."""
    chosen = [outcome for outcome in outcomes if outcome.ok and outcome.label != outcome.job.label]
    notes = []
    for label, group in grouped(chosen, lambda outcome: outcome.label).items():
        by_setting = grouped(group, lambda outcome: chosen_setting(results, outcome))
        parts = [
            f"{text} on {', '.join(results.case_title(outcome.case) for outcome in cases)}"
            for text, cases in by_setting.items()
        ]
        notes.append(f"{label}: {'; '.join(parts if len(parts) > 1 else by_setting)}.")
    return notes


def chosen_setting(results: Results, outcome: Outcome) -> str:
    """The values that set an outcome apart, and whether they were picked for their spread."""
    stated = results.stated(outcome)
    text = setting({name: outcome.params[name] for name in [*outcome.job.swept, *stated]})
    as_stated = has_values(outcome, {name: [value] for name, value in stated.items()})
    picked = outcome.label != outcome.job.label and not (
        as_stated and outcome.job.swept.keys() <= stated.keys()
    )
    return f"{text} (best)" if picked else text


def repeat_notes(results: Results, outcomes: Sequence[Outcome]) -> list[str]:
    repeats = results.config.repeats
    return [
        f"{outcome.label} finished {len(outcome.finished)} of {repeats} repeats on "
        f"{results.case_title(outcome.case)}; only those count."
        for outcome in outcomes
        if 0 < len(outcome.finished) < repeats
    ]


def spread_note(results: Results, outcomes: Sequence[Outcome], marks: str) -> str:
    """``marks`` is what shows the intervals."""
    counts = sorted({r.score.runs for outcome in outcomes for r in outcome.finished.values() if r.score})
    if not counts:
        return ""
    runs = f"{counts[0]:,}" if len(counts) == 1 else f"{counts[0]:,} to {counts[-1]:,}"
    repeats = results.config.repeats
    over = f"{repeats} repeats of {runs}" if repeats > 1 else runs
    return f"Spread is the mean of {over} simulations; {marks} 95% intervals."


def time_note(results: Results, marks: str) -> str:
    note = "Time is for choosing the seeds, without reading the graph or scoring them"
    if (repeats := results.config.repeats) == 1:
        return f"{note}."
    return f"{note}: the geometric mean of {repeats} repeats; {marks} 95% intervals."
