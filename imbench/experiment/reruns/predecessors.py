"""Find the record that each job had in the folder's last run, under whatever key it had then.

A key changes with the code, so jobs are matched through the last manifest, by their names and parameters.
"""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from imbench.errors import InputError
from imbench.experiment.plan import Plan, Select, Task
from imbench.experiment.records import Job, Manifest, Record, Status, StoredRecords, StudyJob, read_manifest


@dataclass(frozen=True)
class Predecessor:
    """``difference`` says why the record answers another question than the job's, if it does."""

    record: Record
    difference: str = ""

    @property
    def same_question(self) -> bool:
        return not self.difference


def predecessors(plan: Plan, folder: Path, stored: StoredRecords) -> dict[str, Predecessor]:
    """By the key of each task that had a result."""
    try:
        old = read_manifest(folder)
    except InputError:
        return {}
    new, tasks = plan.manifest, {task.key: task for task in plan.tasks}

    def result(key: str) -> Record | None:
        """A job that an interrupted run did not reach still has the record from before that run."""
        records = (record for each in (key, old.previous.get(key, "")) for record in stored.versions(each))
        return next((each for each in records if each.status not in (Status.ERROR, Status.MISSING)), None)

    found = {}
    namesakes = defaultdict(list)
    for job in old.jobs:
        namesakes[_name(job)].append(job)
    for job in new.jobs:
        task = tasks[job.key]
        earlier = next((each for each in namesakes[_name(job)] if _same_setting(each, job, task)), None)
        if earlier and (record := result(earlier.key)):
            other = "the campaign has changed" if earlier.campaign != job.campaign else ""
            found[job.key] = Predecessor(record, other or _difference(old, earlier, record, new, task))
    studies = {_study_name(old, job): job for job in old.study_jobs}
    for study in new.study_jobs:
        before = studies.get(_study_name(new, study))
        if before and (record := result(before.key)):
            same = _study_question(old, before) == _study_question(new, study)
            found[study.key] = Predecessor(record, "" if same else "its settings have changed")
    return found


def _name(job: Job) -> tuple[object, ...]:
    return job.dataset, job.probability, job.diffusion, job.algorithm, job.method, job.repeat, job.seeds_from


def _study_name(manifest: Manifest, job: StudyJob) -> tuple[str, ...]:
    return job.dataset, job.probability, job.diffusion, manifest.config.studies[job.study].name


def _study_question(manifest: Manifest, job: StudyJob) -> tuple[object, ...]:
    """The settings that a study's rows depend on. A job that covers a whole graph depends on more."""
    config, study = manifest.config, manifest.config.studies[job.study]
    taken = (config.probabilities, config.diffusion, config.algorithms) if study.one_job_per_graph else ()
    return study.model_dump(), config.rng_seed, *taken


def _same_setting(old: Job, new: Job, task: Task) -> bool:
    """A parameter that the method has gained since may be at its default."""
    given = task.work.params if isinstance(task.work, Select) else {}
    return all(
        old.params[name] == value if name in old.params else name not in given
        for name, value in new.params.items()
    )


def _difference(old: Manifest, job: Job, record: Record, new: Manifest, task: Task) -> str:
    if (job.k, old.config.rng_seed) != (new.config.k, new.config.rng_seed):
        return "k or rng_seed has changed"
    spec = next(each for each in old.config.datasets if each.name == job.dataset)
    # A catalog dataset's hash also changes when the catalog gains an address, so its name decides.
    same_name = not spec.path and (spec.origin, spec.options) == (task.dataset.origin, task.dataset.options)
    return "" if same_name or record.graph_hash == task.graph_hash else "the graph has changed"
