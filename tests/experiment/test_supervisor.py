import os
import signal
import sys

import psutil
import pytest

from imbench.experiment.execution import supervisor

METHODS = """
import os, subprocess, sys, time
from pathlib import Path
import numpy as np

def hog(problem, megabytes=0, seconds=0):
    held = np.ones(megabytes << 20, np.uint8)
    time.sleep(seconds)
    return [0, 1]

def stuck(problem):
    yield 0
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    Path(__file__).with_name("pids").write_text(f"{os.getpid()} {child.pid}\\n")
    time.sleep(600)

def whoami(problem):
    problem.details.update(job=os.getpid(), server=os.getppid())
    return [0, 1]

def meets(problem, me=0):
    here = Path(__file__).parent
    (here / f"{me}.here").touch()
    while len(list(here.glob("*.here"))) < 2:
        time.sleep(0.01)
    time.sleep(0.3)
    return [0, 1]
"""


@pytest.fixture(autouse=True)
def _methods(lab):
    lab.write("m.py", METHODS)


@pytest.fixture(params=[True, False], ids=["fork", "no fork"])
def _either_start(request, monkeypatch):
    if request.param and not supervisor.FORK:
        pytest.skip("this system does not fork")
    monkeypatch.setattr(supervisor, "FORK", request.param)


def test_the_time_limit_stops_a_kernel_and_stands_until_it_changes(lab):
    keys = {"datasets": "['synthetic:nodes=20000']", "k": 50}
    algorithms = "[{name: greedy, runs: 1000000}, degree]"
    before = set(psutil.Process().children(recursive=True))
    outcome = lab.run(algorithms, limits="{time: 1s}", **keys)
    assert (outcome.counts, outcome.failed) == ({"timeout": 1, "ok": 1}, False)
    assert set(psutil.Process().children(recursive=True)) <= before
    assert lab.records()["greedy"].score is None
    assert lab.records()["greedy"].seconds > 1
    assert lab.run(algorithms, limits="{time: 1s, memory: 9G}", **keys).executed == 0
    assert lab.run(algorithms, limits="{time: 0.1s}", **keys).executed == 1


@pytest.mark.usefixtures("_either_start")
def test_a_stopped_job_keeps_its_seeds_unscored_and_leaves_no_process(lab):
    lab.run("[{name: stuck, file: m.py, limits: {time: 1.5}}, degree]")
    record = lab.records()["stuck"]
    assert (record.status, record.seeds, record.score) == ("timeout", ["1"], None)
    assert lab.records()["degree"].status == "ok"
    pids = map(int, (lab.folder / "pids").read_text().split())
    lab.wait_until_gone([psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)])


def test_loading_is_outside_the_time_limit(lab):
    lab.write("slow.py", "import time\ntime.sleep(0.7)\ndef quick(problem):\n    return [0, 1]\n")
    assert lab.run("[{name: quick, file: slow.py}]", limits="{time: 0.5}").counts == {"ok": 1}


def test_the_memory_limit_catches_a_lasting_and_a_brief_excess(lab):
    algorithms = "[{name: hog, file: m.py, megabytes: 200, seconds: [600, 0]}]"
    outcome = lab.run(algorithms, limits="{memory: 180M}")
    assert (outcome.counts, outcome.failed) == ({"memory": 2}, False)
    assert all(record.score is None and record.peak_mb > 180 for record in lab.records().values())
    assert lab.run(algorithms, limits="{memory: 180M}").executed == 0


@pytest.mark.usefixtures("_either_start")
def test_peak_memory_is_each_jobs_own(lab):
    ballast = b"x" * 200_000_000
    lab.run("[{name: hog, file: m.py, megabytes: [100, 0]}]")
    large, small = (record.peak_mb for record in lab.records().values())
    assert large - small == pytest.approx(100, abs=8)
    assert small < len(ballast) / 2**20


@pytest.mark.skipif(not supervisor.FORK, reason="this system does not fork")
def test_jobs_share_one_server_until_a_library_would_inflate_their_memory(lab):
    lab.run("[{name: whoami, file: m.py}, degree, cofim, random]", repeats=3)
    details = [record.details for job, record in lab.results().runs if job.label == "whoami"]
    assert [len({each[key] for each in details}) for key in ("job", "server")] == [3, 1]
    assert lab.records()["random"].peak_mb == pytest.approx(lab.records()["degree"].peak_mb, abs=8)


def test_a_record_counts_the_jobs_that_shared_the_machine(lab, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(lab.folder))
    lab.run("[{name: meets, file: m.py, me: [1, 2]}]", jobs=2)
    assert [record.sharing for record in lab.records().values()] == [2, 2]
    lab.run("[degree]")
    assert lab.records()["degree"].sharing == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_kill_9_of_the_run_leaves_no_process(lab):
    driver = lab.start(lab.config("[{name: stuck, file: m.py}]"))
    lab.wait_for((lab.folder / "pids").exists)
    family = psutil.Process(driver.pid).children(recursive=True)
    assert len(family) >= 2
    os.killpg(driver.pid, signal.SIGKILL)
    lab.wait_until_gone(family)


def test_a_study_obeys_study_limits_and_no_others(lab):
    quick, endless = (f"[{{name: s, kind: fit, sets: {n}, max_size: 2, runs: {n * 99}}}]" for n in (2, 10**5))
    assert lab.run("[]", studies=quick, limits="{memory: 1M}").counts == {"ok": 1}
    assert lab.run("[]", studies=endless, study_limits="{time: 0.2s}").counts == {"timeout": 1}
    assert lab.run("[]", studies=endless, study_limits="{time: 0.2s}").executed == 0
    assert lab.run("[]", studies=quick, rng_seed=1, study_limits="{memory: 1M}").counts == {"memory": 1}
    assert [record.rows for _, record in lab.results().studies] == [[]]
