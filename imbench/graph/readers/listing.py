"""What every format is read into: rows of node codes, which are then numbered in label order."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.graph.csr import ROW_BLOCK
from imbench.graph.labels import Labels, sort_labels
from imbench.graph.readers.text import Text
from imbench.parallel import run_blocks

MAX_UNLISTED = 10_000_000  # nodes that a header may declare beyond those that the rows could name


@dataclass
class Listing:
    """A code of 0 or more in ``pairs`` is its own label; a negative one stands for ``names[~code]``."""

    pairs: Nodes
    names: list[str]
    values: Floats  # one per row, like ``lines``, if they were asked for
    lines: Offsets
    directed: bool | None = None  # as the file says
    declared: range = field(default=range(0))  # labels that are nodes even if no row names them

    @cached_property
    def integers(self) -> NDArray[np.int64]:
        """The distinct codes that are their own labels."""
        codes = self.pairs.reshape(-1)
        size = int(codes.max(initial=-1)) + 1
        seen = np.zeros(size + len(self.names), bool)  # negative codes fall into the tail

        def mark(start: int, stop: int) -> None:
            seen[codes[start:stop].astype(np.intp)] = True

        run_blocks(mark, len(codes), ROW_BLOCK, 1, "finding nodes")
        return np.flatnonzero(seen[:size])

    def is_directed(self, wanted: bool | None) -> bool:
        """The user's word, else the file's, else directed."""
        return self.directed is not False if wanted is None else wanted

    def declare(self, text: Text, line: int | None, nodes: range) -> None:
        check_declared(text, line, nodes.stop - nodes.start, len(self.pairs))
        self.declared = nodes

    def number(self) -> Labels:
        """Overwrite the codes with places in the sorted labels, and return those."""
        integers = self.integers
        if self.declared:
            integers = self._with_declared()
        labels, places = sort_labels(self.names, integers)
        table = np.empty(int(integers.max(initial=-1)) + 1 + len(self.names), np.int32)
        table[integers] = places[: len(integers)]
        table[len(table) - len(self.names) :] = places[len(integers) :][::-1]
        codes = self.pairs.reshape(-1)

        def renumber(start: int, stop: int) -> None:
            codes[start:stop] = table.take(codes[start:stop])

        run_blocks(renumber, len(codes), ROW_BLOCK, 1, "numbering nodes")
        return labels

    def take_pairs(self) -> Nodes:
        pairs, self.pairs = self.pairs, np.empty((0, 2), np.int32)
        return pairs

    def _with_declared(self) -> NDArray[np.int64]:
        """Every label lies in the declared range, where the large ones are already among the names."""
        wanted = np.ones(self.declared.stop, bool)
        wanted[: self.declared.start] = False
        wanted[[int(name) for name in self.names]] = False
        return np.flatnonzero(wanted)


def check_declared(text: Text, line: int | None, nodes: int, rows: int) -> None:
    if nodes > min(2 * rows + MAX_UNLISTED, np.iinfo(np.int32).max):
        raise text.error(
            line,
            f"declares {nodes:,} nodes, past the limit of {MAX_UNLISTED:,} that no row names; correct the "
            "count (or, if the first line is an edge, pass --no-header)",
        )
