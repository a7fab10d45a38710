"""Edge tables: SNAP, KONECT, Network Repository, CSV, ``u v p``, an ``n m`` first line and IMM's files."""

import re
from itertools import islice

import numpy as np

from imbench.graph.labels import is_integer
from imbench.graph.readers.cells import is_number, usual_width
from imbench.graph.readers.columns import plain
from imbench.graph.readers.counts import MIN_EVIDENCE, Ids, check_rows, take_counts
from imbench.graph.readers.layout import Layout, find_layout
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.rows import Rows
from imbench.graph.readers.text import Text

_KONECT_KIND = re.compile(r"\s*% *(sym|asym|bip)\b")
_KONECT_COUNTS = re.compile(r"\s*%\s*\d{1,18}\s+(\d{1,18})\s+\1\s*")
_DIRECTION = re.compile(r"\W*(un)?directed\b(\s+(multi)?(graph|network)\b|\W*$)", re.IGNORECASE)


def read_table(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    layout = find_layout(text, options)
    if options.format is None and options.source is None:
        _refuse_other_shapes(text, layout)
    rows, first = Rows(text, layout, with_values), layout.first_line
    if counts := _possible_counts(layout, options):
        # Only the whole file can tell whether its first row is an edge, so that row is read last.
        _, line = next(islice(text.peek(), first - 1, None))
        listing = rows.scan(text.chunks(skip=first), first + 1)
        if not take_counts(text, listing, first, counts, surely=bool(options.header)):
            listing = rows.scan([line.encode() + b"\n"], first)
    else:
        listing = rows.scan(text.chunks(skip=first - 1), first)
    listing.directed = _direction(text, layout)
    if text.attributes:
        _apply_imm_attributes(text, listing)
    elif layout.preamble and (kind := _KONECT_KIND.match(layout.preamble[0])):
        _apply_konect(text, listing, layout, kind[1])
    _tell_odd_labels(text, listing)
    return listing


def _possible_counts(layout: Layout, options: ReadOptions) -> list[int]:
    if options.header is False or layout.header or not layout.sample:
        return []
    if layout.preamble and _KONECT_KIND.match(layout.preamble[0]) and not options.header:
        return []
    row = layout.sample[0]
    if not all(re.fullmatch("[0-9]{1,30}", cell) for cell in row):
        return []
    counts = [int(cell) for cell in row]
    is_size_line = len(row) == 3 and counts[0] == counts[1] and len(layout.sample) > 3
    return counts if len(row) == 2 or is_size_line or options.header else []


def _refuse_other_shapes(text: Text, layout: Layout) -> None:
    """Adjacency lists and matrices would otherwise pass as edges with extra columns."""
    body = layout.sample
    if len(body) < 3:
        return
    widths = set(map(len, body))
    numbers = all(is_number(cell) for row in body for cell in row[1:])
    square = numbers and len(widths) == 1 and usual_width(body) > 3
    if square and (usual_width(body) - len(body) in (0, 1) or usual_width(body) > 32):
        diagonal = usual_width(body) - len(body) if usual_width(body) <= 32 else 0
        cells = (row[i + diagonal] for i, row in enumerate(body[: usual_width(body) - diagonal]))
        if all(set(cell) <= set("0.,e+") for cell in cells) or {c for row in body for c in row[1:]} <= {
            "0",
            "1",
        }:
            raise text.error(
                layout.first_line,
                "this looks like an adjacency matrix; write one edge per row, use Graph.from_scipy, or pass "
                "--format edges",
            )
    integers = all(is_integer(cell) for row in body for cell in row)
    heads = {row[0] for row in body}
    if integers and not layout.names and len(widths) > 2 and len(heads) == len(body):
        raise text.error(
            layout.first_line,
            f"rows have {min(widths)} to {max(widths)} cells; pass --format adjlist if each lists a node and "
            "its neighbours, or --format edges to use the first two cells",
        )


def _direction(text: Text, layout: Layout) -> bool | None:
    for line in layout.preamble:
        if kind := _KONECT_KIND.match(line):
            return kind[1] == "asym"
        if said := _DIRECTION.match(line):
            return not said[1]
    for column, name in enumerate(layout.names):  # Gephi
        kinds = {row[column].lower() for row in layout.sample if column < len(row)}
        if plain(name) == "type" and kinds in ({"directed"}, {"undirected"}):
            return kinds == {"directed"}
    return None


def _apply_imm_attributes(text: Text, listing: Listing) -> None:
    counts = {key: int(value) for key, value in re.findall(rb"([nm])\s*=\s*(\d{1,30})", text.attributes)}
    if b"n" not in counts:
        return
    ids = Ids.of(listing)
    if (nodes := ids and ids.range_of(counts[b"n"], base=0)) is None:
        raise text.error(
            None, f"attribute.txt has n={counts[b'n']}, but not all ids are from 0 to n-1; correct it"
        )
    check_rows(text, None, counts.get(b"m", len(listing.pairs)), len(listing.pairs))
    listing.declare(text, None, nodes)
    listing.directed = True


def _apply_konect(text: Text, listing: Listing, layout: Layout, kind: str) -> None:
    ids = Ids.of(listing)
    if ids and kind == "bip" and not listing.names:
        left, right = (np.unique(side, return_inverse=True) for side in listing.pairs.T)
        names = [f"L{id_}" for id_ in left[0].tolist()] + [f"R{id_}" for id_ in right[0].tolist()]
        listing.pairs[:] = ~np.column_stack([left[1], right[1] + len(left[0])])
        listing.names = names
        del listing.integers
        text.notes.append("both sides of this bipartite graph count from 1, so they are named L1.. and R1..")
    elif ids and (counts := _KONECT_COUNTS.fullmatch("".join(layout.preamble[1:2]))):
        if nodes := ids.range_of(int(counts[1]), base=1):
            listing.declare(text, 2, nodes)


def _tell_odd_labels(text: Text, listing: Listing) -> None:
    """A few words among integer labels are more likely a footer or a slip than nodes."""
    if len(listing.integers) >= max(MIN_EVIDENCE, 5 * len(listing.names)):
        odd = [name for name in listing.names if not is_integer(name)]
        if odd:
            text.notes.append(f"{len(odd)} label(s), such as {odd[0][:40]!r}, are not integers like the rest")
