"""Node labels: text that comes back as given, kept in the order that breaks ties.

Labels that are all plain integers are held as int64; any others as NumPy strings.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.dtypes import StringDType
from numpy.typing import NDArray

from imbench.arrays import Nodes
from imbench.errors import InputError

Labels = NDArray[Any]

is_integer = re.compile(r"[+-]?[0-9]+").fullmatch
# An integer that fits 64 bits and prints as it was written, which 007 and +7 do not.
is_plain_integer = re.compile(r"0|-?[1-9][0-9]{0,17}").fullmatch


def sort_labels(texts: Sequence[str], integers: NDArray[np.int64] | None = None) -> tuple[Labels, Nodes]:
    """Distinct labels in order, and the place in it of each of ``integers`` and then of each of ``texts``.

    The order is by value when all are integers, else by code point.

    >>> sort_labels(["10", "7", "007"])[0].tolist()
    ['007', '7', '10']
    """
    integers = np.empty(0, np.int64) if integers is None else integers
    labels: Labels
    if all(map(is_plain_integer, texts)):
        labels = np.concatenate([integers, np.fromiter(map(int, texts), np.int64, len(texts))])
        order = np.argsort(labels, kind="stable")
    else:
        names = [*map(str, integers.tolist()), *texts]
        labels = _as_strings(names)
        order = np.array(sorted(range(len(names)), key=names.__getitem__))
        if all(map(is_integer, texts)):  # Decimal, because int refuses very long numbers
            order = np.array(sorted(order.tolist(), key=lambda i: Decimal(names[i])))
    places = np.empty(len(order), np.int32)
    places[order] = np.arange(len(order), dtype=np.int32)
    return labels[order], places


def pack_labels(labels: Labels) -> NDArray[Any]:
    """A fixed-width array, fit to hash or store: the integers, or UTF-8 with NUL between labels."""
    if labels.dtype.kind == "i":
        return labels
    return np.frombuffer("\0".join(labels.tolist()).encode(), np.uint8)


def unpack_labels(packed: NDArray[Any]) -> Labels:
    if packed.dtype.kind == "i":
        return packed
    return np.array(packed.tobytes().decode().split("\0"), StringDType())


def _as_strings(names: list[str]) -> Labels:
    if bad := next((name for name in names if "\0" in name), None):
        raise InputError(f"the label {bad!r} holds a NUL character; remove it")
    try:
        return np.array(names, StringDType())
    except UnicodeError as error:
        raise InputError(f"a label is not valid text: {error}") from None
