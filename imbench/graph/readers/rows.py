"""Driving the compiled scanner over a text, chunk by chunk, into arrays that grow in place."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from imbench.errors import InputError
from imbench.graph.readers._scanner import Scanner, Stop
from imbench.graph.readers.layout import Layout
from imbench.graph.readers.listing import Listing
from imbench.graph.readers.numbers import parse_value
from imbench.graph.readers.text import MAX_ROW, Text


class Rows:
    """The edge rows read so far."""

    def __init__(self, text: Text, layout: Layout, with_values: bool) -> None:
        self._text, self._layout, self._with_values = text, layout, with_values
        parse = partial(parse_value, text, mark=layout.decimal_mark)
        self._scanner = Scanner(layout, parse if with_values else None)
        self._pairs, self._values, self._lines = (
            np.empty((0, 2), np.int32),
            np.empty(0),
            np.empty(0, np.int64),
        )
        self._count = 0

    def scan(self, chunks: Iterable[bytes], first_line: int) -> Listing:
        """Add the rows of ``chunks`` and return all rows. An earlier listing must no longer be used."""
        scanner, rest = self._scanner, b""
        scanner.line = first_line
        for chunk in chunks:
            chunk = rest + chunk
            needed = self._count + len(chunk) // 4 + 1  # the shortest row is "a b\n"
            if needed > len(self._pairs):
                self._resize(needed + needed // 8)
            at = self._count
            stop = scanner.scan(chunk, self._pairs[at:], self._values[at:], self._lines[at:])
            self._count += scanner.rows
            rest = chunk[scanner.position :]
            if stop != Stop.DONE or len(rest) > MAX_ROW:
                raise self._error(stop, rest)
        if rest:
            raise self._error(Stop.DONE, rest)
        self._resize(self._count)
        return Listing(self._pairs, scanner.names.tolist(), self._values, self._lines)

    @property
    def comments_skipped(self) -> int:
        return self._scanner.comments_skipped

    def _resize(self, rows: int) -> None:
        # realloc moves pages instead of copying them, so the rows are never held twice.
        self._pairs.resize((rows, 2), refcheck=False)
        if self._with_values:
            self._values.resize(rows, refcheck=False)
            self._lines.resize(rows, refcheck=False)

    def _error(self, stop: Stop, rest: bytes) -> InputError:
        layout = self._layout
        problems = {
            Stop.DONE: "opens a quote that is never closed; close it",
            Stop.MISSING_END: f"lacks a source (column {layout.source + 1}) or a target (column "
            f"{layout.target + 1}); complete or remove it, or pass the right --delimiter",
            Stop.TOO_WIDE: f"has {self._scanner.width} cells where the table has {layout.max_width}; quote "
            "cells that hold the delimiter, or pass --delimiter, or --source and --target",
        }
        row = rest.partition(b"\n")[0].decode()
        return self._text.error(self._scanner.line, f"{row[:80]!r} {problems[stop]}")
