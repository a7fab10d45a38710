"""Driving the compiled scanner over a text, chunk by chunk, into arrays that grow in place."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from imbench.errors import InputError
from imbench.graph.readers._scanner import Scanner, Stop
from imbench.graph.readers.layout import Layout
from imbench.graph.readers.listing import Listing, parse_value
from imbench.graph.readers.text import MAX_ROW, Text


class Rows:
    """The edge rows read so far."""

    def __init__(self, text: Text, layout: Layout, with_values: bool) -> None:
        self._text, self._layout, self._with_values = text, layout, with_values
        parse = partial(parse_value, text, decimal_comma=layout.has_decimal_commas)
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
            stop = scanner.scan(
                chunk, *(array[self._count :] for array in (self._pairs, self._values, self._lines))
            )
            self._count += scanner.rows
            rest = chunk[scanner.position :]
            if stop != Stop.DONE or len(rest) > MAX_ROW:
                raise self._error(stop, rest)
        if rest:
            raise self._error(Stop.DONE, rest)
        self._resize(self._count)
        return Listing(self._pairs, scanner.names.tolist(), self._values, self._lines)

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
            Stop.AFTER_QUOTE: 'has text after a closing quote; quote the whole label and write " as ""',
            Stop.MISSING_END: f"lacks a source or a target (columns {layout.source + 1} and {layout.target + 1}); "
            "complete or remove it, or pass the right --delimiter",
            Stop.TOO_WIDE: f"has {self._scanner.width} cells where other rows have {layout.max_width}; quote "
            "labels that hold the delimiter, or pass --delimiter, or --source and --target",
        }
        row = rest.partition(b"\n")[0].decode()
        return self._text.error(self._scanner.line, f"{row[:80]!r} {problems[stop]}")
