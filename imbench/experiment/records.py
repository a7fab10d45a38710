"""A results folder: ``manifest.json`` lists the current jobs, and ``records/<key>.json`` holds each answer.

A key is a hash of all that decides the answer, so a record says nothing of names and labels: the manifest
does. Records of jobs that left the config stay on disk, and count again if those jobs come back.
"""

import zlib
from base64 import b64decode, b64encode
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, Final, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from imbench.errors import InputError
from imbench.experiment.config import Config, Limits, Params
from imbench.experiment.files import write_file

FORMAT: Final = 1
MANIFEST = "manifest.json"


class Status(StrEnum):
    OK = "ok"
    TIMEOUT = "timeout"
    MEMORY = "memory"
    ERROR = "error"
    UNSUPPORTED = "unsupported"
    MISSING = "missing"


class Stored(BaseModel):
    model_config = ConfigDict(frozen=True, ser_json_inf_nan="constants")


class Packed(Stored):
    """An array as base64 of zlib. Bytes of equal significance lie together, which compresses better."""

    dtype: str
    shape: tuple[int, ...]
    data: str

    @classmethod
    def of(cls, array: NDArray[Any]) -> Self:
        planes = array.ravel().view(np.uint8).reshape(-1, array.itemsize).T
        data = b64encode(zlib.compress(planes.tobytes(), 1)).decode()
        return cls(dtype=array.dtype.str, shape=array.shape, data=data)

    @property
    def array(self) -> NDArray[Any]:
        planes = np.frombuffer(zlib.decompress(b64decode(self.data)), np.uint8)
        items = planes.reshape(np.dtype(self.dtype).itemsize, -1).T
        return items.copy().view(self.dtype).reshape(self.shape)


class Score(Stored):
    """The evaluator's ``Estimate``. Two scores may be paired only if their ``worlds`` are equal.

    ``worlds`` is a digest of the network, the rng seed and the simulator's code. Format 1 left it empty.
    """

    runs: int
    curve: list[float]
    stderr: list[float]
    samples: Packed
    batches: Packed
    worlds: str = ""

    @property
    def spread(self) -> float:
        return self.curve[-1]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        """Unpacking tests zlib's checksum, so that damage which leaves valid JSON is found too."""
        try:
            sizes = {len(self.curve), len(self.stderr), self.batches.array.shape[-1]}
            whole = len(sizes) == 1 and self.samples.array.size > 0
        except (zlib.error, TypeError, IndexError):
            whole = False
        if not whole:
            raise ValueError("the score is damaged")
        return self


class Certified(Stored):
    ratio_lower_bound: float
    confidence: float


class Machine(Stored):
    processor: str
    cores: int
    memory_gb: float
    system: str
    python: str


class GraphFacts(Stored):
    nodes: int
    edges: int
    directed: bool
    max_degree: int
    self_loops_dropped: int
    duplicates_merged: int


class Record(Stored):
    """What one job gave. Only an ``ok`` record has a ``score`` or ``rows``.

    ``elapsed[i]`` is the time until ``seeds[i]`` was known; a job that was stopped keeps those it had found.
    ``seconds`` and ``peak_mb`` cover the selection, up to the moment it was stopped if it was.
    ``sharing`` is the most jobs that ran on the machine at once, this one included.
    """

    format: Literal[1] = FORMAT
    key: str
    status: Status
    message: str = ""
    version: str
    graph_hash: str
    graph: GraphFacts | None = None
    machine: Machine
    threads: int = 1
    sharing: int = 1
    limits: Limits = Limits()
    seeds: list[str] = []
    elapsed: list[float] = []
    seconds: float | None = None
    peak_mb: float | None = None
    details: dict[str, Any] = {}
    score: Score | None = None
    certificate: Certified | None = None
    rows: list[dict[str, Any]] = []
    stale: str = ""


class Job(Stored):
    """One method at one setting, on one network.

    ``algorithm`` is the method's name and ``method`` the config's label for it, or else that name.
    ``label`` adds the ``swept`` parameters, as in "laim (gamma=2)", and is unique on a network and repeat.
    ``params`` has every parameter, defaults included. A method is ``random`` unless it declares that it is not.
    A job with ``seeds_from`` does not run the method: it scores the seeds of that repeat on its own worlds.
    """

    key: str
    dataset: str
    probability: str
    diffusion: str
    algorithm: str
    method: str
    label: str
    params: Params
    swept: Params
    repeat: int
    k: int
    random: bool = True
    seeds_from: int | None = None


class StudyJob(Stored):
    """``config.studies[study]`` on one network."""

    key: str
    dataset: str
    probability: str
    study: int


class Dataset(Stored):
    """``stand_in`` names the graph that this one replaces. ``graph`` is None if it was never read."""

    name: str
    title: str = ""
    credit: str = ""
    url: str = ""
    synthetic: bool = False
    stand_in: str | None = None
    graph: GraphFacts | None = None


class Manifest(Stored):
    format: Literal[1] = FORMAT
    config: Config
    datasets: list[Dataset]
    jobs: list[Job]
    study_jobs: list[StudyJob] = []


@dataclass(frozen=True)
class Results:
    """A folder's finished jobs, in the config's order. An interrupted run leaves some ``pending``."""

    folder: Path
    config: Config
    datasets: dict[str, Dataset]
    runs: list[tuple[Job, Record]]
    studies: list[tuple[StudyJob, Record]]
    pending: list[Job | StudyJob]


def read_results(folder: str | Path) -> Results:
    """Read a results folder. Neither the config's file nor any graph is needed."""
    folder = Path(folder)
    manifest = read_manifest(folder)
    jobs: list[Job | StudyJob] = [*manifest.jobs, *manifest.study_jobs]
    records = {job.key: record for job in jobs if (record := read_record(folder, job.key))}
    graphs = {job.dataset: graph for job in jobs if job.key in records and (graph := records[job.key].graph)}
    return Results(
        folder,
        manifest.config,
        {d.name: d.model_copy(update={"graph": graphs.get(d.name, d.graph)}) for d in manifest.datasets},
        [(job, records[job.key]) for job in manifest.jobs if job.key in records],
        [(job, records[job.key]) for job in manifest.study_jobs if job.key in records],
        [job for job in jobs if job.key not in records],
    )


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        raise InputError(f"{folder} holds no {MANIFEST}; give a folder that 'imbench run' wrote")
    try:
        return Manifest.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        raise InputError(
            f"{path} is damaged, or was not written by this version of imbench; "
            "if these are results, run their config again to rewrite it"
        ) from None


def read_record(folder: Path, key: str) -> Record | None:
    """The record of a job, or None if it is absent or damaged, and so has to be run."""
    try:
        record = Record.model_validate_json((folder / "records" / f"{key}.json").read_bytes())
    except (OSError, ValidationError):
        return None
    return record if record.key == key else None


def write_record(folder: Path, record: Record) -> None:
    write_file(folder / "records" / f"{record.key}.json", record.model_dump_json(), durable=True)


def write_manifest(folder: Path, manifest: Manifest) -> None:
    write_file(folder / MANIFEST, manifest.model_dump_json(by_alias=True, indent=1), durable=True)
