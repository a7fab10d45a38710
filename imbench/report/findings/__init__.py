"""What a run found, which its page opens with.

``cases`` decides who is best, tied and fastest in each case. ``sentences`` sums that up and states its
limits, and ``table`` lists it.
"""

from dataclasses import dataclass
from typing import Self

from imbench.report.findings.cases import decide_cases
from imbench.report.findings.sentences import limits, sentences
from imbench.report.findings.table import Row, findings_table, row
from imbench.report.results import ResultsView
from imbench.report.tables.table import Table

__all__ = ["Findings"]


@dataclass(frozen=True)
class Findings:
    """``rows`` are the page's form of ``table``, whose notes give the limits of the findings."""

    sentences: list[str]
    rows: list[Row]
    table: Table

    @classmethod
    def of(cls, results: ResultsView) -> Self:
        cases = decide_cases(results)
        rows = [row(results, case) for case in cases]
        return cls(
            sentences(results, cases), rows, findings_table(results, cases, rows, limits(results, cases))
        )
