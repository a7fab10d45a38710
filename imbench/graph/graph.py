"""The immutable CSR graph."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from imbench.arrays import Floats, Nodes, Offsets
from imbench.errors import InputError

ValueKind = Literal["probability", "weight"]


class Adjacency(NamedTuple):
    """One direction of a graph: the neighbours of ``u``, in rising order, start at ``offsets[u]``."""

    offsets: Offsets
    neighbours: Nodes

    @property
    def degrees(self) -> Offsets:
        return np.diff(self.offsets)

    def of(self, node: int) -> Nodes:
        return self.neighbours[self.offsets[node] : self.offsets[node + 1]]

    def rows(self) -> Nodes:
        """The node that each entry of ``neighbours`` belongs to."""
        return np.repeat(np.arange(len(self.offsets) - 1, dtype=np.int32), self.degrees)


@dataclass(frozen=True, eq=False)
class Graph:
    """A simple graph. Nodes are numbered in label order, so the smallest number is the smallest label.

    An undirected edge is stored as two arcs. An arc's id is its position in ``out.neighbours``.
    """

    out: Adjacency
    labels: NDArray[Any]
    directed: bool
    self_loops_dropped: int = 0
    duplicates_merged: int = 0
    read_values: Callable[[ValueKind], Floats] | None = field(default=None, repr=False)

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
        offsets = np.zeros(self.nodes + 1, np.int64)
        np.cumsum(np.bincount(self.out.neighbours, minlength=self.nodes), out=offsets[1:])
        return Adjacency(offsets, self.out.rows()[self.in_arc_ids()])

    def in_arc_ids(self) -> Offsets:
        """For each entry of ``into.neighbours``, the id of that arc."""
        return np.argsort(self.out.neighbours, kind="stable")

    def arc_values(self, kind: ValueKind) -> Floats:
        """The third column by arc id, checked and merged as probabilities or as weights."""
        if self.read_values is None:
            raise InputError("this graph has no third column; use the probability 'wc' or 'uniform:P'")
        return self.read_values(kind)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the nodes and arcs."""
        return sha256(self.out.offsets.tobytes() + self.out.neighbours.tobytes()).hexdigest()

    def labels_of(self, nodes: Iterable[int]) -> list[str]:
        return [str(self.labels[node]) for node in nodes]

    def nodes_of(self, labels: Iterable[object]) -> Nodes:
        """The numbers of these labels; an unknown one is named in the error."""
        index = {str(label): node for node, label in enumerate(self.labels)}
        try:
            return np.array([index[str(label)] for label in labels], np.int32)
        except KeyError as error:
            raise InputError(f"the graph has no node {error}") from None

    @classmethod
    def from_edges(
        cls,
        edges: Sequence[Sequence[Any]] | NDArray[Any],
        *,
        directed: bool = True,
        nodes: Iterable[Any] = (),
        values: Sequence[float] | Floats | None = None,
    ) -> "Graph":
        """Build a graph from (source, target) pairs, with further ``nodes`` and a third column if given."""
        pairs = np.asarray(edges, np.int64).reshape(-1, 2)
        labels = np.union1d(pairs, np.fromiter(nodes, np.int64))
        n, ends = len(labels), np.searchsorted(labels, pairs)
        third = np.zeros(len(ends)) if values is None else np.asarray(values, np.float64)
        if not directed:
            ends, third = np.vstack([ends, ends[:, ::-1]]), np.tile(third, 2)
        kept = ends[:, 0] != ends[:, 1]
        keys, first = np.unique(ends[kept] @ [n, 1], return_index=True)
        out = Adjacency(np.searchsorted(keys, np.arange(n + 1) * n), (keys % n).astype(np.int32))
        read = None if values is None else lambda _: third[kept][first]
        return cls(out, labels, directed, read_values=read)
