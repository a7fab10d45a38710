from concurrent.futures import CancelledError
from threading import Event

import pytest

from imbench.parallel import checkpoint, map_blocks


def test_a_long_block_ends_at_a_checkpoint_once_nobody_waits_for_it():
    started, ended = Event(), []

    def work(start, _):
        if start == 0:
            started.wait(60)
            raise KeyboardInterrupt
        started.set()
        try:
            for _ in range(6000):
                Event().wait(0.01)
                checkpoint()
        except CancelledError:
            ended.append(start)

    with pytest.raises(KeyboardInterrupt):
        list(map_blocks(work, 2, 1, threads=2))
    assert ended == [1]
    assert list(map_blocks(lambda *_: checkpoint(), 4, 1, threads=2)) == [None] * 4
