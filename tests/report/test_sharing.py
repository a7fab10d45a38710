"""A report beside other processes that use its folder."""

from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

import pytest

from imbench import progress
from imbench.errors import InputError
from imbench.experiment.files import locked
from imbench.report import build_index, build_report
from tests.report.folders import make_folder, read_csv

FIGURES = [{"name": "time", "kind": "time"}]


@pytest.fixture
def notes(monkeypatch):
    monkeypatch.setattr(progress, "note", (notes := SimpleQueue()).put)
    return notes


def test_a_report_waits_for_another_and_then_reads_the_newest_records(tmp_path, notes):
    make_folder(tmp_path, lambda job: {}, ["imm"], ["a"], figures=FIGURES)
    with ThreadPoolExecutor(1) as pool, locked(tmp_path, "report"):
        second = pool.submit(build_report, tmp_path)
        assert "another report" in notes.get(timeout=60)
        make_folder(tmp_path, lambda job: {}, ["imm", "degree"], ["a"], figures=FIGURES)
    assert second.result() == [tmp_path / "report.html"]
    assert [row["algorithm"] for row in read_csv(tmp_path / "runs.csv")] == ["imm", "degree"]


def test_an_index_waits_for_another_and_then_lists_the_newest_folders(tmp_path, notes):
    make_folder(tmp_path / "early", lambda job: {}, ["imm"])
    with ThreadPoolExecutor(1) as pool, locked(tmp_path, "report"):
        second = pool.submit(build_index, tmp_path)
        assert "another report" in notes.get(timeout=60)
        make_folder(tmp_path / "latecomer", lambda job: {}, ["imm"])
    assert "latecomer" in second.result().read_text(encoding="utf-8")


def test_a_report_does_not_wait_for_a_run(tmp_path):
    make_folder(tmp_path, lambda job: {} if job.dataset == "a" else None, ["imm"], figures=FIGURES)
    with ThreadPoolExecutor(1) as pool, locked(tmp_path, "run"):
        (page,) = pool.submit(build_report, tmp_path).result(timeout=120)
    assert "1 pending" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["notes.txt", "manifest.json", "app/manifest.json"])
def test_a_foreign_folder_is_refused_and_left_as_it_was(tmp_path, name):
    (tmp_path / "app").mkdir()
    (tmp_path / name).write_text('{"name": "a web app"}')
    before = set(tmp_path.rglob("*"))
    with pytest.raises(InputError):
        build_report(tmp_path)
    assert set(tmp_path.rglob("*")) == before
