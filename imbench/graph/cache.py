"""Parsed graphs as memory-mapped files, so that opening one again costs no parsing.

An entry is one file: a prefix, a JSON header, then the arrays, each padded to whole pages. It is written
aside and renamed, so a reader sees all of it or none. An entry that is stale or damaged is a miss, and one
that cannot be written is skipped: the cache never changes a result.
"""

import json
import mmap
import os
import struct
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from imbench import progress
from imbench.arrays import Floats
from imbench.atomic import replacing
from imbench.errors import InputError
from imbench.graph.graph import Adjacency, Graph, ValueKind
from imbench.graph.labels import pack_labels, unpack_labels

PAGE = 4096
PREFIX = struct.Struct("<II")  # the header's length and CRC
FACTS = ("directed", "self_loops_dropped", "duplicates_merged", "notes")

Arrays = dict[str, NDArray[Any]]


def cache_folder() -> Path:
    if folder := os.environ.get("IMBENCH_CACHE"):
        return Path(folder).expanduser()
    from platformdirs import user_cache_path

    return user_cache_path("imbench", appauthor=False)


def cached_graph(
    source: Path, files: list[Path], options: Mapping[str, Any], read: Callable[[], Graph]
) -> Graph:
    """Return ``read()``, or what it last returned for ``source`` with the same ``files`` and ``options``."""
    name = sha256(repr((str(source.absolute()), sorted(options.items()))).encode()).hexdigest()[:32]
    entry, stamp = cache_folder() / f"{name}.graph", _stamp(files)

    def values(kind: ValueKind) -> Floats:
        # The third column is rarely used, so it is parsed and stored only when it is asked for.
        if found := _open(entry.with_suffix(f".{kind}"), stamp):
            return found[1]["values"]
        if _stamp(files) != stamp:
            raise InputError(f"{source} has changed since its graph was loaded; load it again")
        column = read().arc_values(kind)
        _store(entry.with_suffix(f".{kind}"), stamp, {}, {"values": column})
        return column

    if found := _open(entry, stamp):
        facts, arrays = found
        notes, read_values = tuple(facts.pop("notes")), values if facts.pop("has_values") else None
        for note in notes:
            progress.note(note)
        out, labels = Adjacency(arrays["offsets"], arrays["neighbours"]), unpack_labels(arrays["labels"])
        return Graph(out, labels, **facts, notes=notes, read_values=read_values)

    graph = read()
    if _stamp(files) == stamp:
        facts = {key: getattr(graph, key) for key in FACTS} | {"has_values": graph.read_values is not None}
        _store(entry, stamp, facts, graph.out._asdict() | {"labels": pack_labels(graph.labels)})
    return graph


def _stamp(files: list[Path]) -> str:
    """Changes when one of the files or the reader does."""
    facts: list[object] = [_reader_stamp()]
    for path in files:
        with suppress(OSError), path.open("rb") as file:
            status = os.fstat(file.fileno())
            # A small file can be rewritten within one tick of the file system's clock, hence its first bytes.
            start = crc32(file.read(16 * PAGE))
            facts += [path.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns, start]
    return repr(facts)


@cache
def _reader_stamp() -> int:
    folders = [Path(__file__).parent, Path(__file__).parent / "readers"]
    files = [(item.name, item.stat()) for folder in folders for item in os.scandir(folder) if item.is_file()]
    return crc32(repr(sorted((name, status.st_size, status.st_mtime_ns) for name, status in files)).encode())


def _checksum(array: NDArray[Any]) -> int:
    """A CRC over the sum of each page. It runs at memory speed, several times faster than a plain CRC."""
    data = array.view(np.uint8)
    whole = len(data) - len(data) % PAGE
    sums = data[:whole].view(np.uint64).reshape(-1, PAGE // 8).sum(axis=1)
    return crc32(data[whole:].data, crc32(sums.data))


def _open(entry: Path, stamp: str) -> tuple[dict[str, Any], Arrays] | None:
    try:
        with entry.open("rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        length, crc = PREFIX.unpack_from(data)
        position = PREFIX.size + length
        text = data[PREFIX.size : position]
        if crc32(text) != crc or (header := json.loads(text))["stamp"] != stamp:
            return None
        arrays = {}
        for name, dtype, count, checksum in header["arrays"]:
            position += -position % PAGE
            arrays[name] = np.frombuffer(data, dtype, count, position)
            position += arrays[name].nbytes
            if _checksum(arrays[name]) != checksum:
                return None
    except (OSError, ValueError, struct.error):
        return None
    return header["facts"], arrays


def _store(entry: Path, stamp: str, facts: dict[str, Any], arrays: Arrays) -> None:
    arrays = {name: np.ascontiguousarray(array) for name, array in arrays.items()}
    layout = [(name, array.dtype.str, len(array), _checksum(array)) for name, array in arrays.items()]
    header = json.dumps({"stamp": stamp, "facts": facts, "arrays": layout}, default=int).encode()
    try:
        with replacing(entry) as file:
            file.write(PREFIX.pack(len(header), crc32(header)) + header)
            for array in arrays.values():
                file.write(bytes(-file.tell() % PAGE))
                file.write(array.view(np.uint8).data)
    except OSError as error:
        progress.note(f"not cached: {entry.parent}: {error.strerror}; IMBENCH_CACHE can name another folder")
