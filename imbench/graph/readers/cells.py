"""Splitting the first lines of a table, as the compiled scanner does, and guessing their delimiter."""

import re
from collections import Counter
from functools import cache

from imbench.graph.labels import is_integer

is_number = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)? ?%?").fullmatch
_is_decimal_comma = re.compile(r"[+-]?\d+,\d+([eE][+-]?\d+)?").fullmatch


def split(line: str, delimiter: str) -> list[str]:
    """The cells of a line, without the empty ones at its end. The delimiter "" means runs of blanks.

    >>> split(' a ; "b;c" ;;', ";")
    ['a', 'b;c']
    """
    if not delimiter:
        cells = []
        for quoted, bare in re.findall(r'"((?:[^"]|"")*)"(?![^ \t])|([^ \t]+)', line):
            if len(cells) > 1 and bare.startswith("#"):
                break
            cells.append(bare or quoted.replace('""', '"'))
            if len(cells) == 3 and bare.startswith("{"):
                break
    else:
        found = _cell(delimiter).findall(line + delimiter)
        cells = [quoted.replace('""', '"') or bare.strip(" \t") for quoted, bare in found]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def usual_width(rows: list[list[str]]) -> int:
    """The commonest number of cells. Later rows win a tie, since titles come first."""
    return Counter(map(len, reversed(rows))).most_common(1)[0][0]


def starts_with_integers(row: list[str]) -> bool:
    return len(row) > 1 and bool(is_integer(row[0]) and is_integer(row[1]))


def guess_delimiter(lines: list[str]) -> str:
    """The mark that splits the most lines, or "" where blanks do that better."""
    sample = "".join(lines)
    tables = {mark: [split(line, mark) for line in lines] for mark in ("\t", ";", ",", "|") if mark in sample}
    blanks = [split(line, "") for line in lines]

    def coverage(mark: str) -> int:
        return sum(len(row) > 1 for row in tables[mark])

    mark = max(tables, key=coverage, default="")
    if not mark or 2 * coverage(mark) < sum(len(row) > 1 for row in blanks):
        return ""
    marked = tables[mark]
    if sum(map(starts_with_integers, blanks)) > sum(map(starts_with_integers, marked)):
        numbers_follow = all(is_number(cell) or cell[:1] == "{" for row in blanks[1:] for cell in row[:3])
        if numbers_follow or mark != "\t":
            return ""
    if mark == "\t" and (
        marked == blanks if starts_with_integers(marked[-1]) else _mixes_blanks(marked, blanks)
    ):
        return ""
    if mark == "," and all(_commas_are_values(row) for row in blanks):
        return ""
    return mark


def _mixes_blanks(tabbed: list[list[str]], blanks: list[list[str]]) -> bool:
    """Whether tabs and spaces both separate, as in typed columns, rather than spaces being in labels."""
    even = len(set(map(len, blanks))) == 1
    return even and (
        len(set(map(len, tabbed))) > 1 or any("" in row[1:2] for row in tabbed if row[:1] != [""])
    )


def _commas_are_values(row: list[str]) -> bool:
    return len(row) > 1 and all(
        "," not in cell or (column > 1 and _is_decimal_comma(cell)) for column, cell in enumerate(row)
    )


@cache
def _cell(delimiter: str) -> re.Pattern[str]:
    mark, pad = re.escape(delimiter), " " if delimiter == "\t" else " \t"
    return re.compile(rf'(?:[{pad}]*"((?:[^"]|"")*)"[{pad}]*|([^{mark}]*)){mark}')
