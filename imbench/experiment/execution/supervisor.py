"""Run one job at a time through a server process, hold it to its limits, and make its record."""

import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, replace
from queue import Empty, SimpleQueue
from time import monotonic
from typing import IO, Any

from imbench.algorithms.external.watching import import_path
from imbench.experiment.execution import machine
from imbench.experiment.plan import Task
from imbench.experiment.records import SELECTION, Record, Status
from imbench.version import __version__

FORK = hasattr(os, "fork") and sys.platform != "darwin"  # macOS system libraries do not survive a fork
TICK = 0.05
GRACE = 2.0
# The server gets our import path as arguments. In PYTHONPATH, a user's program would inherit it.
START_SERVER = (
    "import runpy, sys; sys.path[:] = sys.argv[4:]; runpy.run_module(sys.argv[1], run_name='__main__')"
)
SERVER_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",  # its thread pool would start on import, before the fork
    "OMP_NUM_THREADS": "1",
    "TQDM_POSITION": "1",  # a job's bars go under the run's
}

Message = dict[str, Any]


class Cancelled(Exception):
    """The run is over, so the job was stopped and has no record."""


def new_record(task: Task, **fields: Any) -> Record:
    known = {"key": task.key, "version": __version__, "graph_hash": task.graph_hash, "limits": task.limits}
    code = {"code": task.code, "scoring_code": task.scoring_code}
    known["problem"] = {name: value for name, value in asdict(task.problem).items() if value is not None}
    return Record.model_validate(known | code | {"machine": machine.this_machine()} | fields)


class Supervisor:
    """Keeps a server warm between jobs. One thread uses it at a time."""

    def __init__(self) -> None:
        self._server: _Server | None = None
        self._tied_to: object = None

    def run(self, task: Task, threads: int, cancelled: Callable[[], bool], bars: bool = False) -> Record:
        """Do a job. A user's method is scored by a second process, in which none of its code has run."""
        if task.source and task.runs_users_code:
            chosen = self._watch(replace(task, seeds_only=True), threads, cancelled, bars).record()
            task = replace(task, selected=chosen)
        if task.selected and task.selected.status is not Status.OK:
            return task.selected.model_copy(update={"key": task.key})
        watch = self._watch(task, threads, cancelled, bars)
        if watch.fields.get("other_graph"):
            return self.run(replace(task, selected=None), threads, cancelled, bars)
        return watch.record()

    def _watch(self, task: Task, threads: int, cancelled: Callable[[], bool], bars: bool) -> "_Watch":
        # A server that has imported a method's libraries would add them to the peak memory of another.
        suits = task.selected or self._tied_to in (None, task.source)
        if self._server and not (self._server.alive and suits):
            self.close()
        server = self._server = self._server or _Server()
        watch = _Watch(task, threads)
        try:
            with machine.occupying(server.process.pid) as sharing:
                server.send((task, threads, bars))
                while watch.exit is None and not watch.stopped:
                    if cancelled():
                        raise Cancelled
                    for message in server.receive():
                        watch.note(message)
                    watch.measure(sharing())
        finally:
            if not watch.reusable:
                self._tied_to = task.source
            if not watch.served:
                self.close(watch.pid)
        return watch

    def close(self, job: int | None = None) -> None:
        if self._server:
            self._server.close(job)
        self._server = self._tied_to = None


class _Server:
    def __init__(self) -> None:
        environment = os.environ | SERVER_ENVIRONMENT
        overridden = json.dumps({name: os.environ.get(name) for name in SERVER_ENVIRONMENT})
        command = [sys.executable, "-P", "-c", START_SERVER, "imbench.experiment.execution.server"]
        command += ["fork" if FORK else "once", overridden, *map(str, import_path())]
        # In its own session, the server outlives a signal to our process group and can end its job.
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, start_new_session=True
        )
        self._messages: SimpleQueue[Message] = SimpleQueue()
        self._reader = threading.Thread(target=self._read, args=[self.process.stdout], daemon=True)
        self._reader.start()

    @property
    def alive(self) -> bool:
        return self.process.poll() is None

    def send(self, request: object) -> None:
        assert self.process.stdin
        with suppress(OSError):  # a dead server is noticed by ``receive``
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()

    def receive(self) -> list[Message]:
        """Wait up to a tick, and return all that has arrived."""
        messages = []
        if ended := not self.alive:
            self._reader.join(TICK * 4)
        with suppress(Empty):
            messages.append(self._messages.get(not ended, TICK))
            while True:
                messages.append(self._messages.get_nowait())
        return [*messages, {"exit": self.process.returncode}] if ended else messages

    def close(self, job: int | None) -> None:
        assert self.process.stdin
        with suppress(OSError):
            self.process.stdin.close()
        if job and not self.alive and job != self.process.pid:
            machine.kill_tree(job)
        try:
            self.process.wait(GRACE)
        except subprocess.TimeoutExpired:
            machine.kill_tree(self.process.pid)
            self.process.wait()
        machine.kill_group(self.process.pid)

    def _read(self, replies: IO[bytes]) -> None:
        with replies:
            for line in replies:
                with suppress(ValueError):
                    self._messages.put(json.loads(line))
        self._messages.put({})


class _Watch:
    """What is known of a running job."""

    def __init__(self, task: Task, threads: int) -> None:
        self.task = task
        self.fields: Message = {"threads": threads, "sharing": 1, "seeds": [], "elapsed": [], "loaded": {}}
        self.pid: int | None = None
        self.exit: int | None = None
        self.served = False
        self.reusable = True
        self.stopped: Message = {}
        self._selecting_since: float | None = None
        self._may_have_children = task.runs_users_code

    def note(self, message: Message) -> None:
        self.pid = message.pop("pid", self.pid)
        self.exit = message.pop("exit", self.exit)
        if "reusable" in message:
            self.served, self.reusable = True, message.pop("reusable")
        for seed, time in message.pop("found", []):
            self.fields["seeds"].append(seed)
            self.fields["elapsed"].append(time)
        for name, digest in message.pop("loaded", {}).items():
            if digest not in self.task.code.values():
                self.fields["loaded"][name] = digest
        if "selecting" in message:
            self._selecting_since = monotonic() if message.pop("selecting") else None
        if "limited_seconds" in message:  # a selection then sends its own, which ends with its last seed
            message["seconds"] = message["limited_seconds"]
        if "peak_mb" in message:
            message["peak_mb"] = max(message["peak_mb"], self.fields.get("peak_mb", 0))
        self.fields |= message

    def measure(self, sharing: int) -> None:
        """Stop a job that is past a limit. Its own final figures count too, so no tick can miss a peak."""
        fields, limits = self.fields, self.task.limits
        fields["sharing"] = max(fields["sharing"], sharing)
        if self.pid and self._selecting_since and self.exit is None:
            fields["seconds"] = fields["limited_seconds"] = monotonic() - self._selecting_since
            if fields["seconds"] >= TICK:
                resident = machine.resident_memory(self.pid, self._may_have_children)
                fields["peak_mb"] = max(fields.get("peak_mb", 0), resident / 2**20)
        if limits.memory and fields.get("peak_mb", 0) * 2**20 > limits.memory:
            self.stopped = {"status": Status.MEMORY, "message": f"over the limit of {limits.memory >> 20} MB"}
        elif limits.time and fields.get("limited_seconds", 0) > limits.time:
            self.stopped = {"status": Status.TIMEOUT, "message": f"over the limit of {limits.time:g} s"}

    def record(self) -> Record:
        message = "" if "status" in self.fields else _death(self.exit)
        fields: Message = {"status": Status.ERROR, "message": message}
        fields |= self.fields | self.stopped
        if self.task.selected:
            fields |= self.task.selected.model_dump(include=SELECTION)
        if fields["status"] != Status.OK:
            fields |= {"score": None, "certificate": None, "rows": []}
        return new_record(self.task, **fields)


def _death(code: int | None) -> str:
    if code is None or code >= 0:
        return f"the job's process exited with status {code} before it had finished"
    hint = "; the machine may have run out of memory" if -code == signal.SIGKILL else ""
    return f"the job's process died of signal {-code} ({signal.strsignal(-code)}){hint}"
