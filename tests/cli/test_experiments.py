import csv
import shutil
from pathlib import Path

from imbench.cli.experiments import bundled_configs
from imbench.experiment.config import load_config

CONFIG = """
datasets: [{name: toy, path: toy.txt}, orkut]
k: 2
algorithms: [degree, {name: laim, gamma: [1, 2]}]
evaluation: {runs: 100}
"""


def test_init_writes_configs_that_load_and_overwrites_nothing(imbench):
    for name in sorted(bundled_configs(), key=len):
        imbench(f"init {name}")
        assert load_config(Path(f"{name}.yaml")).datasets
    Path("demo.yaml").write_text("mine")
    assert "exists" in imbench("init", status=2).stderr
    assert Path("demo.yaml").read_text() == "mine"
    assert "did you mean 'laim'" in imbench("init lain", status=2).stderr


def test_init_brings_what_a_config_extends(imbench):
    imbench("init full/laim")
    imbench("init study.yaml")
    assert "orkut" in imbench("run full/laim.yaml --dry-run").stdout
    assert load_config(Path("study.yaml")).datasets


def test_run_then_report(imbench, monkeypatch, tmp_path):
    monkeypatch.delenv("IMBENCH_DATA", raising=False)
    monkeypatch.setenv("IMBENCH_DOWNLOADS", str(tmp_path))
    Path("toy.txt").write_text("0 1\n0 2\n3 4\n")
    Path("mine.yaml").write_text(CONFIG)
    imbench("run mine.yaml --dry-run")
    assert not Path("results").exists()
    imbench("run mine.yaml", status=1)
    assert "report.html" in imbench("run mine.yaml --skip-missing").stdout
    runs = Path("results/mine/runs.csv").read_text()
    rows = [
        (row["status"], row["spread"] and float(row["spread"])) for row in csv.DictReader(runs.splitlines())
    ]
    assert rows == [("ok", 5)] * 3 + [("missing", "")] * 3

    for gone in ("results/mine/runs.csv", "toy.txt", "mine.yaml"):
        Path(gone).unlink()
    imbench("report results")
    assert Path("results/mine/runs.csv").read_text() == runs


def test_every_config_is_checked_before_any_runs(imbench):
    imbench("init")
    Path("bad.yaml").write_text("datasets: [nethept]\nalgorithms: [degre]\n")
    assert "did you mean 'degree'" in imbench("run demo.yaml bad.yaml", status=2).stderr
    Path("other").mkdir()
    shutil.copy("demo.yaml", "other")
    assert "both named 'demo'" in imbench("run demo.yaml other/demo.yaml", status=2).stderr
    assert not Path("results").exists()
