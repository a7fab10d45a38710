"""The kinds of study, one file each. A study is an experiment other than choosing seeds and scoring them.

A kind's file has its config keys, computes its rows, sums them up and describes its figures. ``core/`` has
the base class and what the kinds share. docs/studies.md shows how to add one.
"""

from imbench.experiment.config.studies import StudySpec
from imbench.experiment.studies.core.running import run_study
from imbench.experiment.studies.core.study import Row

__all__ = ["Row", "StudySpec", "run_study"]
