"""Decide what a rerun has to do, so that it gives what a fresh folder would give, and say why.

A record's key covers the config's settings and the code that is known before a job runs. The rest is compared
here: the graph that was really loaded, the files that the method loaded as it ran, and the limits.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from imbench.algorithms.external.watching import locate_loaded
from imbench.code_digests import Digests, digest_of_file, installed_version
from imbench.experiment.plan import Plan, Select, Task, selection_key
from imbench.experiment.records import SELECTION, Machine, Record, Status, StoredRecords
from imbench.experiment.reruns.predecessors import Predecessor, predecessors
from imbench.experiment.studies.core.study import search_path

NAMES_SHOWN = 3
FORMAT_1 = "format 1 did not record the code"
OTHER_GRAPH = "the graph has changed"


@dataclass(frozen=True)
class Conditions:
    """How the jobs would run now. ``machine`` is None on a cluster, and ``threads`` where workers decide.

    ``graph_digest`` gives the digest of a task's graph, or None if the graph is not on this machine.
    """

    graph_digest: Callable[[Task], str | None]
    machine: Machine | None
    threads: int | None
    keep_stale: bool = False


@dataclass
class Triage:
    """What is to be done for a plan.

    ``standing`` has the records that need no work, and ``unwritten`` the keys of those among them that are
    not yet stored as they should be. ``reasons`` says, by key, why a job that had a record is ``pending``.
    """

    standing: dict[str, Record] = field(default_factory=dict)
    unwritten: list[str] = field(default_factory=list)
    pending: list[Task] = field(default_factory=list)
    reasons: dict[str, str] = field(default_factory=dict)
    previous: dict[str, str] = field(default_factory=dict)


def triage(plan: Plan, folder: Path, now: Conditions) -> Triage:
    """Sort the tasks into those whose records stand, those whose seeds need scoring, and the rest."""
    stored = StoredRecords(folder)
    earlier = predecessors(plan, folder, stored)
    by_selection = defaultdict(list)
    for key in stored:
        by_selection[selection_key(key)].append(key)
    found, judge = Triage(), _Judge(now)
    chosen: dict[str, Record | None] = {}
    for task in plan.tasks:
        if task.after:
            _follow(found, task, chosen[task.after], stored.current(task.key))
            continue
        keys = sorted(by_selection[selection_key(task.key)], key=lambda key: key != task.key)
        records = (record for key in keys for record in stored.versions(key))
        record, reason = judge.best(task, records, before := earlier.get(task.key))
        if before and before.same_question:
            found.previous[task.key] = before.record.key
        if record and (record.status is not Status.OK or _same_scoring(record, task)):
            record = record.model_copy(update={"key": task.key})
            _keep(found, record, stored.current(task.key))
        else:
            found.pending.append(replace(task, selected=record))
            if reason := _why_rescore(record, task) if record else reason:
                found.reasons[task.key] = reason
        # Seeds of format 1 may yet turn out not to fit the graph, so other repeats wait for their scoring.
        chosen[task.key] = record if record and (record.graph_digest or task.key in found.standing) else None
    return found


def notes_on(found: Triage, plan: Plan) -> Iterator[str]:
    """A line for each reason why records are stale, and for each method whose records might be."""
    stale: dict[tuple[str, str], list[str]] = defaultdict(list)
    for task in found.pending:
        if reason := found.reasons.get(task.key):
            stale["to be scored again" if task.selected else "to be run again", reason].append(task.name)
    records = {task.key: task.selected for task in found.pending} | found.standing
    unsure = []
    for task in plan.tasks:
        if (record := records.get(task.key)) and record.stale:
            stale["kept and marked", record.stale].append(task.name)
        elif record and record.started_processes and not any(source.files for source in task.sources):
            unsure.append(task.name)
    for (action, reason), names in stale.items():
        yield f"stale, {action}: {len(names)} job(s) of {_some(list(dict.fromkeys(names)))}, because {reason}"
    for name in dict.fromkeys(unsure):
        yield (
            f"warning: {name} runs other processes, so imbench cannot know all the code that it loads; "
            "its stored seeds stand unless a file that it names, imports or lists under 'files' has changed"
        )


def _keep(found: Triage, record: Record, current: Record | None) -> None:
    found.standing[record.key] = record
    if current is None or record.model_dump_json() != current.model_dump_json():
        found.unwritten.append(record.key)


def _follow(found: Triage, task: Task, first: Record | None, current: Record | None) -> None:
    """A repeat that scores the seeds of ``first`` stands for as long as it has just those."""
    if first is None:
        found.pending.append(task)
    elif first.status is not Status.OK:
        _keep(found, first.model_copy(update={"key": task.key}), current)
    elif current and current.status is Status.OK and _selection(current) == _selection(first):
        found.standing[task.key] = current
    else:
        found.pending.append(replace(task, selected=first, after=None))


def _selection(record: Record) -> str:
    return record.model_dump_json(include={*SELECTION, "graph_digest"})


class _Judge:
    """Each ``why`` method gives the reason why a record does not hold now, or else empty text."""

    def __init__(self, now: Conditions) -> None:
        self.now = now
        self._digest_of_file = cache(digest_of_file)

    def best(
        self, task: Task, records: Iterator[Record], before: Predecessor | None
    ) -> tuple[Record | None, str]:
        """A record whose selection holds, if possible with the right scoring too; or else why none does."""
        usable, reasons = None, []
        for record in records:
            if record.status in (Status.ERROR, Status.MISSING):
                continue
            if reason := self._why_other_run(record, task) or self._why_other_code(record, task):
                reasons.append(reason)
            elif _same_scoring(record, task):
                return record.model_copy(update={"stale": ""}), ""
            else:
                usable = usable or record.model_copy(update={"stale": ""})
        if usable or not before:
            return usable, next(iter(reasons), "")
        if not before.same_question:
            return None, before.difference
        record = before.record
        other_run, other_code = self._why_other_run(record, task), self._why_other_code(record, task)
        keepable = isinstance(task.work, Select) and (record.graph_digest or record.status is Status.OK)
        if self.now.keep_stale and keepable and other_code and not other_run:
            return record.model_copy(update={"stale": other_code}), ""
        return None, other_run or other_code or OTHER_GRAPH

    def _why_other_run(self, record: Record, task: Task) -> str:
        if record.graph_digest and self.now.graph_digest(task) not in (None, record.graph_digest):
            return OTHER_GRAPH
        limits, before, status = task.limits, record.limits, record.status
        too_slow = limits.time and (record.limited_seconds or record.seconds or 0) > limits.time
        too_large = limits.memory and (record.peak_mb or 0) * 2**20 > limits.memory
        if status is Status.MEMORY and not (before.memory and (record.peak_mb or 0) * 2**20 > before.memory):
            return "it ran out of memory without reaching a limit of the config"
        if limits.time != before.time if status is Status.TIMEOUT else too_slow:
            return "the time limit has changed"
        if limits.memory != before.memory if status is Status.MEMORY else too_large:
            return "the memory limit has changed"
        if status in (Status.TIMEOUT, Status.MEMORY):
            threads = self.now.threads or record.threads
            if threads > record.threads if status is Status.TIMEOUT else threads < record.threads:
                return "it was stopped with another number of threads"
            if self.now.machine not in (None, record.machine):
                return "it was stopped on another machine"
        return ""

    def _why_other_code(self, record: Record, task: Task) -> str:
        if not record.code:
            return FORMAT_1
        if sorted(record.code.values()) != sorted(task.code.values()):
            return _changed(_differing(record.code, task.code))
        on_cluster, folders = self.now.machine is None, search_path(task.sources)
        changed = []
        for name, digest in record.loaded.items():
            path = locate_loaded(name, folders)
            # A file that only the workers have cannot be checked from here.
            if self._digest_of_file(path) != digest if path else not on_cluster:
                changed.append(name)
        if not on_cluster:
            changed += [name for name, used in record.libraries.items() if installed_version(name) != used]
        return _changed(changed)


def _same_scoring(record: Record, task: Task) -> bool:
    return record.key.partition("-")[2] == task.key.partition("-")[2]


def _why_rescore(record: Record, task: Task) -> str:
    if not record.scoring_code:
        return FORMAT_1
    both = record.scoring_code.keys() & task.scoring_code.keys()
    changed = [name for name in _differing(record.scoring_code, task.scoring_code) if name in both]
    return _changed(changed) or "the settings of 'evaluation' or 'certify' have changed"


def _differing(old: Digests, new: Mapping[str, str]) -> list[str]:
    """The edited files come first, since they are the cause of any that were added or dropped."""
    names = [name for name in old | dict(new) if old.get(name) != new.get(name)]
    return sorted(names, key=lambda name: name not in old or name not in new)


def _changed(names: list[str]) -> str:
    return f"{_some(names)} {'has' if len(names) == 1 else 'have'} changed" if names else ""


def _some(names: list[str]) -> str:
    more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
    return ", ".join(names[:NAMES_SHOWN]) + more
