"""Time and memory on generated heavy-tailed graphs, up to the size of Orkut.

Each step runs in a fresh process, on one thread. Its memory is that process's peak, which includes Python
and the mapped graph.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np

from imbench.graph.generators import Synthetic
from scripts.bench.harness import Bench, Row, Trial
from scripts.bench.reading import write_edges
from scripts.bench.versions import RELEASE, Measured, Version, current, released

ORKUT_NODES, ORKUT_EDGES = 3_072_441, 117_185_083
# Each step's limit on memory, in MB, and whether it has a target against the release.
STEPS = {
    "reading": (3000, False),
    "fast_laim": (2000, True),
    "bound": (2000, True),
    "laim": (2000, True),
    "linear": (2000, True),
    "evaluation": (2000, True),
    "opim_c": (3000, False),
    "auto": (3000, False),
}
SPEED_UP = 3
RELEASE_LIMIT, LONG = 3.2, 60  # the release is stopped after so many times our time, or these seconds if more
MAX_TIME_GROWTH, MAX_MEMORY_GROWTH = 15, 11  # for ten times the edges


def rows(bench: Bench) -> Iterator[Row]:
    paths = [prepare(bench.kept, divisor) for divisor in bench.orkut_divisors]
    ours, before = current(bench), released(bench)
    for path in paths:
        ours.measure(path, "caching")  # so that a step's own process only maps the graph
    if before:
        before.measure(paths[-1], "caching")
    for step, (most_memory, has_target) in STEPS.items():
        rounds = bench.race(partial(one_round, step, paths, ours, before if has_target else None))[0]
        sizes = list(zip(*rounds, strict=True))
        yield from growth_rows(bench, step, sizes[: len(paths)])
        largest, name = sizes[len(paths) - 1], _name(bench.orkut_divisors[-1])
        peaks = [each.memory for each in largest]
        yield Row(f"{step}, memory", name, "the limit", peaks, [Trial(most_memory)] * len(peaks), 1, "MB")
        for theirs in sizes[len(paths) :]:
            note = "the release was stopped, so the ratio is at least this" * any(
                each.stopped for each in theirs
            )
            times = ([each.time for each in side] for side in (largest, theirs))
            yield Row(step, name, RELEASE, next(times), next(times), SPEED_UP, note=note)


def one_round(step: str, paths: list[Path], ours: Version, before: Version | None) -> list[Measured]:
    """The step at each size, and then by the release at the largest."""
    found = [ours.measure(path, step) for path in paths]
    if before:
        found.append(before.measure(paths[-1], step, limit=max(RELEASE_LIMIT * found[-1].time.cost, LONG)))
    return found


def growth_rows(bench: Bench, step: str, sizes: list[tuple[Measured, ...]]) -> Iterator[Row]:
    for (smaller, small), (larger, large) in pairwise(zip(bench.orkut_divisors, sizes, strict=True)):
        work, name, peer = f"{step}, ten times the edges", _name(larger), f"itself on {_name(smaller)}"
        yield Row(
            work,
            name,
            peer,
            [each.time for each in large],
            [each.time for each in small],
            1 / MAX_TIME_GROWTH,
        )
        memory = [each.memory for each in large], [each.memory for each in small]
        yield Row(work, name, peer, *memory, 1 / MAX_MEMORY_GROWTH, "MB")


def prepare(folder: Path, divisor: int) -> Path:
    """The text file of a graph with Orkut's mean degree, written unless it is already there."""
    path = folder / f"orkut-over-{divisor}.txt"
    if not path.exists():
        nodes = ORKUT_NODES // divisor
        edges = Synthetic(nodes, degree=2 * ORKUT_EDGES / ORKUT_NODES).edges()
        # The generator numbers nodes by age, which would put the hubs side by side in the cache.
        edges = np.random.default_rng(0).permutation(nodes).astype(np.int32)[edges]
        write_edges(unfinished := path.with_suffix(".partial"), edges)
        unfinished.rename(path)
    return path


def _name(divisor: int) -> str:
    return "Orkut's size" if divisor == 1 else f"1/{divisor} of Orkut"
