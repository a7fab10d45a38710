"""Telling a header from an edge, and finding the columns that it names."""

import re

from imbench.errors import unknown_name
from imbench.graph.labels import is_integer
from imbench.graph.readers.cells import is_number
from imbench.graph.readers.text import Text

_NODE = "(?:node|vertex|user|actor|author|person|protein|gene|account|character|name|id|label|n|v)"
_ENDS = [
    ("source|src", "target|tgt|trg|dst|dest|destination|sink|cible"),
    ("from|sender|origin|start", "to|receiver|recipient|dest|destination|end"),
    ("quelle|von|origen|origem|fuente", "ziel|nach|destino"),
    ("ego", "alter"),
]
_END = re.compile(f"{_NODE}*({'|'.join(map('|'.join, _ENDS))}){_NODE}*")
# Pairs that are only trusted on the first row, since they can also be labels.
_TWINS = re.compile(
    rf"((?:{_NODE}|numeric|col|column|var|x|airport|city|page|member|item)+)[1a] \1[2b]"
    r"|u v|i j|head tail|tail head|parent child|citing cited|row col(umn)?|follower follow(ee|ed|ing)"
    r"|user(id)? friend(id)?|person friend|caller callee|buyer seller"
    r"|manager (report|employee)|employee manager"
)
_VALUE = re.compile(r"(edge)?(probability|prob|p|weights?|w|value|strength|gewicht|poids|peso)")
_MISSING = ("na", "n/a", "nan", "null", "none", "inf", "\\n", "-", "?")
_ARROWS = {"->", "-->", "=>", ">", "--", "-", "→", "pp", "pd"}  # the last two are Cytoscape's
_TIMES = ("time", "timestamp", "date", "datetime", "year")
_SERIAL = re.compile(r"|(edge|row|link)?(id|index|no|nr)|edge|unnamed0")


def plain(name: str) -> str:
    """A column's name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", name.lower())


def named_ends(row: list[str]) -> tuple[int, int] | None:
    """The columns whose names say source and target, in any position."""
    names = [plain(cell)[:30] for cell in row]
    # Of source, source_id and source_name, the shortest is entered last and so wins.
    columns = sorted(range(len(row)), key=lambda column: (len(names[column]), column), reverse=True)
    found = {word[1]: column for column in columns if (word := _END.fullmatch(names[column]))}
    for sides in _ENDS:
        sources, targets = ([found[word] for word in side.split("|") if word in found] for side in sides)
        if sources and targets:
            return sources[0], targets[0]
    return None


def twin_ends(row: list[str]) -> tuple[int, int] | None:
    """Two neighbouring columns with names like node1, node2."""
    names = [plain(cell)[:30] for cell in row]
    pairs = ((i, i + 1) for i in range(len(row) - 1) if _TWINS.fullmatch(f"{names[i]} {names[i + 1]}"))
    return next(pairs, None)


def is_header(row: list[str], body: list[list[str]]) -> bool:
    """Whether a row that does not say source and target still differs from those below as names would."""
    if body and row[:3] == ["", "0", "1"] and body[0][0] == "0":  # pandas' index and default names
        return True
    below = {cell for cells in body for cell in cells}
    if not body or any(is_number(cell) or cell in below or cell.lower() in _MISSING for cell in row if cell):
        return False
    for column, name in enumerate(row):
        cells = [cells[column] for cells in body if column < len(cells)]
        numeric = cells and all(map(is_number, cells))
        if numeric and (name or column == 0):
            return True
    stems = {cell.rstrip("0123456789") for cell in below if cell[-1:].isdigit()}
    twins = twin_ends(row)
    return twins is not None and row[twins[0]].rstrip("0123456789") not in stems


def default_ends(names: list[str], body: list[list[str]]) -> tuple[int, int]:
    """The ends by name; else the first two columns that are not empty, a row number, a time or a weight."""
    if ends := named_ends(names) or twin_ends(names):
        return ends
    used = sorted({column for row in body for column, cell in enumerate(row) if cell})
    if len(used) > 2 and {cell for row in body for cell in row[1:2]} <= _ARROWS:
        return 0, 2
    others = {i for i, name in enumerate(map(plain, names)) if name in _TIMES or _VALUE.fullmatch(name)}
    if len(set(used) - others) > 1:
        used = sorted(set(used) - others)
    if len(used) > 2 and used[0] < len(names) and _SERIAL.fullmatch(plain(names[used[0]])):
        serials = [row[used[0]] for row in body if len(row) > used[0]]
        if len(set(serials)) == len(serials):
            used = used[1:]
    return (used[0], used[1]) if len(used) > 1 else (0, 1)


def default_value(names: list[str], ends: tuple[int, int], body: list[list[str]]) -> int:
    """The column named like a weight; else the first after the ends, preferring one of numbers."""
    for column, name in enumerate(names):
        if column not in ends and _VALUE.fullmatch(plain(name)):
            return column
    after = max(ends) + 1
    for column in range(min(ends), len(names)):
        if column in ends or _SERIAL.fullmatch(plain(names[column])):
            continue
        if all(is_number(row[column]) for row in body if column < len(row)):
            return column
    return after


def find_column(text: Text, wanted: str | int, names: list[str]) -> int:
    """A column given by name or by its number from 1."""
    if isinstance(wanted, str):
        for fold in (str, plain):
            if fold(wanted) and fold(wanted) in (folded := [fold(name) for name in names]):
                return folded.index(fold(wanted))
    if is_integer(str(wanted)) and len(str(wanted)) < 9 and int(wanted) > 0:
        return int(wanted) - 1
    if not names:
        raise text.error(None, f"no header names a column {wanted!r}; give its number from 1, or --header")
    raise text.error(None, str(unknown_name("column", str(wanted), names)))
