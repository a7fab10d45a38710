"""Completion, as click answers it and as each shell that is installed then offers it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.shell_completion import ShellComplete

from imbench.algorithms.core.registry import names
from imbench.cli import main

FILES = "the shell's own files"
# Each script loads the completion, and prints the candidates for `imbench select ka`.
SHELLS = {
    "bash": """eval "$(imbench completion bash)"; COMP_WORDS=(imbench select ka); COMP_CWORD=2
        "$(complete -p imbench | awk '{print $(NF - 1)}')" imbench; printf '%s\\n' "${COMPREPLY[@]}" """,
    "zsh": """autoload compinit; compinit -uD; eval "$(imbench completion zsh)"; words=(imbench select ka)
        CURRENT=3; compadd() { print -l ${(P)@[-1]} }; $_comps[imbench]""",
    "fish": "imbench completion fish | source; complete -C 'imbench select ka'",
}


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("kayak.csv").touch()
    Path("keep").mkdir()


def offered(line):
    *words, start = line.split(" ")
    items = ShellComplete(main, {}, "imbench", "").get_completions(words, start)
    return [item.value if item.type == "plain" else FILES for item in items]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("sel", ["select"]),
        ("select karate --cert", ["--certify"]),
        ("select karate -a ", names()),
        ("rank karate --algorithm k_", ["k_shell"]),
        ("select k", ["karate", "kayak.csv", "keep/"]),
        ("info kay", [FILES]),
        ("spread keep/", [FILES]),
        ("select karate --probability t", ["threshold", "trivalency"]),
        ("select karate --diffusion l", ["lt"]),
        ("spread karate --diffusion l", ["lt", "linear"]),
        ("info g --format gr", ["graphml"]),
        ("fetch nethept k", ["karate"]),
        ("init full/la", ["full/laim"]),
        ("run ", [FILES]),
        ("select karate --nodes ", [FILES]),
        ("spread karate --seeds-file k", [FILES]),
        ("select karate --set oops -a op", ["opim_c"]),
    ],
)
def test_names_and_files_are_offered(line, expected):
    assert offered(line) == expected


@pytest.mark.parametrize("shell", SHELLS)
def test_a_shell_completes_datasets_beside_files(shell, tmp_path):
    if not shutil.which(shell):
        pytest.skip(f"needs {shell}")
    (command := tmp_path / "keep" / "imbench").write_text(
        f"#!{sys.executable}\nfrom imbench.cli import main\nmain()\n"
    )
    command.chmod(0o755)
    environment = {
        "PATH": f"{command.parent}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(Path(__file__).parents[2]),
        "HOME": str(command.parent),
    }
    done = subprocess.run([shell, "-c", SHELLS[shell]], env=environment, capture_output=True, text=True)
    assert done.stdout.split() == ["karate", "kayak.csv"], done.stderr
