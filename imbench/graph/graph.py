"""The immutable CSR graph."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from hashlib import sha256
from typing import Any

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.errors import InputError
from imbench.graph import _csr, csr
from imbench.graph.csr import Adjacency
from imbench.graph.labels import Labels, is_plain_integer, pack_labels, sort_labels
from imbench.graph.values import Column, ValueKind

__all__ = ["Adjacency", "Graph", "ValueKind"]


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A simple graph. Nodes are numbered in label order, so the smallest number is the smallest label.

    An undirected edge is stored as two arcs. An arc's id is its position in ``out.neighbours``. The
    constructor does no work, so the arrays may be memory-mapped; ``known_fingerprint`` and ``known_into``
    spare it from deriving what a cache already holds. ``notes`` tell what a reader guessed.

    >>> Graph.from_edges([("ann", "bo"), ("bo", "ann"), ("bo", "cy")], directed=False)
    <Graph: 3 nodes, 2 edges>
    """

    out: Adjacency
    labels: Labels
    directed: bool
    self_loops_dropped: int = 0
    duplicates_merged: int = 0
    read_values: Callable[[ValueKind], Floats] | None = None
    notes: tuple[str, ...] = ()
    known_fingerprint: str | None = field(default=None, kw_only=True)
    known_into: Adjacency | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        self.out.frozen()
        self.labels.setflags(write=False)

    def __repr__(self) -> str:
        return f"<Graph: {self.nodes:,} nodes, {self.edges:,} {'arcs' if self.directed else 'edges'}>"

    @property
    def nodes(self) -> int:
        return len(self.labels)

    @property
    def arcs(self) -> int:
        return len(self.out.neighbours)

    @property
    def edges(self) -> int:
        """Arcs if the graph is directed, else unordered pairs."""
        return self.arcs if self.directed else self.arcs // 2

    @cached_property
    def into(self) -> Adjacency:
        """The in-neighbours of each node."""
        if not self.directed:
            return self.out
        return (self.known_into or csr.transposed(self.out)).frozen()

    def in_arc_ids(self) -> Offsets:
        """For each entry of ``into.neighbours``, the id of that arc."""
        return csr.transposed_arc_ids(self.out)

    @cached_property
    def max_degree(self) -> int:
        """The most distinct neighbours of a node, ignoring direction."""
        if not self.directed:
            return int(self.out.degrees.max(initial=0))
        return _csr.largest_union(*self.out, *self.into)

    def arc_values(self, kind: ValueKind) -> Floats:
        """The third column by arc id, checked and merged as probabilities or as weights."""
        if self.read_values is None:
            raise InputError("this graph has no third column; use the probability 'wc' or 'uniform:P'")
        return self.read_values(kind)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the direction, labels and arcs. The third column is not part of it."""
        if self.known_fingerprint:
            return self.known_fingerprint
        digest = sha256(f"{self.directed} {self.nodes} {self.arcs} {self.labels.dtype.kind}".encode())
        for array in (*self.out, pack_labels(self.labels)):
            digest.update(np.ascontiguousarray(array, array.dtype.newbyteorder("<")).data)
        return digest.hexdigest()

    def reversed(self) -> "Graph":
        """The graph with every arc turned round, each keeping its value."""
        return replace(
            self,
            out=self.into,
            read_values=self._reversed_values if self.read_values else None,
            known_fingerprint=None if self.directed else self.known_fingerprint,
            known_into=self.out,
        )

    def _reversed_values(self, kind: ValueKind) -> Floats:
        return self.arc_values(kind)[self.in_arc_ids()]

    def labels_of(self, nodes: Iterable[int]) -> list[str]:
        return [str(label) for label in self.labels[np.fromiter(nodes, np.int64)].tolist()]

    def find(self, label: object) -> int | None:
        """The number of the node with this label, if there is one."""
        text = str(label)
        if self.labels.dtype.kind != "i":
            return self._numbers.get(text)
        if not is_plain_integer(text):
            return None
        node = int(self.labels.searchsorted(int(text)))
        return node if node < self.nodes and self.labels[node] == int(text) else None

    def nodes_of(self, labels: Iterable[object]) -> Nodes:
        """The numbers of these labels; an unknown one is named in the error."""
        nodes = []
        for label in labels:
            if (node := self.find(label)) is None:
                examples = ", ".join(map(repr, self.labels_of(range(min(3, self.nodes)))))
                raise InputError(f"the graph has no node {str(label)!r}; its labels start with {examples}")
            nodes.append(node)
        return np.array(nodes, np.int32)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {label: node for node, label in enumerate(self.labels.tolist())}

    @classmethod
    def from_numbers(cls, take_pairs: Callable[[], Nodes], labels: Labels, directed: bool) -> "Graph":
        """Build a graph from an (m, 2) array of places in the sorted ``labels``.

        ``take_pairs`` hands the array over, so that it can be overwritten and then freed halfway.
        """
        pairs = take_pairs()
        rows = len(pairs)
        out, loops = csr.from_pairs(pairs, len(labels), directed)
        del pairs
        repeats = rows - loops - len(out.neighbours)
        return cls(out if directed else csr.mirrored(out), labels, directed, loops, repeats)

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[Any]] | NDArray[Any],
        *,
        directed: bool = True,
        nodes: Iterable[Any] = (),
        values: Sequence[float] | Floats | None = None,
    ) -> "Graph":
        """Build a graph from (source, target) pairs, with further ``nodes`` and a third column if given.

        A node's label is its ``str``.
        """
        labels, pairs = _number(edges, nodes)
        graph = cls.from_numbers(pairs.copy, labels, directed)
        if values is None:
            return graph
        if len(values) != len(pairs):
            raise InputError(f"there are {len(pairs)} edges but {len(values)} values; give one per edge")
        read = partial(_given_values, graph, pairs, np.array(values))
        return replace(graph, read_values=read)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str = "weight") -> "Graph":
        """Convert any NetworkX graph. The edge attribute ``weight`` is the third column, if there is one."""
        if len(set(map(str, graph))) < len(graph):
            raise InputError("two nodes print alike, as 1 and '1' do; relabel one, since labels are text")
        rows = list(graph.edges(data=weight))
        values = [row[2] for row in rows]
        return cls.from_edges(
            [row[:2] for row in rows],
            directed=graph.is_directed(),
            nodes=graph,
            values=values if any(value is not None for value in values) else None,
        )

    @classmethod
    def from_scipy(cls, matrix: Any, *, directed: bool = True) -> "Graph":
        """Convert a square matrix, sparse or dense: a non-zero entry (u, v) is the arc u -> v."""
        from scipy.sparse import coo_array

        entries = coo_array(matrix, copy=True)
        if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
            raise InputError(f"an adjacency matrix must be square, but this one has shape {entries.shape}")
        entries.sum_duplicates()
        entries.eliminate_zeros()
        pairs = np.column_stack([entries.row, entries.col])
        return cls.from_edges(pairs, directed=directed, nodes=range(entries.shape[0]), values=entries.data)


def _number(edges: Iterable[Sequence[Any]] | NDArray[Any], nodes: Iterable[Any]) -> tuple[Labels, Nodes]:
    """The sorted labels, and the edges as places in them."""
    if isinstance(edges, np.ndarray) and edges.dtype.kind == "i" and edges.shape[1:] == (2,):
        integers, ends = np.unique(edges.astype(np.int64), return_inverse=True)
        names = list(dict.fromkeys(map(str, nodes)).keys() - set(map(str, integers.tolist())))
        labels, places = sort_labels(names, integers)
        return labels, places[ends].reshape(-1, 2)
    numbers = {name: number for number, name in enumerate(dict.fromkeys(map(str, nodes)))}
    listed = []
    for edge in edges:
        if isinstance(edge, str) or not hasattr(edge, "__len__") or len(edge) != 2:
            raise InputError(f"the edge {edge!r} is not a (source, target) pair; pass weights as values=")
        listed += [numbers.setdefault(str(end), len(numbers)) for end in edge]
    labels, places = sort_labels(list(numbers))
    return labels, places[np.array(listed, np.int64)].reshape(-1, 2)


def _given_values(graph: Graph, pairs: Nodes, values: NDArray[Any], kind: ValueKind) -> Floats:
    def place(row: int) -> str:
        return "the edge ({}, {})".format(*graph.labels_of(pairs[row]))

    try:
        numbers = values.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the edges' values must be numbers: {error}") from None
    return Column(pairs, numbers, place).by_arc(graph.out, graph.directed, kind)
