"""Write to a folder that other processes read and write too."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from filelock import FileLock, Timeout

from imbench import progress
from imbench.errors import ImbenchError


@contextmanager
def locked(folder: Path, activity: str) -> Iterator[None]:
    """Be the only ``activity`` at work in ``folder``. The system frees the lock when its holder dies."""
    lock = FileLock(folder / f".{activity}.lock")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        progress.note(f"another {activity} is using {folder}; waiting for it")
        lock.acquire()
    except OSError as error:
        raise ImbenchError(f"cannot write to {folder}: {error.strerror}; use another folder") from None
    try:
        yield
    finally:
        lock.release()


def write_file(path: Path, content: str | bytes, *, durable: bool = False) -> None:
    """Write aside and rename, so that nobody sees half a file. A ``durable`` one outlasts a power cut."""
    aside = path.with_name(f".{uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with aside.open("wb") as file:
            file.write(content.encode(errors="backslashreplace") if isinstance(content, str) else content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        aside.replace(path)
    except OSError as error:
        raise ImbenchError(
            f"cannot write {path}: {error.strerror}; finished records are safe, so fix that and run again"
        ) from None
    finally:
        with suppress(OSError):
            aside.unlink()
