"""Check where a page is to go before the work starts, and write it whole or not at all."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

from imbench.atomic import replacing
from imbench.errors import ImbenchError, InputError

SUFFIXES = (".html", ".htm")


def checked_path(report: object, inputs: Iterable[str | os.PathLike[str]]) -> Path:
    """Return the page's absolute path, unless it cannot be written or would replace one of ``inputs``."""
    if not isinstance(report, str | os.PathLike) or report == "":
        raise InputError(f"report must name a file, such as 'answer.html', not {report!r:.60}")
    try:
        path = Path(report).expanduser().absolute()
        if reason := _clash(path, inputs) or _obstacle(path):
            raise OSError(reason)
        TemporaryFile(dir=path.parent).close()
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write the report to {report}: {cause}") from None
    return path


def write_page(path: Path, page: str) -> None:
    try:
        with replacing(path) as file:
            file.write(page.encode())
    except OSError as error:
        raise ImbenchError(f"cannot write the report to {path}: {error.strerror}") from None


def _clash(path: Path, inputs: Iterable[str | os.PathLike[str]]) -> str | None:
    for name in inputs:
        with suppress(OSError, ValueError, RuntimeError):  # what does not exist cannot be overwritten
            read = os.fstat(0) if name == "-" else Path(name).expanduser().stat()
            if os.path.samestat(read, path.parent.stat()):
                return "the graph is read from that folder; choose another"
            if os.path.samestat(read, path.stat()):
                return "that file is an input; choose another name"
    return None


def _obstacle(path: Path) -> str | None:
    # The suffix also protects the files of which nothing is known here, such as that of a loaded graph.
    if path.suffix.lower() not in SUFFIXES:
        return "its name must end in .html"
    if not path.parent.is_dir():
        return f"there is no folder {path.parent}"
    with suppress(FileNotFoundError):
        path.stat()  # which refuses a name that is too long
        if not path.is_file():
            return "it is a folder or a device"
        if not os.access(path, os.W_OK):
            return "the file is read-only"
    return None
