"""Results folders with made-up records, so that a test decides every number and status."""

import csv
from itertools import product

import numpy as np

from imbench.experiment.config import Config
from imbench.experiment.records import (
    Certified,
    Dataset,
    GraphFacts,
    Job,
    Machine,
    Manifest,
    Packed,
    Record,
    Score,
    write_manifest,
    write_record,
)
from imbench.report.results import ResultsView

K, BLOCKS = 4, 100
MACHINE = Machine(processor="Abacus", cores=2, memory_gb=8, system="Linux", python="3.11")
GRAPH = GraphFacts(
    nodes=50, edges=100, directed=False, max_degree=9, self_loops_dropped=0, duplicates_merged=0
)


def make_folder(folder, answer, algorithms, datasets=("a", "b"), **settings):
    """``answer(job)`` gives a status, None for no record, or the keywords of ``finished``.

    A dataset whose name starts with "syn" is synthetic.
    """
    entries = {
        "name": folder.name,
        "k": K,
        "datasets": [{"name": entry} if isinstance(entry, str) else entry for entry in datasets],
        "algorithms": [{"name": entry} if isinstance(entry, str) else entry for entry in algorithms],
    }
    config = Config.model_validate(entries | settings)
    jobs = list(_jobs(config))
    infos = [
        Dataset(name=d.name, synthetic=d.name.startswith("syn"), stand_in=d.stand_in, credit=d.credit or "")
        for d in config.datasets
    ]
    write_manifest(folder, Manifest(config=config, datasets=infos, jobs=jobs))
    for job in jobs:
        if (given := answer(job)) is not None:
            fields = (
                {"status": given, "message": f"it was {given}"}
                if isinstance(given, str)
                else finished(job, **given)
            )
            graph = None if given == "missing" else GRAPH
            common = {"version": "1", "graph_hash": "", "machine": MACHINE, "limits": config.limits}
            write_record(folder, Record(key=job.key, graph=graph, **common | fields))
    return ResultsView.read(folder)


def finished(job, spread=100.0, seconds=1.0, noise=0.0, seeds=None, ratio=None, further=None, **fields):
    """All jobs of a repeat share large swings between blocks, as on common worlds; ``noise`` is their own.

    ``fields`` are further ones of the record.
    """
    shared = np.random.default_rng(job.repeat).normal(0, 20, BLOCKS)
    own = np.random.default_rng(int(job.key)).normal(0, noise, BLOCKS)
    growth = np.arange(1, job.k + 1) / job.k
    batches = np.outer(spread + shared - shared.mean() + own - own.mean(), growth)
    score = Score(
        runs=BLOCKS,
        curve=(spread * growth).tolist(),
        stderr=(batches.std(axis=0, ddof=1) / np.sqrt(BLOCKS)).tolist(),
        samples=Packed.of(batches[:, -1].astype(np.int32)),
        batches=Packed.of(batches),
        further=further or {},
    )
    return {
        "status": "ok",
        "seeds": seeds or [str(node) for node in range(job.k)],
        "elapsed": (seconds * growth).tolist(),
        "seconds": seconds,
        "peak_mb": 40.0,
        "score": score,
        "certificate": ratio and Certified(ratio_lower_bound=ratio, confidence=0.99),
    } | fields


def read_csv(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _jobs(config):
    grid = product(config.datasets, config.probabilities, config.diffusion, config.algorithms)
    count = 0
    for dataset, probability, diffusion, spec in grid:
        if spec.only and dataset.name not in spec.only:
            continue
        method = spec.label or spec.name
        sweeps = {name: values for name, values in spec.params.items() if isinstance(values, list)}
        for values, repeat in product(product(*sweeps.values()), range(config.repeats)):
            swept = dict(zip(sweeps, values, strict=True))
            text = ", ".join(f"{name}={value}" for name, value in swept.items())
            yield Job(
                key=str(count := count + 1),
                dataset=dataset.name,
                probability=probability,
                diffusion=diffusion,
                algorithm=spec.name,
                method=method,
                label=f"{method} ({text})" if swept else method,
                params=spec.params | swept,
                swept=swept,
                repeat=repeat,
                k=config.k,
            )
