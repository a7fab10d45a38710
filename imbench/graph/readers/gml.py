"""GML: nested lists of keys and values.

NetworkX's parser is not used: it refuses repeated edges (Polblogs has them) and text that is not ASCII, and
it does not keep the line of an edge.
"""

import re
from collections.abc import Iterator
from html import unescape

from imbench.graph.readers.document import MAX_DEPTH, Document
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.text import Text

_ITEM = re.compile(
    r"""(?:\s|\#.*)*+(?:
        (?P<close>\])
      | (?P<key>[^\s\[\]"]++) (?:\s|\#.*)*+ (?: (?P<open>\[) | "(?P<string>[^"]*)" | (?P<word>[^\s\[\]"]+) )
      | (?P<stray>.+)
      | \Z
    )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&#?\w{1,10};")


def read_gml(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    document, graphs = Document(text, options, with_values), 0
    for path, line, data in _lists(text):
        if path == ["graph", "node"]:
            document.add_node(line, data.get("id"), data.get("label") or data.get("name"))
        elif path == ["graph", "edge"]:
            document.add_edge(line, data.get("source"), data.get("target"), data)
        elif path == ["graph"]:
            document.directed = data.get("directed", "0").lower() not in ("0", "false")
            if (graphs := graphs + 1) > 1:
                raise text.error(line, "a second graph starts here; keep one per file")
    return document.listing(prefer_names=True)


def _lists(text: Text) -> Iterator[tuple[list[str], int, dict[str, str]]]:
    """Each list as it closes: the keys that lead to it, its first line and its plain values."""
    content, line, counted = text.whole(), 1, 0
    path: list[str] = []
    stack: list[tuple[int, dict[str, str]]] = [(1, {})]
    for item in _ITEM.finditer(content):
        kind = item.lastgroup
        if kind == "word":
            stack[-1][1][item["key"].lower()] = item[kind]
        elif kind == "string":
            stack[-1][1][item["key"].lower()] = _ENTITY.sub(lambda entity: unescape(entity[0]), item[kind])
        elif kind == "close" and path:
            yield path, *stack.pop()
            path.pop()
        elif kind:
            line += content.count("\n", counted, item.start(kind))
            counted = item.start(kind)
            if kind != "open":
                raise text.error(line, f"expected a GML key and its value, but found {item[kind][:40]!r}")
            if len(path) == MAX_DEPTH:
                raise text.error(line, f"lists are nested more than {MAX_DEPTH} deep")
            path.append(item["key"].lower())
            stack.append((line, {}))
    if path:
        raise text.error(stack[-1][0], f"'{path[-1]} [' is never closed; is the file cut short?")
