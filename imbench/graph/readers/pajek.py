"""Pajek networks, and plain adjacency lists, which are Pajek's ``*Arcslist`` without the frame."""

from imbench.graph.readers.cells import is_count, split
from imbench.graph.readers.document import Document
from imbench.graph.readers.listing import Listing, check_declared
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.text import Text

_SECTIONS = ("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


def read_pajek(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    document = Document(text, options, with_values)
    section, nodes, matrix_row = "", None, 0
    for number, line in text.lines():
        cells = split(line, "")
        if not cells or cells[0].startswith(("%", "#")):
            continue
        if cells[0].startswith("*"):
            keyword = cells[0].lower()
            if keyword in ("*partition", "*vector", "*permutation", "*cluster") and nodes is not None:
                break  # a project file goes on with data about the nodes
            section, matrix_row = keyword, 0
            if section == "*vertices":
                nodes = _read_size(text, number, cells, nodes)
            elif section != "*network" and (section not in _SECTIONS or nodes is None):
                raise text.error(
                    number, f"expected *Vertices and then *Arcs or *Edges, not {cells[0][:40]!r}"
                )
        elif nodes is None or section == "*network":
            raise text.error(number, f"expected '*Vertices N', but found {line[:40]!r}")
        elif section == "*vertices":
            document.add_node(number, _vertex(text, number, cells[0], nodes), "".join(cells[1:2]))
        else:
            matrix_row += 1
            source, targets = _row_of(section, cells, matrix_row)
            for target, weight in targets:
                u, v = (_vertex(text, number, end, nodes) for end in (source, target))
                document.add_edge(number, u, v, {"weight": weight}, not section.startswith("*edges"))
    check_declared(text, None, nodes or 0, len(document.names) + document.edges)
    first = 0 if "0" in document.names else 1  # some writers count from 0
    for vertex in map(str, range(first, first + (nodes or 0))):
        if vertex not in document.names:
            document.add_node(0, vertex)
    return document.listing(prefer_names=True)


def read_adjacency_list(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    """Each line holds a node and then its out-neighbours."""
    document, nodes = Document(text, options, with_values), {}
    comments = tuple("#%" if options.comments is None else options.comments)
    for number, line in text.lines():
        if number <= (options.skip or 0) or line.lstrip().startswith(comments):
            continue
        cells = [cell for cell in split(line, options.separator or "") if cell]
        nodes.update(dict.fromkeys(cells, number))
        for target in cells[1:]:
            document.add_edge(number, cells[0], target, {})
    for node, number in nodes.items():
        document.add_node(number, node)
    return document.listing(prefer_names=False)


def _read_size(text: Text, line: int, cells: list[str], earlier: int | None) -> int:
    if earlier is not None:
        raise text.error(line, "a second network starts here; keep one per file")
    if len(cells) < 2 or not is_count(cells[1]):
        raise text.error(line, "*Vertices must be followed by the number of nodes")
    return int(cells[1])


def _row_of(section: str, cells: list[str], row: int) -> tuple[str, list[tuple[str, str]]]:
    """The source of a line, and its targets with their weights, which Pajek takes as 1 if absent."""
    if section == "*matrix":
        return str(row), [(str(column), cell) for column, cell in enumerate(cells, 1) if cell.strip("0.")]
    if section.endswith("list"):
        return cells[0], [(cell, "1") for cell in cells[1:]]
    return cells[0], [("".join(cells[1:2]), "".join(cells[2:3]) or "1")]


def _vertex(text: Text, line: int, cell: str, nodes: int) -> str:
    if not (is_count(cell) and int(cell) <= nodes):
        raise text.error(
            line, f"{cell[:40]!r} is not a vertex number from 1 to {nodes}; correct it or the count"
        )
    return str(int(cell))
