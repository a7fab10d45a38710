"""Run jobs on this machine, several at a time if asked."""

import sys
import threading
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, as_completed

from imbench import progress
from imbench.experiment.plan import Task
from imbench.experiment.records import Record
from imbench.experiment.supervisor import Supervisor
from imbench.parallel import PerThread, available_threads


def run_locally(tasks: list[Task], jobs: int, threads: int | None) -> Generator[Record, None, None]:
    """Yield records as jobs finish. Closing the generator kills the jobs that are running."""
    threads = threads or max(available_threads() // jobs, 1)
    bars = jobs == 1 and progress.shown() and sys.stderr.isatty()
    over = threading.Event()
    supervisors: list[Supervisor] = []

    def new_supervisor() -> Supervisor:
        supervisors.append(supervisor := Supervisor())
        return supervisor

    supervisor = PerThread(new_supervisor)
    pool = ThreadPoolExecutor(jobs)

    def run(task: Task) -> Record:
        return supervisor().run(task, threads, over.is_set, bars)

    try:
        for future in as_completed([pool.submit(run, task) for task in tasks]):
            yield future.result()
    finally:
        over.set()
        pool.shutdown(cancel_futures=True)
        for each in supervisors:
            each.close()
