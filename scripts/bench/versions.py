"""This tree and the first release, each of which runs ``worker.py`` with a cache of its own."""

import io
import json
import os
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from scripts.bench.harness import Bench, Trial

RELEASE = "854dc22"
ROOT = Path(__file__).parents[2]


class Measured(NamedTuple):
    time: Trial
    memory: Trial
    stopped: bool


@dataclass(frozen=True)
class Version:
    tree: Path
    cache: Path

    def measure(self, source: str | Path, work: str, **settings: Any) -> Measured:
        request = json.dumps({"source": str(source), "work": work, **settings})
        environment = {
            "PYTHONPATH": str(self.tree),
            "IMBENCH_CACHE": str(self.cache),
            "OPENBLAS_NUM_THREADS": "1",
        }
        command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), request]
        found = json.loads(subprocess.check_output(command, env=os.environ | environment))
        return Measured(Trial(found["seconds"], found["spread"]), Trial(found["megabytes"]), found["stopped"])


def current(bench: Bench) -> Version:
    return Version(ROOT, bench.kept / "cache")


def released(bench: Bench) -> Version | None:
    """The release, which the first call takes from git's history and compiles."""
    tree = bench.kept / RELEASE
    if not (stamp := tree / "built").exists():
        try:
            archive = subprocess.run(
                ["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True
            ).stdout
        except (OSError, subprocess.CalledProcessError):
            bench.skipped.add(f"git does not have commit {RELEASE}")
            return None
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(tree, filter="data")
        build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
        subprocess.run(
            build, cwd=tree, capture_output=True, check=True, env=os.environ | {"IMBENCH_BOUNDSCHECK": "0"}
        )
        stamp.touch()
    return Version(tree, bench.kept / f"cache-{RELEASE}")
