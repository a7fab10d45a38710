"""Tell the user how a graph was understood.

A note says what was decided. A doubt is a note about a decision that may be wrong: the command line prints
it as a warning, and in Python it is a ``GuessWarning``.
"""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from traceback import walk_stack
from types import FrameType

from imbench import progress

DOUBT = "warning: "  # the start of every note that is a doubt

_printed: set[tuple[str, str]] = set()
_gathered: ContextVar[list[str] | None] = ContextVar("gathered", default=None)


class GuessWarning(UserWarning):
    """A graph was read by a guess that may be wrong. The message names the option that settles it."""


def tell(notes: Iterable[str], origin: str = "") -> None:
    """Print or raise the notes on one graph. No note is printed twice for the same ``origin``."""
    for note in notes:
        if (gathered := _gathered.get()) is not None:
            gathered.append(note)
        if not progress.shown():
            if note.startswith(DOUBT) and not _is_job_process():
                warnings.warn(note.removeprefix(DOUBT), GuessWarning, stacklevel=_callers_level())
        elif (origin, note) not in _printed:
            _printed.add((origin, note))
            progress.note(note)


@contextmanager
def gathering(notes: list[str] | None) -> Iterator[None]:
    """Also add to ``notes``, if that is a list, whatever is told inside the block."""
    token = _gathered.set(notes)
    try:
        yield
    finally:
        _gathered.reset(token)


def forget_printed() -> None:
    """Start a new command, which prints its notes even if an earlier one in this process did."""
    _printed.clear()


def _is_job_process() -> bool:
    """Return whether this process runs the jobs of an experiment, whose runner has already told the notes."""
    programs = (
        frame.f_globals
        for frame, _ in walk_stack(sys._getframe())
        if frame.f_globals.get("__name__") == "__main__"
    )
    return any((program.get("__package__") or "").startswith("imbench.") for program in programs)


def _callers_level() -> int:
    """Return the stack level of the nearest code outside imbench, which a warning should point at."""
    frame: FrameType | None = sys._getframe(1)
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "imbench":
        frame, level = frame.f_back, level + 1
    return level
