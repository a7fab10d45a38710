"""Turn a config into jobs, each keyed by a hash of all that decides its answer and of nothing else.

A method's key has two parts, one for the selection and one for its scoring, so that new scoring settings
reuse the stored seeds.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from hashlib import sha256
from itertools import product
from pathlib import Path

from imbench.errors import InputError
from imbench.experiment.config import Config, DatasetSpec, Limits, Params
from imbench.experiment.plugins import Source, files_in
from imbench.experiment.records import Dataset, Job, Manifest, Record, StudyJob
from imbench.experiment.settings import Setting, expand
from imbench.experiment.study_spec import StudySpec
from imbench.graph.loading import describe, source_digest
from imbench.version import __version__

MAX_JOBS = 1_000_000

Stamp = tuple[int, int]


@dataclass(frozen=True)
class Select:
    """Choose ``k`` seeds, score them on ``runs`` worlds, and certify them if there is a ``confidence``."""

    source: Source
    params: Params
    k: int
    runs: int
    confidence: float | None


@dataclass(frozen=True)
class Task:
    """All that a process needs to do one job.

    ``stamps`` are those of the user's files when the key was made. ``selected`` is a record that already
    has the seeds.
    """

    key: str
    title: str
    dataset: DatasetSpec
    graph_hash: str
    probability: str
    diffusion: str
    rng_seed: int
    work: Select | StudySpec
    limits: Limits = field(default_factory=Limits)
    stamps: dict[Path, Stamp] = field(default_factory=dict)
    selected: Record | None = None
    version: str = __version__

    @property
    def source(self) -> Source | None:
        return self.work.source if isinstance(self.work, Select) else None


@dataclass(frozen=True)
class Plan:
    """``tasks`` has each key once, though several of the manifest's jobs may share it."""

    manifest: Manifest
    tasks: list[Task]


def make_plan(config: Config) -> Plan:
    settings = expand(config)
    size = len(settings) * len(config.probabilities) * len(config.diffusion) * config.repeats
    if size > MAX_JOBS:
        raise InputError(f"{config.document.origin}: {size:,} jobs are too many; the limit is {MAX_JOBS:,}")
    code = {source: stamps(source.own_files()) for source in {setting.source for setting in settings}}
    planned: list[tuple[Job | StudyJob, Task]] = []
    for index, dataset in enumerate(config.datasets):
        with config.document.at("datasets", index):
            planner = _Planner(config, dataset, code)
        planned += planner.selections([setting for setting in settings if setting.dataset == dataset.name])
        planned += planner.studies()
    manifest = Manifest(
        config=config,
        datasets=[_dataset(spec) for spec in config.datasets],
        jobs=[job for job, _ in planned if isinstance(job, Job)],
        study_jobs=[job for job, _ in planned if isinstance(job, StudyJob)],
    )
    return Plan(manifest, list({task.key: task for _, task in planned}.values()))


def stamps(files: list[Path]) -> dict[Path, Stamp]:
    return {file: (status.st_size, status.st_mtime_ns) for file in files for status in [file.stat()]}


def graph_files(dataset: DatasetSpec) -> list[Path]:
    return files_in(Path(dataset.path)) if dataset.path else []


def selection_key(key: str) -> str:
    return key.partition("-")[0]


class _Planner:
    """The jobs on one dataset."""

    def __init__(self, config: Config, dataset: DatasetSpec, code: dict[Source, dict[Path, Stamp]]) -> None:
        self.config, self.dataset, self.code = config, dataset, code
        self.stamps = stamps(graph_files(dataset))
        self.graph_hash = source_digest(dataset.origin, **dataset.options)

    def selections(self, settings: list[Setting]) -> Iterator[tuple[Job, Task]]:
        config, dataset = self.config, self.dataset
        confidence = config.certify.confidence if config.certify else None
        grid = product(config.probabilities, config.diffusion, settings, range(config.repeats))
        for probability, diffusion, setting, repeat in grid:
            # All methods share this rng seed, and with it the trivalency draw and the evaluator's worlds.
            rng_seed, runs = config.rng_seed + repeat, self._runs(probability)
            question = (self.graph_hash, probability, diffusion, rng_seed, config.k)
            key = f"{_hash(question, setting.code, setting.params)}-{_hash(runs, confidence)[:8]}"
            job = Job(
                key=key,
                dataset=dataset.name,
                probability=probability,
                diffusion=diffusion,
                algorithm=setting.source.name,
                method=setting.method,
                label=setting.label,
                params=setting.params,
                swept=setting.swept,
                repeat=repeat,
                k=config.k,
            )
            title = f"{dataset.name}, {probability}, {diffusion}, {setting.label}"
            task = Task(
                key=key,
                title=f"{title}, repeat {repeat}" if config.repeats > 1 else title,
                dataset=dataset,
                graph_hash=self.graph_hash,
                probability=probability,
                diffusion=diffusion,
                rng_seed=rng_seed,
                work=Select(setting.source, setting.given, config.k, runs, confidence),
                limits=self._limits(setting),
                stamps=self.stamps | self.code[setting.source],
            )
            yield job, task

    def studies(self) -> Iterator[tuple[StudyJob, Task]]:
        config, dataset = self.config, self.dataset
        for probability, (index, study) in product(config.probabilities, enumerate(config.studies)):
            if study.only is None or dataset.name in study.only:
                question = study.model_dump(exclude={"name", "title", "only"})
                key = _hash(self.graph_hash, probability, config.rng_seed, question)
                title = f"{dataset.name}, {probability}, study {study.name}"
                network = dataset, self.graph_hash, probability, "ic", config.rng_seed
                job = StudyJob(key=key, dataset=dataset.name, probability=probability, study=index)
                yield (
                    job,
                    Task(key, title, *network, work=study, limits=config.study_limits, stamps=self.stamps),
                )

    def _runs(self, probability: str) -> int:
        evaluation = self.config.evaluation
        runs = evaluation.per_probability.get(probability, evaluation.runs)
        if own := self.dataset.evaluation:
            return own.per_probability.get(probability, own.runs if "runs" in own.model_fields_set else runs)
        return runs

    def _limits(self, setting: Setting) -> Limits:
        """The method's own limits come first, then the dataset's, then the config's."""
        layers = (self.config.limits, self.dataset.limits, setting.limits)
        given = {name: getattr(layer, name) for layer in layers for name in layer.model_fields_set}
        return Limits(**given)


def _hash(*values: object) -> str:
    return sha256(json.dumps([__version__, values], sort_keys=True).encode()).hexdigest()[:24]


def _dataset(spec: DatasetSpec) -> Dataset:
    info = describe(spec.origin)
    own_name = spec.path or spec.source
    return Dataset(
        name=spec.name,
        title=spec.title or (spec.name if own_name else info.title),
        credit=spec.credit or info.credit,
        url=info.url,
        synthetic=info.synthetic,
        stand_in=spec.stand_in,
    )
