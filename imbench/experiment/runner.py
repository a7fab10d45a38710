"""Run a config: do the jobs that have no current record, and store each as it finishes."""

from collections import Counter, defaultdict
from collections.abc import Generator, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from imbench import progress
from imbench.errors import DatasetError, InputError
from imbench.experiment.config import Config, load_config
from imbench.experiment.files import locked
from imbench.experiment.local import run_locally
from imbench.experiment.meter import Meter
from imbench.experiment.plan import Select, Task, make_plan, selection_key
from imbench.experiment.records import Record, Status, read_record, write_manifest, write_record
from imbench.experiment.supervisor import new_record
from imbench.graph.graph import ValueKind
from imbench.graph.loading import load

ConfigLike = str | Path | Mapping[str, Any] | Config
THIRD_COLUMN: dict[str, ValueKind] = {"file": "probability", "weights": "weight"}


@dataclass(frozen=True)
class Outcome:
    """``counts`` has the status of every job of the config; ``executed`` of them were not already stored."""

    folder: Path
    counts: dict[str, int]
    executed: int
    failed: bool


def run(
    config: ConfigLike,
    *,
    out: str | Path = "results",
    threads: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    skip_missing: bool = False,
) -> Outcome:
    """Bring ``out/<name>/`` up to date with ``config``. ``threads`` is per job; by default, a fair share."""
    for name, count in (("threads", 1 if threads is None else threads), ("jobs", jobs)):
        if count < 1:
            raise InputError(f"{name} must be at least 1, not {count}")
    config = config if isinstance(config, Config) else load_config(config)
    plan, folder = make_plan(config), Path(out) / config.name
    remote = bool(scheduler or config.cluster)
    with locked(folder, "run"):
        counts, pending = _triage(plan.tasks, folder)
        missing = _open_graphs(config, pending, catalog_too=not remote)
        write_manifest(folder, plan.manifest)
        with Meter(config.name, plan.tasks, stored=counts.total()) as meter:
            runnable = [task for task in pending if task.dataset.name not in missing]
            for task in pending:
                if message := missing.get(task.dataset.name):
                    write_record(folder, new_record(task, status=Status.MISSING, message=message))
                    counts[Status.MISSING.value] += 1
                    meter.skip()
            if runnable:
                with closing(_execute(runnable, config, threads, jobs, scheduler)) as records:
                    for record in records:
                        write_record(folder, record)
                        counts[record.status.value] += 1
                        meter.finish(record)
    failed = bool(counts[Status.ERROR] or (counts[Status.MISSING] and not skip_missing))
    return Outcome(folder, dict(counts), len(pending), failed)


def describe(config: ConfigLike, *, out: str | Path = "results") -> str:
    """The jobs of a config, and which of them ``run`` would do. Nothing is parsed, fetched or written."""
    config = config if isinstance(config, Config) else load_config(config)
    tasks, folder = make_plan(config).tasks, Path(out) / config.name
    actions = {task.key: "score" if task.selected else "run" for task in _triage(tasks, folder)[1]}
    lines = [f"{actions.get(task.key, 'stored'):<7}{task.title}" for task in tasks]
    return "\n".join([*lines, f"{config.name}: {len(actions)} of {len(tasks)} jobs to run into {folder}"])


def _execute(
    tasks: list[Task], config: Config, threads: int | None, jobs: int, scheduler: str | None
) -> Generator[Record, None, None]:
    if not (scheduler or config.cluster):
        return run_locally(tasks, jobs, threads)
    try:
        from imbench.experiment.cluster import run_on_cluster
    except ModuleNotFoundError as error:
        raise InputError(f"a cluster needs {error.name}; install imbench with its extra: [cluster]") from None
    return run_on_cluster(tasks, threads, scheduler, config.cluster)


def _triage(tasks: list[Task], folder: Path) -> tuple[Counter[str], list[Task]]:
    """The statuses of the tasks whose records stand, and the other tasks, with any seeds stored for them."""
    scorings = defaultdict(list)
    for path in sorted(folder.glob("records/*.json")):
        scorings[selection_key(path.stem)].append(path.stem)
    counts: Counter[str] = Counter()
    pending = []
    for task in tasks:
        if (record := read_record(folder, task.key)) and _stands(record, task):
            counts[record.status.value] += 1
            continue
        others = (read_record(folder, key) for key in scorings[selection_key(task.key)])
        selected = next((other for other in others if other and other.status is Status.OK), None)
        pending.append(replace(task, selected=selected))
    return counts, pending


def _stands(record: Record, task: Task) -> bool:
    """Hitting a limit is a result until the limit changes. A failure never is."""
    if record.status is Status.TIMEOUT:
        return record.limits.time == task.limits.time
    if record.status is Status.MEMORY:
        return record.limits.memory == task.limits.memory is not None
    return record.status in (Status.OK, Status.UNSUPPORTED)


def _open_graphs(config: Config, tasks: list[Task], catalog_too: bool) -> dict[str, str]:
    """Fetch and cache the graphs that ``tasks`` need, so that bad input shows before any job starts.

    Return why, for each dataset that cannot be had.
    """
    missing = {}
    for index, dataset in enumerate(config.datasets):
        own = [task for task in tasks if task.dataset.name == dataset.name]
        if not own or not (dataset.path or catalog_too):
            continue
        try:
            with config.document.at("datasets", index):
                graph = load(dataset.origin, **dataset.options)
                if config.k > graph.nodes and any(isinstance(task.work, Select) for task in own):
                    raise InputError(f"k = {config.k}, but {dataset.name} has only {graph.nodes} nodes")
                for probability in THIRD_COLUMN.keys() & {task.probability for task in own}:
                    graph.arc_values(THIRD_COLUMN[probability])
        except DatasetError as error:
            missing[dataset.name] = str(error)
            progress.note(f"skipping {dataset.name}: {error}")
    return missing
