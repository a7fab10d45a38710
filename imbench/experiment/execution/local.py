"""Run jobs on this machine, several at a time if asked."""

import sys
import threading
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import SimpleQueue

from imbench import progress
from imbench.experiment.execution.supervisor import Supervisor
from imbench.experiment.plan import Backlog, Task
from imbench.experiment.records import Record
from imbench.parallel import PerThread, available_threads


def fair_share(jobs: int) -> int:
    """The threads of each job, when ``jobs`` of them run at once."""
    return max(available_threads() // jobs, 1)


def run_locally(tasks: list[Task], jobs: int, threads: int | None) -> Generator[Record, None, None]:
    """Yield records as jobs finish. Closing the generator kills the jobs that are running."""
    threads = threads or fair_share(jobs)
    bars = jobs == 1 and progress.shown() and sys.stderr.isatty()
    over = threading.Event()
    supervisors: list[Supervisor] = []

    def new_supervisor() -> Supervisor:
        supervisors.append(supervisor := Supervisor())
        return supervisor

    supervisor = PerThread(new_supervisor)
    backlog = Backlog(tasks)
    finished: SimpleQueue[Future[Record]] = SimpleQueue()
    pool = ThreadPoolExecutor(jobs)

    def run(task: Task) -> Record:
        return supervisor().run(task, threads, over.is_set, bars)

    def submit(ready: list[Task]) -> None:
        for task in ready:
            pool.submit(run, task).add_done_callback(finished.put)

    try:
        submit(backlog.ready)
        for _ in tasks:
            yield (record := finished.get().result())
            submit(backlog.released_by(record))
    finally:
        over.set()
        pool.shutdown(cancel_futures=True)
        for each in supervisors:
            each.close()
