"""Records to tables, claims, figures and a page. Nothing here runs a method or a simulation."""

from imbench.report.build import build_index, build_report

__all__ = ["build_index", "build_report"]
