"""Figures. ``kinds`` lists those that a config can ask for, ``charts`` draws those of the studies, and
``canvas`` gives them all their panels, axes and legends.
"""

from imbench.report.figures.kinds import build_figure

__all__ = ["build_figure"]
