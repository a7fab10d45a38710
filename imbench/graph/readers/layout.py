"""How an edge table is laid out, judged from its first lines: delimiter, titles, header and columns."""

import re
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from imbench.graph.labels import is_integer
from imbench.graph.readers import columns
from imbench.graph.readers.cells import (
    guess_delimiter,
    is_count,
    is_number,
    split,
    starts_with_integers,
    usual_width,
)
from imbench.graph.readers.numbers import decimal_mark
from imbench.graph.readers.options import DELIMITERS, ReadOptions
from imbench.graph.readers.text import MAX_ROW, Text

SAMPLE = 64  # lines that are not comments
MAX_PREAMBLE = 100_000  # lines above the first edge
MAX_TITLES = 20

_TAG = re.compile(r"\s*[#%][^\s#%]")
_EXCEL_SEPARATOR = re.compile(r'"?sep=([\t#-~])"?[ ,;]*', re.IGNORECASE)


@dataclass
class Layout:
    first_line: int = 1
    delimiter: str = ""  # "" for runs of blanks
    source: int = 0
    target: int = 1
    value: int = 2
    decimal_mark: str | None = None
    max_width: int | None = None  # more cells than this mean that a label holds the delimiter
    comments: str = "#%"
    tags: bool = False  # whether a comment mark with text right after it is a label, like #python
    header: str = ""  # the line of column names, which is skipped wherever it comes again
    names: list[str] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)  # the first rows, from first_line on
    preamble: list[str] = field(default_factory=list)  # the comments above them


class _Row(NamedTuple):
    number: int
    line: str
    cells: list[str]
    marked: bool  # it starts like a comment


def find_layout(text: Text, options: ReadOptions) -> Layout:
    layout = Layout(comments="#%" if options.comments is None else options.comments)
    rows = _without_comments(text, _first_rows(text, options, layout), layout)
    if not rows:
        raise text.error(None, "holds no edges; write one 'source target' pair per line")
    titles, has_header = _find_start([row.cells for row in rows], options)
    if not (titles or has_header) and options.skip is options.header is None and _stands_apart(rows):
        titles, has_header = 1, columns.is_header(rows[1].cells, [row.cells for row in rows[2:]])
    if titles:
        shown = rows[0].line.strip()[:40]
        text.notes.append(f"skipped {titles} title line(s), from {shown!r} (--skip sets how many lines)")
    first = rows[titles]
    layout.first_line = first.number + has_header
    layout.sample = [row.cells for row in rows[titles + has_header :]]
    if has_header:
        layout.header, layout.names = first.line, first.cells
        if _has_row_names(layout):
            layout.names.insert(0, "")
    elif options.header is not False and layout.preamble:  # SNAP and NumPy comment their header out
        names = split(layout.preamble[-1].lstrip(layout.comments + " "), layout.delimiter)
        if columns.named_ends(names) and len(names) == usual_width(layout.sample):
            layout.names = names
    _choose_columns(text, options, layout)
    if layout.sample and options.source is None and options.target is None:
        _guard_columns(text, options, layout)
    return layout


def _first_rows(text: Text, options: ReadOptions, layout: Layout) -> list[_Row]:
    """The lines that may be rows. This also settles the delimiter and collects the preamble."""
    rows: list[_Row] = []
    plain: list[str] = []
    delimiter, skip = options.separator, options.skip or 0
    for number, line in islice(text.peek(), skip, skip + MAX_PREAMBLE + SAMPLE):
        if len(line) > MAX_ROW:
            raise text.error(number, f"the line is over {MAX_ROW >> 20} MiB long; is this an edge list?")
        if number - skip > MAX_PREAMBLE and not plain:
            raise text.error(number, f"no edge in the first {MAX_PREAMBLE:,} lines; pass them with --skip")
        if not rows and (declared := _EXCEL_SEPARATOR.fullmatch(line)):
            delimiter = declared[1] if delimiter is None else delimiter
        elif line.lstrip(" \t").startswith(tuple(layout.comments)):
            if not plain:
                layout.preamble.append(line)
            if options.comments is None and _TAG.match(line) and len(rows) < 4 * SAMPLE:
                rows.append(_Row(number, line, [], True))
        elif line.strip(' \t,;|"'):
            rows.append(_Row(number, line, [], False))
            plain.append(line)
            if len(plain) == SAMPLE:
                break
    if delimiter is None:
        delimiter = guess_delimiter(plain or [row.line for row in rows])
        if delimiter in (";", "|"):
            word = next(word for word, mark in DELIMITERS.items() if mark == delimiter)
            text.notes.append(f"columns are split at each {word} (--delimiter changes that)")
    layout.delimiter = delimiter
    return [row._replace(cells=cells) for row in rows if (cells := split(row.line, delimiter))]


def _without_comments(text: Text, rows: list[_Row], layout: Layout) -> list[_Row]:
    """Among integer labels ``#1 2`` is a comment, but among names ``#python #rust`` is an edge."""
    plain = [row for row in rows if not row.marked]
    has_tags = any(cell.startswith(("#", "%")) for row in rows for cell in row.cells[1:2])
    if not (has_tags or (layout.delimiter and plain and not is_number(plain[-1].cells[0]))):
        return plain
    width = usual_width([row.cells for row in plain or rows])

    def is_row(row: _Row) -> bool:
        is_header = row is rows[0] and columns.is_header(row.cells, [other.cells for other in rows[1:]])
        fits = len(row.cells) == width > 1 and not is_header and not columns.named_ends(row.cells)
        return fits or not row.marked

    kept = list(filter(is_row, rows))
    layout.tags = bool(kept) and kept == rows[-len(kept) :]
    if layout.tags and (tag := next((row.cells[0] for row in kept if row.marked), None)):
        text.notes.append(f"{tag[:40]!r} is read as a label (--comments '#%' makes its line a comment)")
    return kept if layout.tags else plain


def _find_start(rows: list[list[str]], options: ReadOptions) -> tuple[int, bool]:
    """The number of title rows, and whether the next row names the columns."""
    most = 0 if options.skip is not None else min(MAX_TITLES, len(rows) - 1)
    wanted = {str(name) for name in (options.source, options.target) if name and not is_integer(str(name))}
    if options.header is not False and (index := _named_header(rows, most, wanted)) is not None:
        return index, True
    titles = next((i for i in range(most) if not _is_title(rows[i], rows[i + 1 :], options)), most)
    if options.header is None:
        return titles, bool(wanted) or columns.is_header(rows[titles], rows[titles + 1 :])
    # A header of digits alone is left among the rows, to be taken for counts.
    return titles, options.header and not all(map(is_count, rows[titles]))


def _named_header(rows: list[list[str]], most: int, wanted: set[str]) -> int | None:
    """The row that names the source and target. A title may say "from A to B" too, so the last one wins."""
    header = None
    for index, row in enumerate(rows[: most + 1]):
        if starts_with_integers(row) or (header is not None and row == rows[header]):
            break
        if wanted:
            if set(map(columns.plain, wanted)) <= set(map(columns.plain, row)):
                return index
        elif ends := columns.named_ends(row):
            below = [cells for cells in rows[index + 1 :] if cells != row]
            # In a graph of words, "from to" is an edge: its cells, or those above it, come again.
            above = [cells for cells in rows[:index] if len(cells) == len(row)]
            labels = {cells[end] for cells in below for end in ends if end < len(cells)}
            earlier = {cells[end] for cells in above for end in ends}
            are_labels = earlier & labels or {row[end] for end in ends} & (earlier | labels)
            if not are_labels and (not below or max(ends) < max(map(len, below))):
                header = index
    return header


def _is_title(row: list[str], below: list[list[str]], options: ReadOptions) -> bool:
    if sum(map(bool, row)) < 2:
        return True
    if starts_with_integers(row) or any(row[0] in cells for cells in below):
        return False
    width = usual_width(below)
    if all(map(starts_with_integers, below[len(below) // 2 :])):
        # Of several rows of words above the numbers, only the last can be a header.
        above_words = not any(map(is_number, below[0][:2])) and options.header is not False
        is_dated = len(below) > 2 and is_number(row[1]) and not any(row[1] in cells for cells in below)
        return not is_number(row[0]) and (above_words or is_dated or len(row) > width)
    return len(row) > max(width, 3) and not is_number(row[2]) and len(below) > 2


def _stands_apart(rows: list[_Row]) -> bool:
    """Whether the first row has words that never come again, and the only gap is right below it."""
    first, *below = rows
    if (
        len(below) < 2
        or is_number(first.cells[0])
        or {*first.cells} & {c for row in below for c in row.cells}
    ):
        return False
    return below[0].number > first.number + 1 and below[-1].number - below[0].number == len(below) - 1


def _has_row_names(layout: Layout) -> bool:
    """R writes a row number that has no name in the header."""
    serials = [row[0] for row in layout.sample if len(row) == len(layout.names) + 1]
    expected = [str(number + 1) for number in range(len(layout.sample))]
    return layout.header.startswith('"') and len(serials) > 1 and serials == expected


def _choose_columns(text: Text, options: ReadOptions, layout: Layout) -> None:
    names, (source, target) = layout.names, columns.default_ends(layout.names, layout.sample)
    # An end that is moved onto the other one swaps places with it.
    if options.source is not None:
        given = columns.find_column(text, options.source, names)
        source, target = given, source if given == target else target
    if options.target is not None:
        given = columns.find_column(text, options.target, names)
        source, target = target if given == source and options.source is None else source, given
    if options.value is None:
        value = columns.default_value(names, (source, target), layout.sample)
    else:
        value = columns.find_column(text, options.value, names)
    if len({source, target, value}) < 3:
        raise text.error(None, "the source, target and value must be three different columns")
    layout.source, layout.target, layout.value = source, target, value
    layout.decimal_mark = decimal_mark(row[value] for row in layout.sample if value < len(row))


def _guard_columns(text: Text, options: ReadOptions, layout: Layout) -> None:
    """Tell which columns were chosen, and limit the cells in a row where a surplus would be misread."""
    names, body, ends = layout.names, layout.sample, (layout.source, layout.target)
    numeric = all(is_number(row[end]) for row in body for end in ends if end < len(row))
    if layout.header and layout.delimiter == "," and len(names) > 2:
        layout.max_width = max(len(names), layout.header.count(",") + 1)
    elif not numeric:
        only_numbers_follow = (len(row) for row in body if all(map(is_number, row[2:])))
        usual = len(names) if layout.header and layout.delimiter else max(len(names), usual_width(body))
        layout.max_width = max(usual, 2, *only_numbers_follow)
    route = " -> ".join(repr(names[end]) if end < len(names) else f"column {end + 1}" for end in ends)
    if layout.header:
        text.notes.append(
            f"line {layout.first_line - 1} is a header; edges go {route} "
            "(--source, --target and --no-header change that)"
        )
    elif not numeric and options.header is None:
        first = " -> ".join(repr(body[0][end][:40]) for end in ends if end < len(body[0]))
        text.notes.append(f"found no header, so the first edge is {first} (--header if it is not)")
