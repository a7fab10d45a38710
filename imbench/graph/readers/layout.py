"""How an edge table is laid out, judged from its first lines: delimiter, titles, header and columns."""

import re
from dataclasses import dataclass, field
from itertools import islice

from imbench.graph.labels import is_integer
from imbench.graph.readers import columns
from imbench.graph.readers.cells import guess_delimiter, is_number, split, starts_with_integers, usual_width
from imbench.graph.readers.options import DELIMITERS, ReadOptions
from imbench.graph.readers.text import MAX_ROW, Text

SAMPLE = 64  # lines that are not comments
MAX_PREAMBLE = 100_000  # lines above the first edge
MAX_TITLES = 20

_TAG = re.compile(r"\s*[#%][^\s#%]")


@dataclass
class Layout:
    first_line: int = 1
    delimiter: str = ""  # "" for runs of blanks
    source: int = 0
    target: int = 1
    value: int | None = 2
    max_width: int | None = None  # more cells than this mean that a label holds the delimiter
    comments: str = "#%"
    tags: bool = False  # whether a comment mark with text right after it is a label, like #python
    header: str = ""  # the line of column names, which is skipped wherever it comes again
    names: list[str] = field(default_factory=list)
    sample: list[list[str]] = field(default_factory=list)  # the first rows, from first_line on
    preamble: list[str] = field(default_factory=list)  # the comments above them

    @property
    def has_decimal_commas(self) -> bool:
        """Whether 1,234 is surely a decimal: the file has semicolons, or values such as 0,5."""
        cells = (cell for row in self.sample for cell in row[2:])
        return self.delimiter == ";" or any(re.fullmatch(r"0,\d+|\d+,(\d\d?|\d{4,})", cell) for cell in cells)


def find_layout(text: Text, options: ReadOptions) -> Layout:
    layout = Layout(comments="#%" if options.comments is None else options.comments)
    lines, declared = _first_lines(text, options, layout)
    plain = [line for _, line in lines if not _is_comment(line, layout)] or [line for _, line in lines]
    given = declared if options.separator is None else options.separator
    layout.delimiter = guess_delimiter(plain) if given is None else given
    rows = [(number, cells) for number, line in lines if (cells := split(line, layout.delimiter))]
    rows = _without_comments(text, rows, dict(lines), options, layout)
    if not rows:
        layout.first_line = lines[-1][0] + 1 if lines else (options.skip or 0) + 2
        layout.first_line -= not lines and declared is None
        return layout
    if given is None and layout.delimiter not in ("", "\t", ","):
        word = next(word for word, mark in DELIMITERS.items() if mark == layout.delimiter)
        text.notes.append(f"columns are split at each {word} (--delimiter changes that)")

    titles, has_header = _find_start([cells for _, cells in rows], options)
    if titles:
        shown = dict(lines)[rows[0][0]].strip()[:40]
        text.notes.append(f"skipped {titles} title line(s), from {shown!r} (--skip sets how many lines)")
    layout.first_line = rows[titles][0] + has_header
    layout.sample = [cells for _, cells in rows[titles + has_header :]]
    if has_header:
        layout.header, layout.names = dict(lines)[rows[titles][0]], rows[titles][1]
    elif options.header is not False:
        layout.names = _names_in_comment(layout)
    _choose_columns(text, options, layout)
    return layout


def _is_comment(line: str, layout: Layout) -> bool:
    return line.lstrip().startswith(tuple(layout.comments))


def _first_lines(
    text: Text, options: ReadOptions, layout: Layout
) -> tuple[list[tuple[int, str]], str | None]:
    """The lines that may be rows, and the delimiter that Excel's ``sep=`` line declares."""
    lines: list[tuple[int, str]] = []
    declared, rows = None, 0
    for number, line in islice(text.peek(), options.skip or 0, None):
        if len(line) > MAX_ROW:
            raise text.error(number, f"the line is over {MAX_ROW >> 20} MiB long; is this an edge list?")
        if number > MAX_PREAMBLE + (options.skip or 0):
            if rows:
                break
            raise text.error(number, f"no edge in the first {MAX_PREAMBLE:,} lines; pass them with --skip")
        if not lines and (separator := re.fullmatch(r'"?sep=([\t!#-~])"?[ ,;]*', line, re.IGNORECASE)):
            declared = separator[1]
        elif _is_comment(line, layout):
            if not rows:
                layout.preamble.append(line)
            if options.comments is None and _TAG.match(line) and len(lines) < 4 * SAMPLE:
                lines.append((number, line))
        elif line.strip(' \t,;|"'):
            lines.append((number, line))
            if (rows := rows + 1) == SAMPLE:
                break
    return lines, declared


def _without_comments(
    text: Text, rows: list[tuple[int, list[str]]], lines: dict[int, str], options: ReadOptions, layout: Layout
) -> list[tuple[int, list[str]]]:
    """Among integer labels ``#1 2`` is a comment, but among names ``#python #rust`` is an edge."""
    plain = [row for row in rows if not _is_comment(lines[row[0]], layout)]
    if options.comments is not None or (plain and is_number(plain[-1][1][0])) or not rows:
        return plain
    width = usual_width([cells for _, cells in plain or rows])
    marked = [row for row in rows if _is_comment(lines[row[0]], layout)]
    tagged = [row for row in marked if len(row[1]) == width > 1 and not columns.named_ends(row[1])]
    if tagged:
        text.notes.append(f"{tagged[0][1][0]!r} is read as a label (--comments '#%' makes it a comment)")
    kept = sorted(plain + tagged)
    layout.tags = not kept or all(row in tagged or row[0] < kept[0][0] for row in marked)
    return kept


def _find_start(rows: list[list[str]], options: ReadOptions) -> tuple[int, bool]:
    """The number of title rows, and whether the next row names the columns."""
    most = 0 if options.skip is not None else min(MAX_TITLES, len(rows) - 1)
    wanted = [name for name in (options.source, options.target) if name and not is_integer(str(name))]
    width = usual_width(rows)
    if options.header is not False:
        for index, row in enumerate(rows[: most + 1]):
            if wanted and {columns.plain(str(name)) for name in wanted} <= set(map(columns.plain, row)):
                return index, True
            is_sentence = len(row) > width and any(map(columns.named_ends, rows[index + 1 : most + 1]))
            if not wanted and columns.named_ends(row) and not is_sentence and _fits(row, rows[index + 1 :]):
                return index, True
            if starts_with_integers(row):
                break
    titles = 0
    while titles < most and _is_title(rows[titles], rows[titles + 1 :], width, options):
        titles += 1
    if options.header is None:
        return titles, bool(wanted) or columns.is_header(rows[titles], rows[titles + 1 :])
    return titles, options.header and not (starts_with_integers(rows[titles]) and _may_count(rows[titles:]))


def _fits(names: list[str], body: list[list[str]]) -> bool:
    """Whether the columns named source and target exist below, as they do not for "links from A to B"."""
    return not body or max(columns.named_ends(names) or ()) < max(map(len, body))


def _may_count(rows: list[list[str]]) -> bool:
    """Whether a first row that is known to be a header holds counts, and not names such as 0, 1."""
    return int(rows[0][0][:19]) > 1


def _is_title(row: list[str], below: list[list[str]], width: int, options: ReadOptions) -> bool:
    if sum(map(bool, row)) < 2:
        return True
    if starts_with_integers(row):
        return False
    if starts_with_integers(below[-1]):
        # Of several rows of words above the numbers, only the last can be a header.
        words_follow = not any(map(is_number, below[0][:2])) and not is_number(row[0])
        only_numbers = all(map(starts_with_integers, below[MAX_TITLES:] or below[-2:]))
        if only_numbers and options.header is not False and words_follow and row[0] not in below[0]:
            return True
        return len(row) > width and all(map(starts_with_integers, below)) and len(row) > 3
    is_sentence = len(row) > width and not any(cell in cells for cells in below for cell in row[:2])
    return (
        is_sentence and len(below) > 2 and len(row) > 3 and not is_number(row[2]) and len(below[-1]) == width
    )


def _names_in_comment(layout: Layout) -> list[str]:
    """SNAP and NumPy put the header behind a comment mark."""
    names = (
        split(layout.preamble[-1].lstrip(layout.comments + " "), layout.delimiter) if layout.preamble else []
    )
    return names if columns.named_ends(names) and len(names) == usual_width(layout.sample) else []


def _choose_columns(text: Text, options: ReadOptions, layout: Layout) -> None:
    body = layout.sample
    if layout.header and len(body) > 1 and _has_row_names(layout):
        layout.names.insert(0, "")
    names = layout.names
    source, target = columns.default_ends(names, body)
    if options.source is not None:
        given = columns.find_column(text, options.source, names)
        source, target = given, source if given == target else target
    if options.target is not None:
        given = columns.find_column(text, options.target, names)
        source, target = target if given == source and options.source is None else source, given
    layout.source, layout.target = source, target
    if options.value is None:
        layout.value = columns.default_value(names, (source, target), body)
    else:
        layout.value = columns.find_column(text, options.value, names)
    if len({source, target, layout.value}) < 3:
        raise text.error(None, "the source, target and value must be three different columns")
    if layout.header and options.source is None and options.target is None:
        ends = " -> ".join(
            repr(names[end]) if end < len(names) else f"column {end + 1}" for end in (source, target)
        )
        text.notes.append(
            f"line {layout.first_line - 1} is a header; edges go {ends} "
            "(--source, --target and --no-header change that)"
        )
    if not body:
        return
    numeric = all(
        is_number(cell) for row in body for cell in (row[source : source + 1] + row[target : target + 1])
    )
    if not numeric and options.source is None:
        layout.max_width = max(len(names), usual_width(body), _numeric_width(body))
    if not numeric and not layout.header and options.header is None:
        text.notes.append(f"found no header, so line {layout.first_line} is an edge (--header if it is not)")


def _has_row_names(layout: Layout) -> bool:
    """R writes a row number that has no name in the header."""
    serials = [row[0] for row in layout.sample if len(row) == len(layout.names) + 1]
    return layout.header.startswith('"') and serials == [str(n + 1) for n in range(len(layout.sample))]


def _numeric_width(body: list[list[str]]) -> int:
    """The widest row that only adds numbers to its two labels."""
    return max((len(row) for row in body if all(is_number(cell) for cell in row[2:])), default=2)
