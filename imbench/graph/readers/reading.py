"""From a path to a graph: recognise the format, read its rows, build the CSR and say what was guessed."""

import os
import re
import shutil
import sys
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from imbench import progress
from imbench.arrays import Floats
from imbench.errors import InputError
from imbench.graph.graph import Graph
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.options import ReadOptions
from imbench.graph.readers.seeds import parse_seeds
from imbench.graph.readers.streams import open_stream
from imbench.graph.readers.text import Text
from imbench.graph.values import Column, ValueKind

MAX_TEXT = 1 << 26  # bytes of a config or the like

# Named and not imported, so that a command pays only for the reader that it uses.
_READERS = {
    "edges": "table:read_table",
    "adjlist": "pajek:read_adjacency_list",
    "mtx": "matrix_market:read_matrix_market",
    "gml": "gml:read_gml",
    "graphml": "graphml:read_xml",
    "gexf": "graphml:read_xml",
    "pajek": "pajek:read_pajek",
}
_SIGNATURES = {
    "mtx": r"\s*%+ *MatrixMarket",
    "graphml": r"\s*<(\?xml|!--|!doctype|html|(\w+:)?graphml|gexf)",
    "pajek": r"(\s|[%#].*)*+\*(vertices|network)\b",
    "gml": r"""(\s|\#.*|(?!graph\b)\w+\s+("[^"]*"|[\d.]+))*+graph\s*\[""",
}
_FOREIGN = {
    r"version https://git-lfs": "a Git LFS pointer, not the file itself; run git lfs pull",
    r'\s*(\{\s*"|\[\s*[\[{])': "JSON; write an edge list, or use Graph.from_networkx",
    r"(c.*\n)*+p (edge|sp) \d": "DIMACS; pass --format edges --comments cp --source 2 --target 3",
    r"\s*\[?\([^()]*,[^()]*\),?\s*(\(|\Z)": "Python tuples; remove the brackets",
    r"\s*(strict\s+)?(di)?graph\b[^\n,;]*\s*\{": "Graphviz DOT; write an edge list or GraphML",
}


def read_graph(path: str | Path, *, directed: bool | None = None, **options: Any) -> Graph:
    """Read a file, an archive, a folder or "-" (standard input); ``ReadOptions`` lists the options.

    The third column is left in the file until ``Graph.arc_values`` asks for it.
    """
    source, parsed = _Source(path), ReadOptions.parse(options)
    with source.open(parsed) as text:
        listing = _read_listing(text, parsed, with_values=False)
    if directed is None and listing.directed is None:
        text.notes.append("does not say whether it is directed; read as directed (--undirected changes that)")
    labels = listing.number()
    if not len(labels):
        raise text.error(None, "holds no edges; write one 'source target' pair per line")
    graph = Graph.from_numbers(listing.take_pairs, labels, listing.is_directed(directed))
    loops, repeats = graph.self_loops_dropped, graph.duplicates_merged
    if loops or repeats:
        text.notes.append(f"dropped {loops:,} self-loop(s), merged {repeats:,} repeated row(s)")
    read = partial(_values_of, graph, source, parsed)
    return replace(graph, read_values=read, notes=_tell(text))


def read_values(
    path: str | Path, kind: ValueKind, fingerprint: str, *, directed: bool | None = None, **options: Any
) -> Floats:
    """The third column by arc id, for the graph with this fingerprint that was read from ``path``."""
    return _read_values(_Source(path), ReadOptions.parse(options), directed, kind, fingerprint)


def read_seeds(path: str | Path, graph: Graph, encoding: str | None = None) -> list[str]:
    """The labels in a seed file, in order. Each is a node of ``graph``."""
    with _Source(path).open(ReadOptions(encoding=encoding)) as text:
        seeds = parse_seeds(text, graph)
    _tell(text)
    return seeds


def read_text(path: str | Path, encoding: str | None = None) -> str:
    """A small text file in any encoding, with LF line ends."""
    if Path(path).is_dir():
        raise InputError(f"{path}: is a folder, not a file")
    with _Source(path).open(ReadOptions(encoding=encoding)) as text:
        content = text.whole(MAX_TEXT)
    _tell(text)
    return content


class _Source:
    """A path that can be read twice. A pipe is first copied to a file that lives as long as this object."""

    def __init__(self, path: str | Path) -> None:
        self.name = "standard input" if path == "-" else str(path)
        self._path = Path(path).absolute()
        if path == "-":
            self._spool(sys.stdin.buffer)
        elif os.path.exists(path) and self._path.is_fifo():  # noqa: PTH110 (Path.exists can raise)
            with self._path.open("rb") as pipe:
                self._spool(pipe)

    def _spool(self, pipe: Any) -> None:
        try:
            with tempfile.NamedTemporaryFile(prefix="imbench-", delete=False) as copy:
                self._path = Path(copy.name)
                weakref.finalize(self, self._path.unlink, missing_ok=True)
                shutil.copyfileobj(pipe, copy)
        except OSError as error:
            raise InputError(f"{self.name}: cannot keep a copy ({error.strerror}); set TMPDIR") from None

    @contextmanager
    def open(self, options: ReadOptions) -> Iterator[Text]:
        with open_stream(self._path, self.name, options.member) as stream:
            yield Text(stream, options.encoding)


def _read_listing(text: Text, options: ReadOptions, with_values: bool) -> Listing:
    read = resolve_name(f"{__package__}.{_READERS[options.format or _recognise(text)]}")
    return read(text, options, with_values)


def _recognise(text: Text) -> str:
    start = "\n".join(line[:1000] for _, line in islice(text.peek(), 200))
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE):
            return name
    for signature, advice in _FOREIGN.items():
        if re.match(signature, start):
            raise text.error(None, f"this looks like {advice}")
    return "adjlist" if re.search(r"\.adjlist(\.\w+)?$", text.name) else "edges"


def _values_of(graph: Graph, source: _Source, options: ReadOptions, kind: ValueKind) -> Floats:
    return _read_values(source, options, graph.directed, kind, graph.fingerprint)


def _read_values(
    source: _Source, options: ReadOptions, directed: bool | None, kind: ValueKind, fingerprint: str
) -> Floats:
    with source.open(options) as text:
        listing = _read_listing(text, options, with_values=True)
    labels = listing.number()
    graph = Graph.from_numbers(listing.pairs.copy, labels, listing.is_directed(directed))
    if graph.fingerprint != fingerprint:
        raise text.error(None, "has changed since the graph was read; load it again")
    column = Column(listing.pairs, listing.values, lambda row: f"{text.name}, line {listing.lines[row]}")
    return column.by_arc(graph.out, graph.directed, kind)


def _tell(text: Text) -> tuple[str, ...]:
    notes = tuple(f"{text.name}: {note}" for note in text.notes)
    for note in notes:
        progress.note(note)
    return notes
