"""Lay out seeds for a terminal, each with its gain."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import floor, log10

from imbench.printable import columns_of, printable

# A longer label is printed whole, but the others are not padded to its width.
WIDEST_PADDING = 40


def seed_lines(
    labels: Sequence[str], gains: Sequence[float], errors: Sequence[float], fixed: int = 0
) -> Iterator[str]:
    """Yield a line for each seed. The first ``fixed`` of them are marked.

    >>> print(*seed_lines(["ann", "bo"], [12.34, 5.0], [0.21, 0.1], fixed=1), sep="\\n")
    ann  adds 12.3 ± 0.2  total 12.3  (fixed)
    bo   adds  5.0 ± 0.1  total 17.3
    """
    names = [printable(label) for label in labels]
    width = min(max(map(columns_of, names)), WIDEST_PADDING)
    # Show the first digit of a usual error, or three digits of gains that are exact.
    inexact = sorted(error for error in errors if error)
    finest = inexact[len(inexact) // 2] if inexact else max(gains) / 100
    decimals = max(-floor(log10(finest)), 0) if finest else 0

    def aligned(numbers: Sequence[float]) -> list[str]:
        cells = [f"{number:,.{decimals}f}" for number in numbers]
        widest = max(map(len, cells))
        return [cell.rjust(widest) for cell in cells]

    rows = zip(names, aligned(gains), aligned(errors), aligned(list(accumulate(gains))), strict=True)
    for place, (name, gain, error, total) in enumerate(rows):
        padding, mark = " " * (width - columns_of(name)), "  (fixed)" if place < fixed else ""
        yield f"{name}{padding}  adds {gain} ± {error}  total {total}{mark}"
