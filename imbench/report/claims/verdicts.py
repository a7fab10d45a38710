"""List every claim of a config with what was published, what was measured and the verdict."""

from collections.abc import Iterator

import pandas as pd

from imbench.experiment.config.claims import ClaimCase, ClaimSpec
from imbench.report.claims.checks import Finding, Verdict, check
from imbench.report.claims.explanations import foundations, note
from imbench.report.claims.quantities import Quantities
from imbench.report.claims.wording import Spell, as_key, published_text, title
from imbench.report.results import ResultsView

READABLE = ["claim", "source", "published", "measured", "verdict", "note"]
COLUMNS = [*READABLE, "kind", "statement", "rests_on"]


def judge(results: ResultsView) -> pd.DataFrame:
    """A row for each case of each claim, as in claims.csv."""
    return verdicts(Quantities(results))


def published_costs(results: ResultsView) -> pd.DataFrame:
    """The seconds and megabytes that a paper prints, as in published_costs.csv."""
    return costs(Quantities(results))


def verdicts(quantities: Quantities, spell: Spell = as_key) -> pd.DataFrame:
    """A row for each case of each claim. The config's note is shown only where a claim differs."""
    rows, results = [], quantities.results
    for spec, case, finding in _findings(quantities, spell, shown=False):
        rests_on = "" if finding.verdict == Verdict.NOT_RUN else foundations(results, spec, finding, spell)
        remark = finding.reason
        if finding.verdict == Verdict.NOT_RUN:  # as in "celf: timed out at 60 s"
            label, colon, failure = remark.rpartition(": ")
            remark = spell("algorithm", label) + colon + failure
        if finding.verdict == Verdict.DIFFERS:
            remark = " ".join(
                filter(None, [note(quantities, spec, case), rests_on and f"Rests on {rests_on}."])
            )
        readable = [
            title(results, spec, case, finding.datasets, spell),
            spec.source,
            published_text(spec, case, spell) + finding.allowed,
            finding.measured,
            finding.verdict.value,
            remark,
        ]
        rows.append([*readable, spec.kind, spec.claim, rests_on])
    return pd.DataFrame(rows, columns=COLUMNS)


def costs(quantities: Quantities, spell: Spell = as_key) -> pd.DataFrame:
    """The seconds and megabytes that a paper prints, beside ours and with no verdict."""
    rows = [
        [
            title(quantities.results, spec, case, finding.datasets, spell),
            spec.source,
            published_text(spec, case, spell),
            finding.measured,
        ]
        for spec, case, finding in _findings(quantities, spell, shown=True)
    ]
    return pd.DataFrame(rows, columns=["claim", "source", "published", "measured"])


def _findings(
    quantities: Quantities, spell: Spell, *, shown: bool
) -> Iterator[tuple[ClaimSpec, ClaimCase, Finding]]:
    for spec in quantities.results.config.claims:
        if (spec.shown is not None) == shown:
            for case in spec.cases():
                yield spec, case, check(quantities, spec, case, spell)
