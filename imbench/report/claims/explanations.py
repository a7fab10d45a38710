"""Write the text beside a verdict: the config's note with this run's numbers, and what it rests on."""

import re

from imbench.algorithms.core import registry
from imbench.experiment.config.claims import PLACEHOLDER, ClaimCase, ClaimSpec, NumberSpec
from imbench.report.claims.checks import Finding
from imbench.report.claims.quantities import NotMeasuredError, Quantities
from imbench.report.claims.wording import Spell, as_key, range_text
from imbench.report.results import ResultsView

CONJECTURE = "Conjecture: "


def note(quantities: Quantities, spec: ClaimSpec, case: ClaimCase) -> str:
    """Each part of a note either shows numbers from these results or is marked as a conjecture."""

    def fill(match: re.Match[str]) -> str:
        wanted = spec.numbers[match[1]]
        return range_text(wanted, quantities.read(wanted, _where(spec, case, wanted) | wanted.where))

    def explain(part: str) -> str:
        if not (spec.numbers and PLACEHOLDER.search(part)):
            return part if part.startswith(CONJECTURE) else CONJECTURE + part
        try:
            return PLACEHOLDER.sub(fill, part)
        except NotMeasuredError:
            return CONJECTURE + PLACEHOLDER.sub("(not measured)", part)

    return " ".join(map(explain, spec.note_parts(case)))


def _where(spec: ClaimSpec, case: ClaimCase, wanted: NumberSpec) -> dict[str, int | float | str]:
    """A number from another study, or of another kind, shares only the network with its claim."""
    alike = wanted.study == spec.study and (wanted.kind == "graph") == (spec.kind == "graph")
    network = ["dataset"] if wanted.kind == "graph" else ["dataset", "probability"]
    kept = {key: value for key, value in case.where.items() if alike or key in network}
    return {key: value for key, value in kept.items() if key != wanted.along}


def foundations(results: ResultsView, spec: ClaimSpec, finding: Finding, spell: Spell = as_key) -> str:
    """All that the verdict rests on and that is not the paper's own: graphs, methods and assumptions."""
    parts = []
    for name, dataset in results.datasets.items():
        if name in finding.datasets and dataset.stand_in is not None:
            parts.append(f"{dataset.title or name} as a stand-in for {dataset.stand_in.rstrip('.')}")
        elif name in finding.datasets and dataset.synthetic:
            parts.append(f"the synthetic graph {dataset.title or name}")
    rebuilt = [_reconstructed(results, methods) for methods in finding.grounds]
    if rebuilt and all(rebuilt):
        names = (spell("algorithm", name) for name in sorted(set().union(*rebuilt)))
        parts.append(f"a reconstruction of {', '.join(names)}")
    return "; ".join([*parts, *filter(None, [spec.rests_on.rstrip(".")])])


def _reconstructed(results: ResultsView, methods: frozenset[str]) -> set[str]:
    """The built-in methods among these labels which declare that a part of them could not be confirmed."""
    entries = {entry.label or entry.name: entry for entry in results.config.algorithms}
    names = {
        entry.name if entry else method
        for method in methods
        if (entry := entries.get(method)) is None or not (entry.file or entry.command)
    }
    return {name for name in names if name in registry.names() and registry.lookup(name).reconstructed}
