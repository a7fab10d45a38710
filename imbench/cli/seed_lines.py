"""Lay out seeds for a terminal, each with its gain."""

from collections.abc import Iterator, Sequence

from imbench.arrays import Floats
from imbench.printable import columns_of, printable
from imbench.problem.gains import Gains

# A longer label is printed whole, but the others are not padded to its width.
WIDEST_PADDED = 40


def seed_lines(labels: Sequence[str], gains: Gains, fixed: int = 0) -> Iterator[str]:
    r"""Yield a line for each seed. The first ``fixed`` of them are marked.

    >>> import numpy as np
    >>> gains = Gains(np.array([12.34, 5.0]), np.array([0.21, 0.1]))
    >>> print(*seed_lines(["ann", "bo"], gains, fixed=1), sep="\n")
    ann  adds 12.3 ± 0.2  total 12.3  (fixed)
    bo   adds  5.0 ± 0.1  total 17.3
    """
    names = [printable(label) for label in labels]
    width = max((columns for columns in map(columns_of, names) if columns <= WIDEST_PADDED), default=0)

    def aligned(numbers: Floats) -> list[str]:
        cells = gains.formatted(numbers)
        widest = max(map(len, cells))
        return [cell.rjust(widest) for cell in cells]

    rows = zip(names, aligned(gains.means), aligned(gains.errors), aligned(gains.means.cumsum()), strict=True)
    for place, (name, gain, error, total) in enumerate(rows):
        padding, mark = " " * (width - columns_of(name)), "  (fixed)" if place < fixed else ""
        yield f"{name}{padding}  adds {gain} ± {error}  total {total}{mark}"
