"""Everyday work against the first release. These rows have no target: they show what has changed."""

from collections.abc import Iterator
from itertools import count

from scripts.bench.harness import Bench, Contender, Row
from scripts.bench.versions import RELEASE, Version, current, released

WORK = [
    ("auto", "wc"),
    ("auto", "uniform:0.1"),
    ("auto", "trivalency"),
    ("imm", "wc"),
    ("linear", "wc"),
    ("evaluation", "wc"),
    ("evaluation", "uniform:0.1"),
]
RUNS = 1024


def contender(version: Version, name: str, work: str, probability: str) -> Contender:
    rng_seeds = count()
    return lambda: (
        version.measure(name, work, runs=RUNS, probability=probability, rng_seed=next(rng_seeds)).time
    )


def rows(bench: Bench) -> Iterator[Row]:
    if not (before := released(bench)):
        return
    for work, probability in WORK:
        for name, _ in bench.graphs():
            ours, theirs = bench.race(
                *(contender(each, name, work, probability) for each in (current(bench), before))
            )
            yield Row(f"{work}, {probability}", name, RELEASE, ours, theirs, None)
