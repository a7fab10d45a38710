"""A figure of a report, with its caption and its notes."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure


@dataclass(frozen=True)
class Plot:
    """``name`` is the stem of its files. Each of ``datasets`` that is synthetic or a stand-in gets a note."""

    name: str
    caption: str
    figure: Figure
    datasets: Sequence[str] = ()
    notes: Sequence[str] = ()
