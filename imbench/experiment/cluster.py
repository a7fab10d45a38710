"""Run jobs on Dask workers: those of a running scheduler, or ones started through SLURM or PBS.

A worker thread supervises a job's process just as a local run does, and returns the record for the driver
to store. Dask gives the jobs of a worker that dies to another.
"""

import shutil
from collections.abc import Generator, Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import ceil
from typing import Any
from uuid import uuid4

from distributed import Client, SpecCluster, Worker, WorkerPlugin, as_completed, get_worker
from distributed import Status as DaskStatus

from imbench import progress
from imbench.errors import ImbenchError, InputError
from imbench.experiment.config import Cluster
from imbench.experiment.plan import Task
from imbench.experiment.plugins import describe_exception
from imbench.experiment.records import Record, Status
from imbench.experiment.shipping import Parcel, Shipment, pack
from imbench.experiment.supervisor import Supervisor, new_record
from imbench.parallel import PerThread, available_threads

CONNECT_SECONDS = 10
SUBMIT_COMMANDS = {"slurm": "sbatch", "pbs": "qsub"}

_supervisor = PerThread(Supervisor)


def run_on_cluster(
    tasks: list[Task], threads: int | None, scheduler: str | None, cluster: Cluster | None
) -> Generator[Record, None, None]:
    """Yield records as jobs finish. Closing the generator stops the jobs that are running."""
    shipments, parcels = pack(tasks)
    with ExitStack() as stack:
        if cluster and not scheduler:
            workers = stack.enter_context(queued_workers(cluster))
            client = stack.enter_context(Client(workers, set_as_default=False))
            threads = threads or cluster.cores
        else:
            client = stack.enter_context(_connect(str(scheduler)))
        if not client.nthreads():
            progress.note(f"waiting for workers to join {client.scheduler.address}")
        if parcels:
            name = f"imbench-{uuid4()}"
            stack.callback(_recall, client, name)
            try:
                client.register_plugin(_Delivery(parcels), name=name)
            except Exception as error:
                raise ImbenchError(
                    f"cannot send files to the workers ({describe_exception(error)}); "
                    "the scheduler and each worker need imbench and a writable IMBENCH_CACHE"
                ) from None
        futures = {client.submit(_work, each, threads, pure=False): each.task for each in shipments}
        for future in as_completed(list(futures), loop=client.loop):
            task = futures.pop(future)
            if future.cancelled():
                raise ImbenchError("the scheduler was lost; finished records are safe, so run again")
            try:
                record = future.result()
            except Exception as error:
                record = new_record(task, status=Status.ERROR, message=describe_exception(error))
            yield record


def queue_options(cluster: Cluster) -> dict[str, Any]:
    """The keywords of dask-jobqueue for workers that have one Dask thread and all the reserved cores."""
    minutes, seconds = divmod(ceil(cluster.walltime), 60)
    megabytes = ceil(cluster.memory / 2**20)
    reservation: dict[str, dict[str, Any]] = {
        "slurm": {"job_cpu": cluster.cores, "job_mem": f"{megabytes}M"},
        "pbs": {"resource_spec": f"select=1:ncpus={cluster.cores}:mem={megabytes}MB"},
    }
    return {
        "job_name": "imbench",
        "cores": 1,
        "processes": 1,
        "memory": f"{megabytes}MiB",
        "walltime": f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}",
        "queue": cluster.queue,
        "account": cluster.account,
        "job_script_prologue": cluster.prologue,
        **reservation[cluster.kind],
        **cluster.options,
    }


@contextmanager
def queued_workers(cluster: Cluster) -> Iterator[SpecCluster]:
    """Start a scheduler here and submit its workers. Leaving cancels them."""
    from dask_jobqueue import PBSCluster, SLURMCluster

    if not shutil.which(command := SUBMIT_COMMANDS[cluster.kind]):
        raise InputError(f"cluster: there is no {command} here; run on a login node, or remove 'cluster'")
    kind = SLURMCluster if cluster.kind == "slurm" else PBSCluster
    options = queue_options(cluster)
    try:
        options["scheduler_options"] = {"dashboard": False, **options.get("scheduler_options", {})}
        workers = kind(**options)
    except (TypeError, ValueError) as error:
        raise InputError(f"cluster: dask-jobqueue refuses these options: {error}") from None

    async def submit() -> None:
        workers.scale(cluster.workers)
        await workers

    with workers:
        try:
            workers.sync(submit)
        except (RuntimeError, ValueError) as error:
            for job in workers.workers.values():
                if not job.job_id:
                    job.status = DaskStatus.failed  # or closing would stop at an assertion
            raise ImbenchError(f"cluster: {command} did not take the workers: {error}") from None
        # Unlike a fixed scale, this replaces the workers that reach their walltime.
        workers.adapt(minimum=cluster.workers, maximum=cluster.workers)
        yield workers


def _connect(address: str) -> Client:
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except ValueError as error:
        raise InputError(f"{address!r} is not a scheduler's address, like tcp://host:8786: {error}") from None
    except OSError:
        raise ImbenchError(
            f"no Dask scheduler answers at {address}; start one with 'dask scheduler'"
        ) from None


class _Delivery(WorkerPlugin):
    """Unpacks the parcels on every worker, including those that join later."""

    def __init__(self, parcels: list[Parcel]) -> None:
        self.parcels = parcels

    def setup(self, worker: Worker) -> None:
        for parcel in self.parcels:
            parcel.unpack()
        self.parcels = []


def _recall(client: Client, plugin: str) -> None:
    if client.status == "running":
        with suppress(Exception):  # the scheduler or a worker may be going down
            client.unregister_worker_plugin(plugin)


def _work(shipment: Shipment, threads: int | None) -> Record:
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    threads = threads or max(available_threads() // worker.state.nthreads, 1)
    return _supervisor().run(shipment.arrived(), threads, lambda: state.state == "cancelled")
