"""Edge tables: SNAP, KONECT, Network Repository, CSV, ``u v p``, an ``n m`` first line and IMM's files."""

import re
from itertools import chain, islice
from unicodedata import normalize

import numpy as np

from imbench.graph.labels import is_integer
from imbench.graph.readers.cells import is_count, is_number
from imbench.graph.readers.columns import plain
from imbench.graph.readers.counts import MIN_EVIDENCE, Ids, check_rows, take_counts
from imbench.graph.readers.layout import SAMPLE, Layout, find_layout
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.rows import Rows
from imbench.graph.readers.text import Text

MAX_COMPARED = 20_000  # labels; larger files are not typed

_KONECT_KIND = re.compile(r"\s*% *(sym|asym|bip)\b")
_KONECT_COUNTS = re.compile(r"\s*%\s*\d{1,18}\s+(\d{1,18})\s+\1\s*")
_EDGES_IN_COMMENT = re.compile(r"# Nodes: \d+ Edges: (\d{1,18})|% (\d{1,18}) \d+ \d+\s*$")
_DIRECTION = re.compile(r"\W*(un)?directed\b(\s+(multi)?(graph|network)\b|\W*$)", re.IGNORECASE)


def read_table(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    layout = find_layout(text, options)
    if options.format is None and options.source is None:
        _refuse_other_shapes(text, layout)
    rows, first = Rows(text, layout, with_values), layout.first_line
    if _may_start_with_counts(layout, options):
        # Only the whole file can tell whether its first row is an edge, so that row is read last.
        _, line = next(islice(text.peek(), first - 1, None))
        listing = rows.scan(text.chunks(skip=first), first + 1)
        if not take_counts(text, listing, layout, surely=bool(options.header)):
            listing = rows.scan([line.encode() + b"\n"], first)
    else:
        listing = rows.scan(text.chunks(skip=first - 1), first)
    listing.directed = _direction(text, layout)
    if text.attributes:
        _apply_imm_attributes(text, listing)
    elif layout.preamble and (kind := _KONECT_KIND.match(layout.preamble[0])):
        _apply_konect(text, listing, layout, kind[1])
    if listing.names and rows.comments_skipped and options.comments is None:
        text.notes.append(
            f"skipped {rows.comments_skipped} comment line(s) among the edges (--comments '' reads them)"
        )
    _tell_missing_rows(text, listing, layout)
    _tell_odd_labels(text, listing)
    return listing


def _may_start_with_counts(layout: Layout, options: ReadOptions) -> bool:
    if options.header is False or layout.names:
        return False
    row = layout.sample[0]
    if options.header:
        return True
    if layout.preamble and _KONECT_KIND.match(layout.preamble[0]):
        return False
    is_size_line = len(row) == 3 and row[0] == row[1] and len(layout.sample) > 3
    return all(map(is_count, row)) and (len(row) == 2 or is_size_line)


def _refuse_other_shapes(text: Text, layout: Layout) -> None:
    """Adjacency lists and matrices would otherwise pass as edges with extra columns."""
    body = layout.sample
    widths = set(map(len, body))
    if len(widths) == 1 and (_is_matrix(body) or (body[0][0] == "" and _is_matrix(body[1:] or body))):
        raise text.error(
            layout.first_line,
            "this looks like an adjacency matrix; write one edge per row, use Graph.from_scipy, or pass "
            "--format edges",
        )
    each_node_once = len({row[0] for row in body}) == len(body)
    if len(widths) > 2 and each_node_once and not layout.names and all(map(is_integer, chain(*body))):
        raise text.error(
            layout.first_line,
            f"rows have {min(widths)} to {max(widths)} cells; pass --format adjlist if each lists a node and "
            "its neighbours, or --format edges to use the first two cells",
        )


def _is_matrix(body: list[list[str]]) -> bool:
    """Whether the rows are a square of numbers with a zero diagonal, perhaps after a column of names."""
    width = len(body[0])
    for names in (0, 1):
        is_square = width - names == len(body) or width - names > len(body) >= SAMPLE - 1
        if is_square and len(body) > 2 and all(is_number(cell) for row in body for cell in row[names:]):
            diagonal = "".join(row[names + i] for i, row in enumerate(body))
            if set(diagonal) <= set("0.,e+") or {cell for row in body for cell in row[names:]} == {"0", "1"}:
                return True
    return False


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
        listing.declare(text, 2, ids.range_of(int(counts[1]), base=1) or range(0))


def _tell_missing_rows(text: Text, listing: Listing, layout: Layout) -> None:
    """A count in a comment is often left as it was when rows are filtered, so it only earns a note."""
    said = next(filter(None, map(_EDGES_IN_COMMENT.match, layout.preamble)), None)
    if said and (edges := int(said[1] or said[2])) > len(listing.pairs):
        text.notes.append(
            f"a comment counts {edges:,} edges, but {len(listing.pairs):,} follow; is it cut short?"
        )


def _tell_odd_labels(text: Text, listing: Listing) -> None:
    """Labels are never changed, but some look like a footer or a slip of the hand."""
    words = [name for name in listing.names if not is_integer(name)]
    if words and len(listing.integers) >= max(MIN_EVIDENCE, 5 * len(words)):
        text.notes.append(f"{len(words)} label(s), such as {words[0][:40]!r}, are not integers like the rest")
    if not listing.names or len(listing.names) + len(listing.integers) > MAX_COMPARED:
        return
    first_spelling: dict[str, str] = {}
    for name in [*map(str, listing.integers.tolist()), *listing.names]:
        folded = " ".join(normalize("NFKC", name).casefold().split()).removesuffix(".0").rstrip(".")
        if (other := first_spelling.setdefault(folded, name)) != name:
            text.notes.append(f"{other[:40]!a} and {name[:40]!a} look alike, but are different nodes")
            return
