"""Edges by columns, as PyTorch Geometric holds them: a row of sources above a row of targets."""

import re

import numpy as np

from imbench.graph.files.graph_file import GraphFile
from imbench.graph.registry import reader
from imbench.graph.rows.edge_rows import EdgeRows
from imbench.graph.rows.numbers import parse_numbers
from imbench.graph.tables.arrays import rows_of_edge_array

MIN_EDGES = 5  # two shorter rows are more likely two edges with further columns

_WHOLE_NUMBERS = re.compile(r"(?:\d++(?:\.\d++(?:e\+\d\d)?)?[\s,;]*+)++")


def _is_edge_index(file: GraphFile) -> bool:
    lines = [line.strip() for line in file.head if line.strip() and not line.startswith("#")]
    if not (0 < len(lines) <= 3 and all(map(_WHOLE_NUMBERS.fullmatch, lines[:2]))):
        return False
    rows = [re.split(r"[\s,;]+", line) for line in lines]
    is_whole = all(
        float(cell).is_integer()
        for row in rows[:2]
        for cell in row[:1000]
        if _WHOLE_NUMBERS.fullmatch(cell) and cell.count(".") < 2
    )
    return (
        is_whole
        and not set(rows[0]) <= {"0", "1"}  # the start of a matrix
        and len(set(map(len, rows))) == 1
        and len(rows[0]) >= MIN_EDGES + len(rows) // 3
        and (len(rows) > 1 or not file.head_is_all)
    )


@reader(suffixes=[], content=_is_edge_index, by_shape=True)
def edge_index(file: GraphFile) -> EdgeRows:
    """Two long rows of numbers, the sources and then the targets; a third may hold the values."""
    file = file.converted(file.chunks())  # in memory, and so under the limit for such formats
    lines = (
        (number, line) for number, line in file.text().lines() if line.strip() and not line.startswith("#")
    )
    rows = [
        parse_numbers(file, re.sub("[,;]", " ", line), number)
        for _, (number, line) in zip(range(4), lines, strict=False)
    ]
    if len(rows) not in (2, 3) or len(set(map(len, rows))) > 1:
        raise file.error(
            None, "expected two rows of equal length, the sources and the targets; pass its --format"
        )
    say = file.note if file.options.format or len(rows[0]) > 4 * MIN_EDGES else file.warn
    say("its rows are read as the sources and the targets (--format edges if each row is an edge)")
    return rows_of_edge_array(file, np.column_stack(rows))
