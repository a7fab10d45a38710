"""Run fixed blocks of GIL-free work on a thread pool.

Blocks do not depend on the thread count and their results come back in order, so a sum over them has the
same bits on any machine. Ctrl-C and progress bars work between blocks: keep each well under a second, or
call ``checkpoint`` that often.
"""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from functools import cache
from threading import Event, local
from typing import Generic, TypeVar

from imbench import progress
from imbench.errors import InputError
from imbench.resources import usable_cores

T = TypeVar("T")

_worker = local()  # on a thread of the pool, ``abandoned`` is set once nobody waits for its block


def available_threads() -> int:
    """The number of cores that this process may use, within the limits of its container or batch job."""
    return usable_cores()


def thread_count(asked: int | None) -> int:
    """``asked``, checked, or every available core."""
    if asked is not None and asked < 1:
        raise InputError(f"threads must be at least 1, not {asked}")
    return asked or available_threads()


def map_blocks(
    work: Callable[[int, int], T], total: int, block: int, threads: int, label: str | None = None
) -> Iterator[T]:
    """Yield ``work(start, stop)`` for each block of ``range(total)``; ``label`` asks for a progress bar.

    >>> list(map_blocks(lambda start, stop: (start, stop), total=5, block=2, threads=2))
    [(0, 2), (2, 4), (4, 5)]
    """
    spans = ((start, min(start + block, total)) for start in range(0, total, block))
    serial = threads == 1 or total <= block
    results = (work(*span) for span in spans) if serial else _on_pool(work, spans, threads)
    with progress.bar(label, total) as advance:
        for index, result in enumerate(results):
            advance(min(block, total - index * block))
            yield result


def run_blocks(
    work: Callable[[int, int], object], total: int, block: int, threads: int, label: str | None = None
) -> None:
    """``map_blocks`` for work that writes its own output."""
    deque(map_blocks(work, total, block, threads, label), maxlen=0)


def checkpoint() -> None:
    """Let Ctrl-C end a long block. On the main thread, any Python code that runs does that."""
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise CancelledError


class PerThread(Generic[T]):
    """Scratch space that each thread creates on its first call and then reuses."""

    def __init__(self, create: Callable[[], T]) -> None:
        self._create = create
        self._local = local()

    def __call__(self) -> T:
        if not hasattr(self._local, "value"):
            self._local.value = self._create()
        return self._local.value


def gathered_per_thread(create: Callable[[], T]) -> tuple[PerThread[T], list[T]]:
    """Scratch space for each thread, and a list that gathers it. Sums of integers over it need no order."""
    made: list[T] = []

    def create_and_keep() -> T:
        made.append(scratch := create())
        return scratch

    return PerThread(create_and_keep), made


@cache
def _pool(threads: int, process: int) -> ThreadPoolExecutor:
    """One pool per process id, because a forked child inherits the object but not its threads."""
    return ThreadPoolExecutor(threads, thread_name_prefix="imbench")


def _on_pool(work: Callable[[int, int], T], spans: Iterator[tuple[int, int]], threads: int) -> Iterator[T]:
    pool = _pool(threads, os.getpid())
    pending: deque[Future[T]] = deque()
    abandoned = Event()

    def run(start: int, stop: int) -> T:
        _worker.abandoned = abandoned
        return work(start, stop)

    try:
        for span in spans:
            pending.append(pool.submit(run, *span))
            if len(pending) > 4 * threads:  # bounds the memory held by finished blocks
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        abandoned.set()
        wait([future for future in pending if not future.cancel()])
