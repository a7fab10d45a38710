"""Reading graphs, seed lists and other text as people save them. docs/formats.md has the rules."""

from imbench.graph.readers.options import FORMATS, ReadOptions
from imbench.graph.readers.reading import read_graph, read_seeds, read_text, read_values

__all__ = ["FORMATS", "ReadOptions", "read_graph", "read_seeds", "read_text", "read_values"]
