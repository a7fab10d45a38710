"""Every command and all the Python of the manual, run as written. scripts/examples.py has the conventions."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from imbench import DatasetError, progress
from imbench.cli import main
from scripts import examples
from scripts.examples import ExampleError

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
# These must run on a fresh machine with no network. Other pages may use a graph that has to be downloaded.
OFFLINE = {"README.md", "analyst.md", "researcher.md"}
THIS_IMBENCH = f'imbench() {{ {shlex.quote(sys.executable)} -m imbench "$@"; }}'


def run(command):
    """Run imbench in this process, which saves most of the time, and anything else in a shell."""
    lexer = shlex.shlex(command, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words, target = list(lexer), None
    if words[-2:-1] == [">"]:
        *words, _, target = words
    if words[:1] != ["imbench"] or any(re.fullmatch(r"[|&;<>()]+", word) for word in words):
        return examples.in_a_shell(f"{THIS_IMBENCH}; {command}")
    result = CliRunner().invoke(main, words[1:], catch_exceptions=False)
    if result.exit_code:
        missing = "cannot get the dataset" in result.output
        raise (DatasetError if missing else ExampleError)(f"{command}\n{result.output}")
    if target:
        Path(target).write_text(result.stdout, "utf-8")
    return result.stderr if target else result.output


@pytest.fixture(autouse=True)
def _empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    yield
    progress.show(False)


@pytest.mark.parametrize("name", PAGES)
def test_the_examples_run_and_print_what_is_shown(name, tmp_path, monkeypatch):
    unmarked = [block.text for block in examples.blocks(PAGES[name]) if not block.language]
    assert [text for text in unmarked if re.match(r"imbench \w+ [a-z]", text)] == [], "mark commands as sh"
    if name in OFFLINE:
        monkeypatch.delenv("IMBENCH_DATA", raising=False)
        monkeypatch.setenv("IMBENCH_DOWNLOADS", str(tmp_path))
    try:
        examples.follow(PAGES[name], run)
    except DatasetError:
        if name in OFFLINE:
            raise
        pytest.skip("needs a downloaded graph: set IMBENCH_DATA to a folder that holds it")


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("```sh\nimbench info karate --no-such-flag\n```", ExampleError, "No such option"),
        ("```sh\nfalse | cat\n```", ExampleError, "status 1"),
        ("```sh\nimbench info karate\n```\n\n```output\nnodes 35\n```", ExampleError, "shows 'nodes 35'"),
        ("```python\nprint('a\\nb')\n```\n```output\nb\na\n```", ExampleError, "shows 'a'"),
        ("```python\nimport imbench\nimbench.choose\n```", AttributeError, "choose"),
    ],
)
def test_a_wrong_example_is_caught(text, error, message, tmp_path):
    (page := tmp_path / "page.md").write_text(text)
    with pytest.raises(error, match=message):
        examples.follow(page, run)
