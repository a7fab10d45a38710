"""Read YAML into dicts and lists that remember their lines.

Plain scalars follow YAML 1.2 rather than PyYAML's 1.1: ``1e-3`` is a number, while ``10:30``, ``no``, ``007``
and dates are text. A key given twice is refused.
"""

import re
from pathlib import Path
from typing import Any

import yaml

from imbench.errors import InputError
from imbench.graph.readers import read_text

MAX_BYTES = 4 * 2**20
MAX_VALUES = 200_000  # counted with aliases expanded
MAX_DEPTH = 50

WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
INTEGER = re.compile(r"[-+]?(0|[1-9]\d{0,30}(_\d{3}){0,9})", re.ASCII)
REAL = re.compile(r"[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# Text copied from a web page has no-break spaces, which YAML takes for letters.
PASTED_SPACES = re.compile(r"(?:^|(?<=[:,-]))[ \xa0]+|(?<![ \xa0])[ \xa0]+(?=#|$)", re.MULTILINE)
ADVICE = {r"character '\t'": "use spaces, not tabs", "character '`'": "remove the Markdown fence"}


class PlacedDict(dict[str, Any]):
    """``places[key]`` is the file and line of that key."""

    places: dict[str | int, str]


class PlacedList(list[Any]):
    places: dict[str | int, str]


def places_of(container: object) -> dict[str | int, str]:
    return getattr(container, "places", {})


def read_yaml(path: Path) -> Any:
    if path.is_file() and path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is over {MAX_BYTES >> 20} MB, too large for a config; is it a graph?")
    text = PASTED_SPACES.sub(lambda spaces: " " * len(spaces[0]), read_text(path))
    try:
        root = yaml.compose(text, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        start = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        advice = "".join(f"; {words}" for cause, words in ADVICE.items() if cause in str(error.problem))
        raise InputError(f"{path}, line {line}: not valid YAML: {error.problem}{start}{advice}") from None
    except yaml.YAMLError as error:
        raise InputError(f"{path}: not valid YAML: {str(error).splitlines()[0]}") from None
    except RecursionError:
        raise InputError(f"{path}: values are nested over {MAX_DEPTH} deep") from None
    return None if root is None else _Builder(path).build(root, 0)


def scalar(text: str) -> Any:
    """The value of an unquoted word.

    >>> [scalar(text) for text in ("1e-3", "1e4", "10_000", "10:30", "no", "007", "True")]
    [0.001, 10000, 10000, '10:30', 'no', '007', True]
    """
    if INTEGER.fullmatch(text):
        return int(text)
    if REAL.fullmatch(text):
        value = float(text)
        return int(value) if "e" in text.lower() and value.is_integer() and abs(value) < 2**53 else value
    return WORDS.get(text.lower(), text)


class _Builder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.values = 0

    def place(self, node: yaml.Node) -> str:
        return f"{self.path}, line {node.start_mark.line + 1}"

    def build(self, node: yaml.Node, depth: int) -> Any:
        self.values += 1
        if depth > MAX_DEPTH:
            raise InputError(f"{self.place(node)}: values are nested over {MAX_DEPTH} deep")
        if self.values > MAX_VALUES:
            raise InputError(f"{self.place(node)}: a config may hold at most {MAX_VALUES:,} values")
        if not node.tag.startswith("tag:yaml.org,2002:") or "python" in node.tag:
            raise InputError(f"{self.place(node)}: tags such as {node.tag!r} are not supported")
        if isinstance(node, yaml.ScalarNode):
            return node.value if node.style else scalar(node.value)
        if isinstance(node, yaml.SequenceNode):
            items = PlacedList(self.build(item, depth + 1) for item in node.value)
            items.places = dict(enumerate(map(self.place, node.value)))
            return items
        return self.mapping(node, depth)

    def mapping(self, node: yaml.Node, depth: int) -> PlacedDict:
        mapping = PlacedDict()
        mapping.places = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self.place(key)}: a key must be a word")
            if key.value in mapping:
                first = mapping.places[key.value].rpartition(", ")[2]
                raise InputError(f"{self.place(key)}: {key.value!r} was already given on {first}; keep one")
            mapping[key.value], mapping.places[key.value] = self.build(value, depth + 1), self.place(key)
        merged = mapping.pop("<<", [])
        for other in merged if isinstance(merged, list) else [merged]:
            if not isinstance(other, PlacedDict):
                raise InputError(f"{mapping.places['<<']}: '<<' needs a mapping to merge")
            mapping.update(other | mapping)
            mapping.places = other.places | mapping.places
        return mapping
