"""Write a report's files whole, and remove those of an earlier report that this one no longer has."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from uuid import uuid4

from imbench.errors import ImbenchError

# Lists what the last report wrote, so that users' own files in the folder are never taken for stale ones.
LEDGER = ".report-files.json"
_OURS = re.compile(r"((figures|tables|studies)/)?\w[\w.-]*\.(csv|md|tex|png|pdf|html)")


def replace_report(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """``files`` gives the content by path within ``folder``."""
    stale = _ledger(folder) - files.keys()
    write_file(folder / LEDGER, json.dumps(sorted(stale | files.keys())))
    # Before writing: where names ignore case, a stale name may be the same file as a new one.
    for name in stale:
        if (folder / name).is_file():
            (folder / name).unlink(missing_ok=True)
    for name, content in files.items():
        write_file(folder / name, content)
    write_file(folder / LEDGER, json.dumps(sorted(files)))


def write_file(path: Path, content: str | bytes) -> None:
    """Write aside and rename, so that a reader, or a second report of the folder, never sees half a file."""
    aside = path.with_name(f".{uuid4().hex}.partial")
    try:
        path.parent.mkdir(exist_ok=True)
        try:
            aside.write_bytes(
                content.encode(errors="backslashreplace") if isinstance(content, str) else content
            )
            aside.replace(path)
        finally:
            aside.unlink(missing_ok=True)
    except OSError as error:
        raise ImbenchError(
            f"cannot write {path}: {error.strerror}; the records are safe: fix that, then 'imbench report'"
        ) from None


def _ledger(folder: Path) -> set[str]:
    try:
        return {name for name in json.loads((folder / LEDGER).read_bytes()) if _OURS.fullmatch(name)}
    except (OSError, ValueError, TypeError):
        return set()
