"""What every format is read into: rows of node codes, which are then numbered in label order."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.graph.csr import ROW_BLOCK
from imbench.graph.labels import Labels, sort_labels
from imbench.graph.readers.text import Text
from imbench.parallel import run_blocks

MAX_UNLISTED = 50_000_000  # nodes that a header may declare beyond those that the rows could name

_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+([eE][+-]?\d+)?")
_ATTRIBUTES = re.compile(r"""\{.*?["'](?:weight|probability|prob|p|value)["']: *(?:np\.\w+\()?([^,})]+)""")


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
        run_blocks(lambda a, b: seen.put(codes[a:b], True), len(codes), ROW_BLOCK, 1, "finding nodes")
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
            f"declares {nodes:,} nodes for {rows:,} edges, past the limit of {MAX_UNLISTED:,} nodes without "
            "edges; correct the count (or, if this line is an edge, pass --no-header)",
        )


def parse_value(text: Text, cell: str | None, line: int, decimal_comma: bool = False) -> float:
    """A number as people write it: 0.5, 0,5, 50% or NetworkX's {'weight': 0.5}."""
    if not cell:
        raise text.error(
            line, "the edge has no value; name its column with --value, or use the probability 'wc'"
        )
    number = attribute[1] if (attribute := _ATTRIBUTES.match(cell)) else cell.strip()
    scale = 100 if number.endswith("%") else 1
    number = number.removesuffix("%").strip()
    if _DECIMAL_COMMA.fullmatch(number):
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number) and not decimal_comma:
            raise text.error(line, f"the comma in {cell!r} may mark decimals or thousands; write it without")
        number = number.replace(",", ".")
    try:
        return float(number) / scale
    except ValueError:
        raise text.error(line, f"the value {cell[:60]!r} is not a number; --value picks the column") from None
