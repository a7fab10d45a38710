"""Collecting the nodes and edges of formats that declare them one by one: GML, GraphML, GEXF and Pajek."""

from array import array

import numpy as np

from imbench.graph.readers.listing import Listing
from imbench.graph.readers.numbers import parse_value
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.text import Text

MAX_DEPTH = 100  # of nested lists or elements
VALUE_NAMES = ("probability", "prob", "p", "weight", "value")


class Document:
    """Edges name their ends by id. A node may also have a name, which can stand in for its id."""

    def __init__(self, text: Text, options: ReadOptions, with_values: bool) -> None:
        self.text, self._options, self._with_values = text, options, with_values
        self.directed: bool | None = None  # of edges that do not say
        self.names: dict[str, str | None] = {}  # by id, for each declared node
        self._numbers: dict[str, int] = {}
        self._first_use: dict[str, int] = {}
        self._ends, self._values, self._lines = array("i"), array("d"), array("q")
        self._arrows = array("b")  # per edge: 1 directed, 0 undirected, -1 as the graph

    @property
    def edges(self) -> int:
        return len(self._arrows)

    def add_node(self, line: int, id_: str | None, name: str | None = None) -> None:
        if not id_:
            raise self.text.error(line, "a node has no id; give it one")
        if id_ in self.names:
            raise self.text.error(line, f"the id {id_!r} is used by two nodes; change one")
        self.names[id_] = name
        self._numbers.setdefault(id_, len(self._numbers))

    def add_edge(
        self,
        line: int,
        source: str | None,
        target: str | None,
        data: dict[str, str],
        directed: bool | None = None,
    ) -> None:
        """``data`` holds the edge's attributes, by their names in lower case."""
        if not (source and target):
            raise self.text.error(line, "an edge lacks its source or its target; complete or remove it")
        for end in (source, target):
            if end not in self._numbers:
                self._numbers[end], self._first_use[end] = len(self._numbers), line
            self._ends.append(self._numbers[end])
        self._arrows.append(-1 if directed is None else directed)
        if self._with_values:
            keys = VALUE_NAMES if self._options.value is None else [str(self._options.value).lower()]
            self._values.append(
                parse_value(self.text, next((data[k] for k in keys if k in data), None), line)
            )
            self._lines.append(line)

    def listing(self, prefer_names: bool) -> Listing:
        for id_, line in self._first_use.items():
            if self.names and id_ not in self.names:
                raise self.text.error(
                    line, f"an edge ends at {id_!r}, which is no node's id; declare that node"
                )
        pairs = ~np.array(self._ends, np.int32).reshape(-1, 2)
        values, lines = np.array(self._values, np.float64), np.array(self._lines, np.int64)
        arrows = np.array(self._arrows, np.int8)
        if self.directed is not None:
            arrows[arrows < 0] = self.directed
        directed = True if (arrows == 1).any() else False if (arrows == 0).any() else self.directed
        if directed and (both := arrows == 0).any():
            self.text.notes.append("has both arcs and edges; each edge is read as two arcs")
            pairs = np.concatenate([pairs, pairs[both, ::-1]])
            if self._with_values:
                values, lines = np.concatenate([values, values[both]]), np.concatenate([lines, lines[both]])
        return Listing(pairs, self._labels(prefer_names), values, lines, directed)

    def _labels(self, prefer_names: bool) -> list[str]:
        ids, wanted = list(self._numbers), self._options.labels
        if wanted == "id" or not (wanted or prefer_names):
            return ids
        names = [self.names.get(id_) or id_ for id_ in ids]
        if len(set(names)) < len(names):
            if wanted:
                raise self.text.error(
                    None, "two nodes have the same name, so only --labels id tells them apart"
                )
            self.text.notes.append("nodes go by their ids, because their names repeat")
            return ids
        if names != ids and not wanted:
            self.text.notes.append("nodes go by their names (--labels id uses their ids)")
        return names
