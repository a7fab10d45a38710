"""Whole commands on a tiny graph, beside Python importing NumPy. These rows have no target."""

import sys
from collections.abc import Iterator
from functools import partial

from scripts.bench.harness import Bench, ChildClock, Row, Trial, output_of
from scripts.bench.versions import ROOT


def python(*arguments: str) -> Trial:
    clock = ChildClock()
    output_of([sys.executable, *arguments], ROOT)
    return Trial(clock.cpu_seconds())


def rows(bench: Bench) -> Iterator[Row]:
    for command in ("--help", "select les-miserables -k 5"):
        ours, theirs = bench.race(
            partial(python, "-m", "imbench", *command.split()), partial(python, "-c", "import numpy")
        )
        yield Row(f"imbench {command}", "", "importing NumPy", ours, theirs, None)
