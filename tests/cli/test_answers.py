"""`--report`, and the gains that a terminal gets."""

import subprocess
import sys
from html import unescape
from pathlib import Path

import pytest
from click import testing

from tests.report.answer_pages import Page

EDGES = "from,to\nhub,a\nhub,b\nhub,c\nb\x1b]0;x\x07o,d\n"


@pytest.fixture(autouse=True)
def files(imbench):
    Path("my graph.csv").write_text(EDGES)
    Path("in.html").write_text("hub\n")
    Path("folder.html").mkdir()
    Path("link.html").symlink_to("my graph.csv")


@pytest.mark.parametrize(
    "command",
    ["select 'my graph.csv' -a imm -k 2 --set epsilon=0.3", "spread 'my graph.csv' --reverse --seeds a,d"],
)
def test_a_report_changes_no_output_and_its_command_writes_it_again(imbench, command):
    plain, reported = (imbench(f"{command} --json {flag}") for flag in ("", "--report page.html"))
    assert plain | {"seconds": 0} == reported | {"seconds": 0}
    page = Page(Path("page.html"))
    assert "read as directed" in page["setting"]
    assert ("turned around" in page["setting"]) == ("--reverse" in command)
    Path("page.html").unlink()
    imbench(unescape(page.source.split("<pre>imbench ")[1].split("</pre>")[0]))
    assert Page(Path("page.html")).source == page.source


def test_a_doubt_of_the_reader_leads_the_page(imbench):
    Path("doubtful.csv").write_text("x,y,z\nann,bo,cy\nbo,cy,ann\n")
    result = imbench("select doubtful.csv -k 1 --report page.html")
    doubts = [line for line in result.stderr.splitlines() if line.startswith("warning: ")]
    assert doubts
    assert all(doubt.removeprefix("warning: ") in Page(Path("page.html"))["header"] for doubt in doubts)
    assert result.stdout == imbench("select doubtful.csv -k 1").stdout


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("select 'my graph.csv' --report 'my graph.csv'", "is an input"),
        ("select 'my graph.csv' --report link.html", "is an input"),
        ("select missing.csv --fixed-file in.html --report ./in.html", "is an input"),
        ("spread missing.csv --seeds-file in.html --report in.html", "is an input"),
        (
            "spread missing.csv --seeds a --diffusion linear --set targets=file:in.html --report in.html",
            "input",
        ),
        ("select folder.html --report folder.html/page.html", "read from that folder"),
        ("select missing.csv --report notes.txt", "must end in .html"),
        ("select missing.csv --report nowhere/page.html", "there is no folder"),
        ("select missing.csv --report folder.html", "it is a folder"),
        (f"select missing.csv --report {'x' * 300}.html", "too long"),
        ("select missing.csv --report ''", "must name a file"),
        ("spread 'my graph.csv' --seeds a --diffusion linear --report page.html", "a report needs one of"),
    ],
)
def test_a_bad_path_is_refused_before_the_graph_is_read(imbench, command, message):
    before = {path: path.read_text() for path in Path().glob("*.*") if path.is_file()}
    result = imbench(command, status=2)
    assert message in result.stderr
    assert result.stdout == ""
    assert {path: path.read_text() for path in Path().glob("*.*") if path.is_file()} == before


def test_only_a_terminal_gets_gains_and_it_gets_no_control_characters(imbench, monkeypatch):
    command = "select 'my graph.csv' -k 1 --fixed hub"
    assert imbench(command).stdout == "hub\nb\x1b]0;x\x07o\n"
    monkeypatch.setattr(testing._NamedTextIOWrapper, "isatty", lambda _: True)
    assert imbench(command).stdout.splitlines() == [
        r"hub             adds 4.00 ± 0.00  total 4.00  (fixed)",
        r"b\x1b]0;x\x07o  adds 2.00 ± 0.00  total 6.00",
    ]


def test_an_interrupt_during_the_gains_loses_no_seeds(imbench, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(testing._NamedTextIOWrapper, "isatty", lambda _: True)
    monkeypatch.setattr("imbench.api.selection.evaluate", interrupt)
    assert imbench("select 'my graph.csv' -k 2", status=130).stdout == "hub\nb\\x1b]0;x\\x07o\n"


def test_a_plain_select_imports_nothing_for_pages_or_gains():
    command = [sys.executable, "-X", "importtime", "-m", "imbench", "select", "my graph.csv", "-k", "1"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "imbench.api.selection" in imported
    unwanted = ["imbench.report", "api.answers", "api.effort", "problem.gains", "matplotlib", "jinja2"]
    assert [name for name in unwanted if name in imported] == []
