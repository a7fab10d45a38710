"""Run the examples of some pages of the manual, each page in an empty folder, as a reader would.

    python scripts/examples.py docs/analyst.md docs/researcher.md

That uses the imbench which is installed beside this Python. ``tests/test_manual.py`` runs every page.

- A block after a paragraph that says "save this as `NAME`" becomes that file.
- Each line of an ``sh`` or ``console`` block is a command, which must succeed. A ``python`` block is
  executed.
- Each line of an ``output`` block must be among those that the block before it printed, in that order. There
  ``...`` stands for any text.
"""

import io
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
SAVE = re.compile(r"save this[^`.]* as `([^`]+)`", re.IGNORECASE)
SHELLS = ("sh", "console")
# The commands that are not run, and why.
NOT_RUN = {
    r"make |\.venv/": "builds or measures a checkout; .ci/run does that",
    r"pip ": "changes the environment",
    r"dask |imbench run .*--scheduler": "needs a cluster; tests/experiment/test_cluster.py starts one",
}


class ExampleError(Exception):
    """An example failed, or printed something other than the page shows."""


@dataclass(frozen=True)
class Block:
    language: str
    text: str
    file: str | None  # the name under which the reader is told to save it


def blocks(page: Path) -> Iterator[Block]:
    text, end = page.read_text("utf-8"), 0
    for found in BLOCK.finditer(text):
        paragraph = text[end : found.start()].strip().rpartition("\n\n")[2]
        saved = SAVE.search(" ".join(paragraph.split()))
        yield Block(found[1], found[2], saved[1] if saved else None)
        end = found.end()


def in_a_shell(command: str) -> str:
    """Run a command, and return what it printed."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", command],
        env=os.environ | {"PATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    if done.returncode:
        raise ExampleError(f"{command}\nended with status {done.returncode}:\n{done.stdout}")
    return done.stdout


def follow(page: Path, run: Callable[[str], str] = in_a_shell) -> None:
    """Do in the current folder what the page says."""
    printed = ""
    names: dict[str, Any] = {}
    for block in blocks(page):
        if block.file:
            Path(block.file).write_text(block.text, "utf-8")
        elif block.language in SHELLS:
            commands = filter(str.strip, block.text.replace("\\\n", " ").splitlines())
            printed = "".join(run(each) for each in commands if not re.match("|".join(NOT_RUN), each))
        elif block.language == "python":
            with redirect_stdout(io.StringIO()) as stream:
                exec(compile(block.text, page.name, "exec"), names)
            printed = stream.getvalue()
        elif block.language == "output":
            _compare(block.text, printed)


def _compare(shown: str, printed: str) -> None:
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for wanted in shown.splitlines():
        pattern = ".*".join(map(re.escape, " ".join(wanted.split()).split("...")))
        if not any(re.fullmatch(pattern, line) for line in lines):
            raise ExampleError(f"the page shows {wanted!r}, but this was printed:\n{printed}")


def _aloud(command: str) -> str:
    print(f"$ {command}", flush=True)
    print(printed := in_a_shell(command), end="")
    return printed


if __name__ == "__main__":
    for given in [Path(argument).resolve() for argument in sys.argv[1:]] or sys.exit(__doc__):
        with TemporaryDirectory() as folder, chdir(folder):
            try:
                follow(given, _aloud)
            except ExampleError as error:
                sys.exit(f"{given.name}: {error}")
        print(f"{given.name}: every example ran\n")
