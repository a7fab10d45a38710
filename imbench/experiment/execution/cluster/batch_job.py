"""One worker's batch job in SLURM or PBS: what its script adds, whether it has ended, and why."""

import re
import subprocess
from contextlib import suppress
from pathlib import Path
from shlex import quote
from typing import Any, ClassVar
from uuid import uuid4

import dask
from distributed import Security, Status

ANSWER_SECONDS = 20
LOG_LINES = 10
# A worker's web server cannot be switched off, so it is kept to the worker's own machine.
PRIVATE_WORKER = ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# Each command is followed by a job's id. The pattern matches its answer for a job that will never run again.
QUERIES = {
    "slurm": (
        ["squeue", "--noheader", "--states=all", "--format=%T", "--jobs"],
        r"Invalid job id|\b(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|TIMEOUT)\b",
    ),
    "pbs": (["qstat", "-f"], r"Unknown Job Id|Job has finished|job_state = [CF]\b"),
}


def watched_job(base: Any, folder: Path) -> Any:
    """Extend a job class of dask-jobqueue, so that each script leaves its exit status in ``folder``."""

    class WatchedJob(base):
        by_name: ClassVar[dict[str, Any]] = {}  # the latest job of each worker's name

        def __init__(self, *arguments: Any, **options: Any) -> None:
            self.connected = False
            self._status_file = folder / f"exit-{uuid4().hex}"
            record_status = f"echo $? > {quote(str(self._status_file))}"
            prologue = options.get("job_script_prologue") or []
            options["job_script_prologue"] = [f"trap {quote(record_status)} EXIT", *prologue]
            usual = dask.config.get(f"jobqueue.{options['config_name']}.worker-extra-args", None)
            given = options.get("worker_extra_args") or options.get("extra") or usual or []
            options["worker_extra_args"] = [*PRIVATE_WORKER, *given]
            if security := options.get("security"):  # dask-jobqueue puts the paths in the script unquoted
                files = security.get_tls_config_for_role("worker")
                options["security"] = Security(
                    tls_ca_file=quote(files["ca_file"]),
                    tls_worker_cert=quote(files["cert"]),
                    tls_worker_key=quote(files["key"]),
                )
            super().__init__(*arguments, **options)
            self.by_name[self.name] = self

        @property
        def exit_status(self) -> str:
            """The script's exit status, which is empty until the script has ended."""
            with suppress(OSError):
                return self._status_file.read_text().strip()
            return ""

        async def close(self) -> None:
            await super().close()
            self.status = Status.closed  # Dask asserts this when it closes, and dask-jobqueue omits it

    return WatchedJob


def has_left_queue(job: Any) -> bool:
    """Ask the queue, which also knows of jobs that were cancelled or killed. Without an answer, say no."""
    command, ended = QUERIES[type(job).config_name]
    try:
        answer = subprocess.run(
            [*command, job.job_id], capture_output=True, text=True, errors="replace", timeout=ANSWER_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    text = answer.stdout + answer.stderr
    return bool(re.search(ended, text)) or (answer.returncode == 0 and not text.strip())


def describe_end(job: Any) -> str:
    """Say how a job ended and where its logs are, and quote their last lines."""
    how = f"exited with status {job.exit_status}" if job.exit_status else "left the queue"
    folder = Path(job.log_directory or ".").absolute()
    lines = [f"Batch job {job.job_id} {how}. The workers' logs are in {folder}"]
    # These are SLURM's names, then those of PBS.
    number = re.escape(job.job_id)
    log_name = rf".*-{number}\.(out|err)|.*\.[oe]{number}|{number}\..*(OU|ER)"
    with suppress(OSError):
        for log in sorted(path for path in folder.iterdir() if re.fullmatch(log_name, path.name)):
            if last := log.read_text(errors="replace").splitlines()[-LOG_LINES:]:
                lines += [f"{log.name} ends with:", *(f"    {line}" for line in last)]
    return "\n".join(lines)
