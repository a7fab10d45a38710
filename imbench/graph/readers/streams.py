"""From a path to the bytes of one graph file, through folders, archives and compression.

Containers are recognised by content, not by name, and nothing is ever extracted to disk.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any

from imbench import progress
from imbench.errors import InputError, unknown_name

CHUNK = 1 << 18
MAX_LAYERS = 4
MAX_EXPANSION = 200  # graph files shrink 3 to 40 times
FREE_EXPANSION = 1 << 28  # bytes that any file may expand to

_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; pipe it in: zstd -dc FILE | imbench ... -",
    b"7z\xbc\xaf": "a 7z archive; extract it first",
    b"Rar!\x1a": "a RAR archive; extract it first",
}
_NOT_A_GRAPH = re.compile(
    r"(^|/)(\.[^./]|__macosx/)|(^|/)(readme|licen[cs]e|citation|attribute\.txt|(meta|ent|rel)\.)[^/]*$"
    r"|\.(md|html?|pdf|png|jpe?g|json|ya?ml|bib|py)$"
)
# Among several files, the first of these patterns that matches any decides.
_LIKELY_GRAPHS = [
    r"(^|/)graph_ic\.inf",
    r"\.(gml|graphml|gexf|net|paj|edges|edgelist|inf)(\.\w+)?$|(^|/)out\.[^/]*$",
    r"(?<!_nodename)(?<!_nodeid)(?<!_coord)\.mtx",
    r"(^|/)edges\.[^/]*$",
    r"(edges|edge_?list|links)[^/]*$",
]

Members = dict[str, Callable[[], Any]]


@dataclass
class Stream:
    """An open file. ``name`` is for messages; ``attributes`` is IMM's attribute.txt, if it lies beside."""

    name: str
    file: Any
    attributes: bytes = b""
    notes: list[str] = field(default_factory=list)
    chunks: Iterator[bytes] = field(init=False)


@contextmanager
def open_stream(path: Path, name: str, member: str | None = None) -> Iterator[Stream]:
    with ExitStack() as stack:
        stream = Stream(name, None)
        with _reading(stream):
            if path.is_dir():
                files = sorted(file for file in path.iterdir() if file.is_file())
                path, member = path / _choose(stream, [file.name for file in files], member), None
            if ".inf" in path.suffixes and (beside := path.with_name("attribute.txt")).is_file():
                stream.attributes = beside.read_bytes()
            raw = stream.file = stack.enter_context(path.open("rb"))
            size = path.stat().st_size if raw.seekable() else None
            _unwrap(stream, stack, member)
        advance = stack.enter_context(progress.bar(f"reading {Path(name).name}", size, "B"))
        stream.chunks = _chunks(stream, raw, size, advance)
        yield stream


@contextmanager
def _reading(stream: Stream) -> Iterator[None]:
    """Turn whatever the system or a decompressor raises into a message."""
    try:
        yield
    except FileNotFoundError:
        raise InputError(f"{stream.name}: no such file") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each decompressor has error types of its own, and zipfile has six
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"{stream.name}: cannot be read: {error.strerror.lower()}") from None
        raise InputError(f"{stream.name}: damaged or cut short ({error}); get the file again") from None


def _chunks(
    stream: Stream, raw: IO[bytes], size: int | None, advance: Callable[[int], object]
) -> Iterator[bytes]:
    expanded = shown = 0
    with _reading(stream):
        while chunk := stream.file.read(CHUNK):
            expanded += len(chunk)
            position = expanded if size is None else raw.tell()
            if expanded > max(FREE_EXPANSION, MAX_EXPANSION * position):
                raise InputError(
                    f"{stream.name}: expands over {MAX_EXPANSION} times; if it is a graph, unpack it first"
                )
            advance(position - shown)
            shown = position
            yield chunk


def _unwrap(stream: Stream, stack: ExitStack, member: str | None) -> None:
    for _ in range(MAX_LAYERS + 1):
        if not stream.file.seekable():
            return
        magic = stream.file.read(512)
        stream.file.seek(0)
        if magic.startswith((b"PK\3\4", b"PK\5\6")):
            _enter(stream, _zip_members(stream, stack), member)
            member = None
        elif magic[257:263] in (b"ustar\0", b"ustar ") and b"\0" in magic[:257]:
            _enter(stream, _tar_members(stream, stack), member)
            member = None
        elif decompress := _decompressor(magic):
            stream.file = decompress(stream.file)
        else:
            for mark, advice in _UNREADABLE.items():
                if magic.startswith(mark):
                    raise InputError(f"{stream.name}: this is {advice}")
            return
        stack.enter_context(stream.file)
    raise InputError(f"{stream.name}: packed more than {MAX_LAYERS} layers deep; unpack it first")


def _decompressor(magic: bytes) -> Callable[[Any], Any] | None:
    # These modules are imported on demand: Python can be built without the last two.
    if magic.startswith(b"\x1f\x8b"):
        import gzip

        return gzip.open
    if re.match(rb"BZh[1-9](1AY&SY|\x17rE8P)", magic):
        import bz2

        return bz2.open
    if magic.startswith(b"\xfd7zXZ\0"):
        import lzma

        return lzma.open
    return None


def _zip_members(stream: Stream, stack: ExitStack) -> Members:
    from zipfile import ZipFile

    archive = stack.enter_context(ZipFile(stream.file))
    if {"[Content_Types].xml", "content.xml"} & set(archive.namelist()):
        raise InputError(f"{stream.name}: this is a spreadsheet or an office document; save it as CSV")
    if any(entry.flag_bits & 1 for entry in archive.infolist()):
        raise InputError(f"{stream.name}: the archive has a password; extract it first")
    return {
        entry.filename: partial(archive.open, entry) for entry in archive.infolist() if not entry.is_dir()
    }


def _tar_members(stream: Stream, stack: ExitStack) -> Members:
    import tarfile

    archive = stack.enter_context(tarfile.TarFile(fileobj=stream.file))
    return {entry.name: partial(archive.extractfile, entry) for entry in archive if entry.isfile()}


def _enter(stream: Stream, members: Members, member: str | None) -> None:
    members = {str(PurePosixPath(name)): opener for name, opener in members.items()}
    chosen = PurePosixPath(_choose(stream, list(members), member))
    if ".inf" in chosen.suffixes and (beside := members.get(str(chosen.with_name("attribute.txt")))):
        stream.attributes = beside().read(CHUNK)
    stream.file = members[str(chosen)]()


def _choose(stream: Stream, names: list[str], member: str | None) -> str:
    """The one file meant, whose name is then added to the stream's."""
    if member is not None:
        found = [n for n in names if n == member] or [n for n in names if n.endswith("/" + member)]
        if not found:
            raise InputError(f"{stream.name}: {unknown_name('member', member, names)}")
    else:
        found = candidates = [name for name in names if not _NOT_A_GRAPH.search(name.lower())]
        for pattern in _LIKELY_GRAPHS:
            if likely := [name for name in candidates if re.search(pattern, name.lower())]:
                found = likely
                break
        if len(found) == 1 < len(candidates):
            stream.notes.append(f"read {found[0]} of {len(candidates)} files (--member picks another)")
    if not found:
        raise InputError(f"{stream.name}: holds no graph file")
    if len(found) > 1:
        listed = ", ".join(found[:8]) + (", ..." if len(found) > 8 else "")
        raise InputError(f"{stream.name}: holds several files ({listed}); pick one with --member")
    stream.name += f"/{found[0]}"
    return found[0]
