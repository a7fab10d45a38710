"""Numbers as people write them: 0.5, 0,5, 1 500, 50% or NetworkX's {'weight': 0.5}."""

import re
from collections.abc import Iterable

from imbench.graph.readers.text import Text

_ATTRIBUTE = re.compile(r"""\{.*?["'](?:weight|probability|prob|p|value)["']: *(?:np\.\w+\()?([^,})]+)""")
_SPACERS = re.compile(r"(?<=\d)[ \xa0\u202f'](?=\d{3}\b)")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}").fullmatch
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?").fullmatch


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark of a column, if the cells that can be read only one way agree on it.

    >>> decimal_mark(["1.500", "0,25"]), decimal_mark(["1,500", "7"])
    (',', None)
    """
    clear = (re.fullmatch(r"[+-]?\d*([.,])\d+(\D.*)?", cell) for cell in cells if not _GROUPED(cell))
    marks = {found[1] for found in clear if found}
    return marks.pop() if len(marks) == 1 else None


def parse_value(text: Text, cell: str | None, line: int, mark: str | None = None) -> float:
    """``mark`` is the column's decimal mark, if that is known."""
    if not cell:
        raise text.error(
            line, "the edge has no value; name its column with --value, or use the probability 'wc'"
        )
    number = attribute[1] if (attribute := _ATTRIBUTE.match(cell)) else cell.strip()
    scale = 100 if number.endswith("%") else 1
    number = _SPACERS.sub("", number.removesuffix("%").strip())
    if _EITHER_WAY(number):
        if mark is None and "," in number:
            raise text.error(line, f"the comma in {cell!r} may mark decimals or thousands; write it without")
        number = number.replace("." if mark == "," else ",", "")
    elif grouped := _GROUPED(number):
        number = number.replace(grouped[1], "")
    try:
        return float(number.replace(",", ".")) / scale
    except ValueError:
        raise text.error(line, f"the value {cell[:60]!r} is not a number; --value picks the column") from None
