"""The noise of a mean over repeats and blocks of worlds. The beat table and the claims both rest on it."""

from dataclasses import dataclass

from imbench.arrays import Floats


@dataclass(frozen=True, eq=False)
class Samples:
    """One source of noise, with a row for each repeat and a column for each block of worlds or of sets.

    ``by_repeat`` says that the rows differ in more than their worlds, as a random method's do.
    """

    cells: Floats
    by_repeat: bool = False

    def variance(self) -> tuple[float, int]:
        """The variance of the mean, and its degrees of freedom."""
        repeats, blocks = self.cells.shape
        within = float(self.cells.var(axis=1, ddof=1).mean() / self.cells.size) if blocks > 1 else 0.0
        if self.by_repeat and repeats > 1:
            # A few repeats can agree by chance, so the error is never less than that of the simulations.
            return max(within, float(self.cells.mean(axis=1).var(ddof=1) / repeats)), repeats - 1
        return within, max(self.cells.size - repeats, 1)
