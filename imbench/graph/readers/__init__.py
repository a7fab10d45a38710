"""One file for each format. docs/formats.md has the rules, and docs/development.md shows how to add one.

The reader of the format NAME is the function NAME in ``NAME.py``, declared with ``@reader``. This module
gathers what such a function needs, and the functions that read a file.
"""

from typing import Any

from imbench.graph.files.formats import format_names
from imbench.graph.files.graph_file import GraphFile
from imbench.graph.files.options import ReadOptions
from imbench.graph.reading import read_graph, read_seeds, read_text, read_values
from imbench.graph.registry import reader
from imbench.graph.rows.collector import EdgeCollector
from imbench.graph.rows.edge_rows import EdgeRows

FORMATS: tuple[str, ...]

__all__ = [
    "FORMATS",
    "EdgeCollector",
    "EdgeRows",
    "GraphFile",
    "ReadOptions",
    "read_graph",
    "read_seeds",
    "read_text",
    "read_values",
    "reader",
]


def __getattr__(name: str) -> Any:
    """Look for the formats only when ``FORMATS`` is used, since that searches the installed packages."""
    if name == "FORMATS":
        return tuple(format_names())
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
