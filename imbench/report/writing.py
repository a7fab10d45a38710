"""Write a report's files, and remove those of an earlier report that this one no longer has."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

from imbench.experiment.files import write_file

# This file lists what the last report wrote, so that a user's own files in the folder are never removed.
LEDGER = ".report-files.json"
_OURS = re.compile(r"((figures|tables|studies)/)?\w[\w.-]*\.(csv|md|tex|png|pdf|html)")


def replace_report(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Put ``files``, which maps paths within ``folder`` to their content, in place of the last report."""
    stale = _ledger(folder) - files.keys()
    write_file(folder / LEDGER, json.dumps(sorted(stale | files.keys())))
    # Removing comes first: on a disk that ignores case, an old name may be the same file as a new one.
    for name in stale:
        if (folder / name).is_file():
            (folder / name).unlink(missing_ok=True)
    for name, content in files.items():
        write_file(folder / name, content)
    write_file(folder / LEDGER, json.dumps(sorted(files)))


def _ledger(folder: Path) -> set[str]:
    try:
        return {name for name in json.loads((folder / LEDGER).read_bytes()) if _OURS.fullmatch(name)}
    except (OSError, ValueError, TypeError):
        return set()
