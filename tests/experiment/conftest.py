import subprocess
import sys
import time
from pathlib import Path
from textwrap import dedent

import psutil
import pytest

import imbench
from imbench import progress
from imbench.experiment.records import read_results
from imbench.experiment.runner import run

EDGES = "10 1\n10 2\n10 3\n10 4\n11 1\n11 2\n11 3\n12 5\n12 6\n"
RUN_OPTIONS = ("threads", "jobs", "skip_missing", "keep_stale")
DRIVER = """
import sys
from imbench import progress
from imbench.experiment.runner import run
progress.show()
try:
    run(sys.argv[1], out=sys.argv[2], threads=1, jobs=int(sys.argv[3]), scheduler=sys.argv[4] or None)
except KeyboardInterrupt:
    sys.exit(130)
"""


class Lab:
    """A folder with a small graph, in which a test writes configs and runs them."""

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "results"
        self.processes = []
        self.write("g.txt", EDGES)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(dedent(text))
        return path

    def config(self, algorithms, **keys):
        keys = {"datasets": "[g.txt]", "k": 2, "evaluation": "{runs: 200}", "algorithms": algorithms} | keys
        return self.write("study.yaml", "".join(f"{key}: {value}\n" for key, value in keys.items()))

    def run(self, algorithms, **keys):
        """``keys`` are those of the config, and the options of the run."""
        options = {name: keys.pop(name) for name in RUN_OPTIONS if name in keys}
        return run(self.config(algorithms, **keys), out=self.out, **{"threads": 1} | options)

    def everything_stored(self):
        """The content of every record in the results, whether current or replaced."""
        files = self.out.rglob("*.json")
        return {path.read_bytes() for path in files if path.parent.name in ("records", "replaced")}

    def results(self):
        return read_results(self.out / "study")

    def records(self):
        return {job.label: record for job, record in self.results().runs}

    def answers(self, out=None):
        """All that a run found, times aside."""
        results = read_results((out or self.out) / "study")
        assert not results.pending
        kept = {"status", "seeds", "score", "certificate", "graph", "graph_hash"}
        return [(job, record.model_dump(include=kept)) for job, record in results.runs]

    def stored(self):
        return list(self.out.glob("study/records/*.json"))

    def spawn(self, *arguments, **options):
        """A Python process in a group of its own, which does not outlive the test."""
        options = {"cwd": Path(imbench.__file__).parents[1], "start_new_session": True} | options
        self.processes.append(process := subprocess.Popen([sys.executable, *map(str, arguments)], **options))
        return process

    def start(self, config, jobs=1, scheduler="", **options):
        return self.spawn("-c", DRIVER, config, self.out, jobs, scheduler, **options)

    @staticmethod
    def wait_for(condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            time.sleep(0.005)
        return value

    def wait_until_gone(self, processes):
        def gone(process):
            try:
                return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        self.wait_for(lambda: all(map(gone, processes)), seconds=30)


@pytest.fixture
def notes(monkeypatch):
    """All that the user is told on stderr."""
    monkeypatch.setattr(progress, "note", (told := []).append)
    return told


@pytest.fixture
def lab(tmp_path):
    yield (lab := Lab(tmp_path))
    for process in lab.processes:
        if process.poll() is None:
            for child in psutil.Process(process.pid).children():
                if "imbench.experiment.execution.server" not in child.cmdline():  # a server ends by itself
                    child.kill()
            process.kill()
        process.wait()
