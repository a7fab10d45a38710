"""Progress bars and notes on stderr. The library is silent until ``show`` is called."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_shown = _notes = False


def show(enabled: bool = True, notes: bool = True) -> None:
    """Turn on the command line's progress bars and notes."""
    global _shown, _notes
    _shown, _notes = enabled, enabled and notes


def shown() -> bool:
    return _shown


def note(message: str) -> None:
    """Tell the user something that is not the result, such as what a reader guessed."""
    if _notes:
        print(message, file=sys.stderr, flush=True)


@contextmanager
def bar(description: str | None, total: int | None, unit: str = "it") -> Iterator[Callable[[int], object]]:
    """Yield a function that advances a bar, which is drawn only on a terminal and after half a second."""
    if description is None or not (_shown and sys.stderr.isatty()):
        yield lambda _: None
        return
    from tqdm import tqdm

    scaled = total is None or total >= 10_000
    with tqdm(desc=description, total=total, unit=unit, unit_scale=scaled, leave=False, delay=0.5) as meter:
        yield meter.update
