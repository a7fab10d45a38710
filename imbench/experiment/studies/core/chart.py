"""One panel of a study's figure, described as data. The report draws it, so a study needs no matplotlib."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

Style = int | str | None
"""A method's name gives its usual colour and marker, a number the n-th of some other styles, None black."""


@dataclass(frozen=True)
class Line:
    """A curve through the points (``x``, ``y``), with a band of ``margin`` above and below it.

    Lines of one ``style`` differ in ``dashes``: 0 is solid, and None leaves the choice to the style.
    """

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: Style = 0
    dashes: int | None = None
    markers: bool = True
    margin: ArrayLike | None = None


@dataclass(frozen=True)
class Points:
    """A small dot at each (``x``, ``y``)."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    style: Style = 0


@dataclass(frozen=True)
class Bars:
    """A bar for each name. ``horizontal`` bars leave room for many names, or for long ones."""

    names: Sequence[str]
    values: ArrayLike
    styles: Sequence[Style]
    horizontal: bool = False


@dataclass(frozen=True)
class Rule:
    """A dashed line across the panel, at one value of ``axis``."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""
    style: Style = None


Mark = Line | Points | Bars | Rule


@dataclass(frozen=True)
class Chart:
    """The ``marks`` of one panel, with its axes.

    ``x_names`` labels the positions 0, 1, ... in place of numbers; with ``x_probabilities`` they are
    probability models, which the report spells out. ``y_seconds`` makes the y axis a logarithmic one of
    times. ``remarks`` are lines of small text under the panel, and ``methods_that`` adds a line for each
    remark that names some methods.
    """

    x_label: str
    y_label: str
    marks: Sequence[Mark]
    x_names: Sequence[str] = ()
    y_seconds: bool = False
    remarks: Sequence[str] = ()
    x_probabilities: bool = False
    methods_that: Mapping[str, Sequence[str]] = field(default_factory=dict)
