"""Set each claim of a config beside what was measured, and give a verdict. docs/claims.md has the rules.

1. ``quantities`` looks up what a claim is about, as a ``measurement``: a number with its noise.
2. ``checks`` compares that with the published statement, allowing for the ``tolerance``.
3. ``verdicts`` lists the findings, with the text from ``wording`` and ``explanations``.
4. ``standings`` sums them up by statement.
"""

from imbench.report.claims.checks import Finding, Verdict
from imbench.report.claims.standings import statements
from imbench.report.claims.verdicts import judge, published_costs

__all__ = ["Finding", "Verdict", "judge", "published_costs", "statements"]
