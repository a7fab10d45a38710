"""Tables. ``kinds`` lists those that a config can ask for, ``listings`` has the flat files for other
programs, and ``table`` writes each as CSV, Markdown and LaTeX.
"""

from imbench.report.tables.kinds import build_table

__all__ = ["build_table"]
