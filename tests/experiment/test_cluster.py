"""A real scheduler and real workers on loopback. SLURM and PBS have only their job scripts checked."""

import json
import os
import signal
import socket
import subprocess

import psutil
import pytest

from imbench.errors import ImbenchError, InputError
from imbench.experiment.config import load_config
from imbench.experiment.runner import run

jobqueue = pytest.importorskip("dask_jobqueue", reason="needs the extra [cluster]")
cluster = pytest.importorskip("imbench.experiment.cluster")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# On a worker with HOLD set, the method says where it runs and waits to be killed.
METHOD = """
import os, time
from pathlib import Path
from helper import ORDER

def mine(problem):
    if hold := os.environ.get("HOLD"):
        Path(hold).with_suffix(".new").write_text(f"{os.getpid()} {__file__}")
        Path(hold).with_suffix(".new").rename(hold)
        time.sleep(600)
    return ORDER
"""


def start_scheduler(lab):
    file = lab.folder / "scheduler.json"
    lab.spawn("-m", "dask", "scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file)
    lab.wait_for(lambda: file.exists() and file.read_text().endswith("}"))
    return json.loads(file.read_text())["address"]


def start_worker(lab, address, name, **variables):
    home = lab.folder / name
    environment = os.environ | {"IMBENCH_CACHE": str(home / "cache")} | variables
    options = [*LOOPBACK, "--nthreads", 1, "--local-directory", home]
    return lab.spawn("-m", "dask", "worker", address, *options, env=environment)


def held_job(lab, hold):
    lab.wait_for(hold.exists)
    pid, file = hold.read_text().split(maxsplit=1)
    hold.unlink()
    return psutil.Process(int(pid)), file


def test_two_workers_give_the_local_numbers_though_one_is_killed_mid_job(lab):
    lab.write("m.py", METHOD)
    lab.write("helper.py", "ORDER = [3, 1, 2]")
    lab.write("tool", "#!/bin/sh\necho 2 0\n").chmod(0o755)
    algorithms = "[random, imm, {name: mine, file: m.py}, {name: tool, command: [./tool]}]"
    keys = {"datasets": "[g.txt, 'synthetic:nodes=200']", "probabilities": "trivalency", "repeats": 2}
    config, hold = lab.config(algorithms, **keys), lab.folder / "hold"
    assert run(config, out=lab.folder / "local", threads=2).counts == {"ok": 16}

    address = start_scheduler(lab)
    doomed = start_worker(lab, address, "doomed", HOLD=str(hold))
    driver = lab.start(config, scheduler=address, stderr=subprocess.DEVNULL)
    job, _ = held_job(lab, hold)
    driver.kill()
    lab.wait_until_gone([job])  # a worker stops the job of a run that is gone

    driver = lab.start(config, scheduler=address)
    job, file = held_job(lab, hold)
    assert file.startswith(str(lab.folder / "doomed"))
    stored = len(lab.stored())
    for name in ("g.txt", "m.py", "helper.py", "tool"):  # no worker can be reading the originals
        (lab.folder / name).unlink()
    start_worker(lab, address, "survivor")
    lab.wait_for(lambda: len(lab.stored()) > stored)
    os.killpg(doomed.pid, signal.SIGKILL)
    lab.wait_until_gone([job])
    assert driver.wait(120) == 0
    assert lab.answers() == lab.answers(lab.folder / "local")


def test_a_scheduler_that_does_not_answer_is_named(lab, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(ImbenchError, match=f"no Dask scheduler answers at {address}"):
            run(lab.config("[degree]"), out=lab.out, scheduler=address)


@pytest.mark.parametrize(
    ("kind", "job", "lines"),
    [
        ("slurm", "SLURMJob", ["-p long", "-A lab", "--cpus-per-task=8", "--mem=16384M", "-t 36:30:00"]),
        ("pbs", "PBSJob", ["-q long", "-A lab", "-l select=1:ncpus=8:mem=16384MB", "-l walltime=36:30:00"]),
    ],
)
def test_job_scripts(lab, monkeypatch, kind, job, lines):
    section = (
        "cores: 8, memory: 16G, walltime: 1d12h30m, queue: long, account: lab, prologue: [module load x]"
    )
    config = load_config(lab.config("[degree]", cluster=f"{{kind: {kind}, {section}}}"))
    options = cluster.queue_options(config.cluster)
    script = getattr(getattr(jobqueue, kind), job)("SCHEDULER", name="w", **options).job_script()
    prefix = {"slurm": "#SBATCH", "pbs": "#PBS"}[kind]
    assert {"module load x", *(f"{prefix} {line}" for line in lines)} <= set(script.splitlines())
    assert "--nthreads 1 " in script
    monkeypatch.setenv("PATH", "")
    with pytest.raises(InputError, match="login node"):
        run(config, out=lab.out)
