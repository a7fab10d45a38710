"""GraphML, and Gephi's GEXF, streamed through expat. Entity declarations are refused."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from imbench.graph.readers.document import MAX_DEPTH, Document
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.text import Text

_ARROWS = {"true": True, "directed": True, "false": False, "undirected": False, "mutual": False}
_SERIAL_ID = re.compile(r"n\d+(::n\d+)*")  # what igraph and yEd make up


def read_xml(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    document = Document(text, options, with_values)
    _Parser(document).parse()
    return document.listing(prefer_names=all(map(_SERIAL_ID.fullmatch, document.names)))


@dataclass
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    data: dict[str, str] = field(default_factory=dict)
    text: list[str] = field(default_factory=list)


class _Parser:
    def __init__(self, document: Document) -> None:
        self._document, self._text = document, document.text
        self._open: list[_Element] = []
        self._keys: dict[tuple[str, str], str] = {}  # by (node or edge, id): an attribute's name
        self._defaults: dict[str, str] = {}  # of edge attributes
        self._graphs = 0
        self._expat = expat.ParserCreate("utf-8")
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = lambda data: self._open[-1].text.append(data)
        self._expat.EntityDeclHandler = self._refuse_entity

    def parse(self) -> None:
        try:
            for index, chunk in enumerate(self._text.chunks()):
                # XML allows nothing before its declaration, not even the blank line that pasting leaves.
                self._expat.Parse(chunk if index else re.sub(rb"\A(\s+)<\?xml[^>]*>", rb"\1", chunk), False)
            self._expat.Parse(b"", True)
        except expat.ExpatError as error:
            problem = expat.ErrorString(error.code)
            raise self._text.error(error.lineno, f"broken XML ({problem}); export the graph again") from None

    def _refuse_entity(self, *_: object) -> None:
        raise self._text.error(
            self._expat.CurrentLineNumber, "XML entities are not read; write out their text"
        )

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, line = name.rpartition(":")[2], self._expat.CurrentLineNumber
        if not self._open and tag not in ("graphml", "gexf"):
            raise self._text.error(
                line, f"this is <{tag}>, not GraphML or GEXF; is it a web page saved in error?"
            )
        if len(self._open) == MAX_DEPTH:
            raise self._text.error(line, f"elements are nested more than {MAX_DEPTH} deep")
        if tag == "hyperedge":
            raise self._text.error(line, "hyperedges are not read; write them as edges")
        if tag == "graph" and len(self._open) == 1:
            self._graphs += 1
            if self._graphs > 1:
                raise self._text.error(line, "a second graph starts here; keep one per file")
            gexf_default = "undirected" if self._open[0].tag == "gexf" else ""
            default = attributes.get("edgedefault") or attributes.get("defaultedgetype", gexf_default)
            self._document.directed = _ARROWS.get(default)
        self._open.append(_Element(tag, line, attributes))

    def _end(self, _: str) -> None:
        element = self._open.pop()
        tag, get = element.tag, element.attributes.get
        owner = next((outer for outer in reversed(self._open) if outer.tag in ("node", "edge")), None)
        if tag == "node":
            name = element.data.get("name") or element.data.get("label") or get("label")
            self._document.add_node(element.line, get("id"), name)
        elif tag == "edge":
            data = self._defaults | ({"weight": get("weight", "")} if get("weight") else {}) | element.data
            arrow = _ARROWS.get(get("directed") or get("type", ""))
            self._document.add_edge(element.line, get("source"), get("target"), data, arrow)
        elif tag in ("key", "attribute"):
            self._declare(element)
        elif tag == "default":
            self._open[-1].data["default"] = "".join(element.text)
        elif owner and tag == "NodeLabel":  # yEd
            owner.data.setdefault("label", "".join(element.text).strip())
        elif owner and tag in ("data", "attvalue"):
            key = get("key") or get("for", "")
            owner.data[self._keys.get((owner.tag, key), key)] = get("value", "".join(element.text))

    def _declare(self, key: _Element) -> None:
        get = key.attributes.get
        name = (get("attr.name") or get("title") or get("id", "")).lower()
        scope = get("for") or self._open[-1].attributes.get("class", "all")
        for kind in ("node", "edge") if scope == "all" else (scope,):
            self._keys[kind, get("id", "")] = name
            if kind == "edge" and "default" in key.data:
                self._defaults[name] = key.data["default"]
