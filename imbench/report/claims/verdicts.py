"""List every claim of a config with what was published, what was measured and the verdict."""

from collections.abc import Iterator

import pandas as pd

from imbench.experiment.config.claims import ClaimCase, ClaimSpec
from imbench.report.claims.checks import Finding, Verdict, check
from imbench.report.claims.explanations import foundations, note
from imbench.report.claims.quantities import Quantities
from imbench.report.claims.wording import published_text, title
from imbench.report.results import ResultsView

READABLE = ["claim", "source", "published", "measured", "verdict", "note"]
COLUMNS = [*READABLE, "kind", "statement", "rests_on"]


def judge(results: ResultsView) -> pd.DataFrame:
    """A row for each case of each claim. The config's note is shown only where a claim differs."""
    rows, quantities = [], Quantities(results)
    for spec, case, finding in _findings(quantities, shown=False):
        rests_on = "" if finding.verdict == Verdict.NOT_RUN else foundations(results, spec, finding)
        remark = finding.reason
        if finding.verdict == Verdict.DIFFERS:
            remark = " ".join(
                filter(None, [note(quantities, spec, case), rests_on and f"Rests on {rests_on}."])
            )
        name, published = title(results, spec, case, finding.datasets), published_text(spec, case)
        readable = [
            name,
            spec.source,
            published + finding.allowed,
            finding.measured,
            finding.verdict.value,
            remark,
        ]
        rows.append([*readable, spec.kind, spec.claim, rests_on])
    return pd.DataFrame(rows, columns=COLUMNS)


def published_costs(results: ResultsView) -> pd.DataFrame:
    """The seconds and megabytes that a paper prints, beside ours and with no verdict."""
    rows = [
        [
            title(results, spec, case, finding.datasets),
            spec.source,
            published_text(spec, case),
            finding.measured,
        ]
        for spec, case, finding in _findings(Quantities(results), shown=True)
    ]
    return pd.DataFrame(rows, columns=["claim", "source", "published", "measured"])


def _findings(quantities: Quantities, *, shown: bool) -> Iterator[tuple[ClaimSpec, ClaimCase, Finding]]:
    for spec in quantities.results.config.claims:
        if (spec.shown is not None) == shown:
            for case in spec.cases():
                yield spec, case, check(quantities, spec, case)
