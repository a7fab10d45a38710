"""Counts that a file declares: an ``n m`` first line, KONECT's comment and IMM's attribute.txt."""

from typing import NamedTuple

from imbench.graph.labels import is_plain_integer
from imbench.graph.readers.layout import Layout
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.text import Text

TOLERANCE = 0.01  # NetPHY declares 231,584 edges and lists 231,507
MIN_EVIDENCE = 20  # rows, below which a first line can fit the others by chance


class Ids(NamedTuple):
    """The integer labels of a listing."""

    distinct: int
    lowest: int
    highest: int

    @classmethod
    def of(cls, listing: Listing) -> "Ids | None":
        if not all(map(is_plain_integer, listing.names)):
            return None
        ends = [*listing.integers[:1].tolist(), *listing.integers[-1:].tolist(), *map(int, listing.names)]
        return cls(len(listing.integers) + len(listing.names), min(ends, default=1), max(ends, default=1))

    def range_of(self, nodes: int, base: int | None = None) -> range | None:
        """The labels 1..n, or 0..n-1, if these ids lie among them."""
        for start in (1, 0) if base is None else (base,):
            if start <= self.lowest and self.highest < start + nodes:
                return range(start, start + nodes)
        return None


def rows_match(declared: int, rows: int) -> bool:
    return abs(declared - rows) <= TOLERANCE * declared


def check_rows(text: Text, line: int | None, declared: int, rows: int) -> None:
    """Refuse a file that has lost rows, and tell of any other difference."""
    if rows < declared and not rows_match(declared, rows):
        found = f"declares {declared:,} edges, but {rows:,} follow"
        raise text.error(line, f"{found}; if the file is not cut short, correct the count")
    if rows != declared:
        text.notes.append(f"declares {declared:,} edges, but {rows:,} follow")


def take_counts(text: Text, listing: Listing, layout: Layout, surely: bool) -> bool:
    """Apply a first row ``n m`` or ``n n m`` to the rows after it; False if that row is an edge instead."""
    line, (first, *body) = layout.first_line, layout.sample
    nodes, edges, rows = int(first[0]), int(first[-1]), len(listing.pairs)
    ids = Ids.of(listing)
    distinct = len(listing.integers) + len(listing.names)
    declared = ids.range_of(nodes) if ids else None
    many = rows >= MIN_EVIDENCE
    # Labels that are not 1..n can still be n in number; in a short file that must not be by chance.
    is_counted = distinct == nodes and (many or not {*first} & {cell for row in body for cell in row[:2]})
    if not rows or (declared is None and not is_counted):
        return surely
    # An undirected file may count each edge once and list it twice, or the other way round.
    matches = rows_match(edges, rows) or (many and edges in (2 * rows, rows / 2))
    counts = f"{nodes:,} nodes and {edges:,} edges" + ("" if rows == edges else f", but {rows:,} rows follow")
    if surely or (matches and (many or layout.delimiter in ("", "\t"))):
        text.notes.append(f"line {line} declares {counts} (--no-header if it is an edge)")
        listing.declare(text, line, declared or range(0))
        return True
    stands_out = min(map(len, body), default=0) > len(first)
    if stands_out or (many and edges > nodes and 10 * distinct >= nodes):
        raise text.error(
            line,
            f"this seems to declare {counts}; if the file is not cut short, pass --header (these are counts) "
            "or --no-header (this is an edge)",
        )
    return False
