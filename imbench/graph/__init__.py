"""Graphs: the immutable CSR form, and the ways to get one."""

from imbench.graph.graph import Adjacency, Graph

__all__ = ["Adjacency", "Graph"]
