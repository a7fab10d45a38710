"""The cores and the memory that this process may use, which are often fewer than the machine has.

A container or a batch queue sets limits through Linux's control groups (cgroups), through resource limits
(``ulimit``), or only by naming the allocation in environment variables. The smallest of them all holds.
Dask and joblib read only the root cgroup, which misses a batch job's, so the groups are read here.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path, PurePosixPath


def usable_cores() -> int:
    """The number of threads that can run at once. A quota of 1.5 cores gives 2."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(limit for limit in (cores, _allocated_cores(), *_cgroup_cores()) if limit)


def usable_memory() -> int:
    """The most bytes that this process could use, if it had the machine or its allocation to itself."""
    limits = (_physical_memory(), _allocated_memory(), *_cgroup_memory(), *_process_memory())
    return min(limit for limit in limits if limit)


def _physical_memory() -> int:
    if hasattr(os, "sysconf"):
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    import psutil  # only on Windows, to keep start-up short elsewhere

    return psutil.virtual_memory().total


def _process_memory() -> Iterator[int]:
    """The limits of ``ulimit -v`` and ``ulimit -m``. Linux ignores the latter, but batch queues set it."""
    if sys.platform != "win32":
        import resource

        for kind in (resource.RLIMIT_AS, resource.RLIMIT_RSS):
            yield max(resource.getrlimit(kind)[0], 0)


def _allocated_cores() -> int:
    if "SLURM_JOB_ID" in os.environ:
        return _variable("SLURM_CPUS_PER_TASK") or _variable("SLURM_CPUS_ON_NODE")
    if "PBS_JOBID" in os.environ:
        return _variable("NCPUS") or _variable("PBS_NUM_PPN")  # PBS Professional's name, then Torque's
    return 0


def _allocated_memory() -> int:
    """SLURM gives megabytes, for the node or for each core. PBS has no such variable."""
    if "SLURM_JOB_ID" not in os.environ:
        return 0
    cores = _variable("SLURM_CPUS_ON_NODE") or _variable("SLURM_CPUS_PER_TASK")
    return 2**20 * (_variable("SLURM_MEM_PER_NODE") or cores * _variable("SLURM_MEM_PER_CPU"))


def _cgroup_cores() -> Iterator[int]:
    """A quota is so many microseconds of processor time in each period. Version 2 has both in one file."""
    for group in _cgroups("cpu"):
        words = _read(group / "cpu.max").split() or [
            _read(group / name) for name in ("cpu.cfs_quota_us", "cpu.cfs_period_us")
        ]
        if len(words) == 2 and (period := _number(words[1])):
            yield ceil(_number(words[0]) / period)


def _cgroup_memory() -> Iterator[int]:
    for group in _cgroups("memory"):
        # Above memory.high a process is not killed, but it is slowed almost to a stop.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            yield _number(_read(group / name))
        # Version 1 also tells the limit of ancestors that a container cannot see.
        if found := re.search(r"^hierarchical_memory_limit (\d+)", _read(group / "memory.stat"), re.M):
            yield int(found[1])


def _cgroups(controller: str) -> Iterator[Path]:
    """The folders of this process's group and of its ancestors, in cgroups of version 1 and 2."""
    own = {}
    for controllers, path in re.findall(r"^\d+:(.*?):(.*)$", _read(Path("/proc/self/cgroup")), re.M):
        if not controllers or controller in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    # The fields are the group that is mounted, where it is mounted, the version and the controllers.
    mount = r"^\d+ \d+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$"
    for root, folder, version, options in re.findall(mount, _read(Path("/proc/self/mountinfo")), re.M):
        if version in own and (version == "cgroup2" or controller in options.split(",")):
            with suppress(ValueError):  # this mount shows another part of the tree
                inner = own[version].relative_to(_unescaped(root))
                if ".." not in inner.parts:
                    yield from (Path(_unescaped(folder), group) for group in (inner, *inner.parents))


def _unescaped(path: str) -> str:
    """The table of mounts writes spaces and backslashes as octal codes."""
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8", errors="surrogateescape")
    except OSError:
        return ""


def _variable(name: str) -> int:
    return _number(os.environ.get(name, ""))


def _number(text: str) -> int:
    """A limit, or 0 for none, which the system writes as ``max``, as -1 or not at all."""
    return int(text) if text.strip().isdecimal() else 0
