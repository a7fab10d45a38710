"""The development guide's method, diffusion model and reader, each installed from one file."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.report.folders import read_csv

ROOT = Path(__file__).parents[1]
GROUPS = {"most_sets": "imbench.algorithms", "insistent": "imbench.models", "follows": "imbench.readers"}
MODEL = ["--probability", "uniform:0.5", "--diffusion", "insistent:tries=3"]


@pytest.fixture
def imbench(tmp_path):
    """The command, with the three plug-ins installed and a graph in their format at hand."""
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/development.md").read_text("utf-8"), re.DOTALL)
    (about := tmp_path / "site/toys-1.0.dist-info").mkdir(parents=True)
    for name, code in zip(GROUPS, blocks, strict=True):
        (tmp_path / "site" / f"{name}.py").write_text(code, "utf-8")
    (about / "METADATA").write_text("Name: toys\nVersion: 1.0\n")
    (about / "entry_points.txt").write_text(
        "".join(f"[{g}]\n{name} = {name}:{name}\n" for name, g in GROUPS.items())
    )
    (tmp_path / "g.follows").write_text("bo follows ann\ncy follows ann\ndi follows ann\ned follows bo\n")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path / "site"), str(ROOT)])}

    def run(*arguments):
        command = [sys.executable, "-m", "imbench", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_select_spread_and_list(imbench):
    chosen = json.loads(
        imbench("select", "g.follows", "-k", "1", "-a", "most_sets", "--certify", "--json", *MODEL)
    )
    assert (chosen["seeds"], chosen["ratio_lower_bound"] > 0.9) == (["ann"], True)
    found = json.loads(imbench("spread", "g.follows", "--seeds", "ann", "--json", *MODEL))
    assert found["spread"] == pytest.approx(1 + 3 * 0.875 + 0.875**2, abs=4 * found["stderr"])
    assert "tries each arc several times" in imbench("list", "models")
    assert "who follows whom" in imbench("list", "formats")
    methods = {each["name"]: each["models"] for each in json.loads(imbench("list", "algorithms", "--json"))}
    assert all("insistent" in models for models in methods.values())
    assert "insistent" in imbench("select", "--help")


def test_a_config_runs_them_and_goes_stale_with_the_model(imbench, tmp_path):
    config = "datasets: g.follows\nprobabilities: 'uniform:0.5'\ndiffusion: insistent\nk: 1\n"
    (tmp_path / "c.yaml").write_text(config + "algorithms: [auto, laim]\nfigures: [{name: f, kind: time}]")
    imbench("run", "c.yaml")
    spreads = [float(row["spread"]) for row in read_csv(tmp_path / "results/c/runs.csv")]
    assert spreads == pytest.approx([1 + 3 * 0.75 + 0.75**2] * 2, abs=0.05)
    with (tmp_path / "site/insistent.py").open("a") as model:
        model.write("# edited\n")
    assert "2 job(s) of auto, laim, because the package insistent has changed" in imbench(
        "run", "c.yaml", "--dry-run"
    )
