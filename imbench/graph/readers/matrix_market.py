"""Matrix Market coordinate files (Boisvert, Pozo and Remington, NIST IR 5935). Entry (i, j) is i -> j."""

from imbench.graph.labels import is_plain_integer
from imbench.graph.readers.cells import is_count
from imbench.graph.readers.counts import Ids, check_rows
from imbench.graph.readers.layout import MAX_PREAMBLE, Layout
from imbench.graph.readers.listing import Listing, check_declared
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.rows import Rows
from imbench.graph.readers.text import Text


def read_matrix_market(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    banner, line, (nodes, columns, entries) = _read_head(text)
    if nodes != columns:
        raise text.error(
            line, f"the matrix is {nodes} by {columns}, but an adjacency matrix is square; write an edge list"
        )
    check_declared(text, line, nodes, entries)
    listing = Rows(text, Layout(), with_values).scan(text.chunks(skip=line), line + 1)
    ids = Ids.of(listing)
    declared = ids.range_of(nodes) if ids else None
    if declared is None and (nodes or len(listing.pairs)):
        odd = next((name for name in listing.names if not is_plain_integer(name)), None)
        found = (
            f"entries run from {ids.lowest} to {ids.highest}" if ids else f"an entry has the index {odd!r}"
        )
        raise text.error(line, f"the size is {nodes}, but {found}; correct one of them")
    check_rows(text, line, entries, len(listing.pairs))
    listing.declare(text, line, declared or range(0))
    if banner:
        listing.directed = not {"symmetric", "skew-symmetric", "hermitian"} & set(banner)
    return listing


def _read_head(text: Text) -> tuple[list[str], int, list[int]]:
    """The words of the banner, and the number and the counts of the size line."""
    banner: list[str] = []
    for number, line in text.peek():
        words = line.lower().split()
        if not banner and "matrixmarket" in "".join(words[:2]):
            banner = words
            if "array" in words:
                raise text.error(number, "this is a dense matrix; write it in the coordinate format")
        elif (words and words[0][0] not in "%#") or number > MAX_PREAMBLE:
            if len(words) != 3 or not all(map(is_count, words)):
                raise text.error(number, f"expected the size line 'rows columns entries', not {line[:60]!r}")
            return banner, number, [int(word) for word in words]
    raise text.error(None, "the size line 'rows columns entries' is missing; is the file cut short?")
