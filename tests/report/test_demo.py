from pathlib import Path

import imbench
from tests.report.folders import read_csv

DEMO = Path(__file__).parents[2] / "configs" / "demo.yaml"


def test_a_cut_of_the_demo_runs_through_to_its_report(tmp_path):
    """CI runs the whole demo; here it has few seeds and no certificates, which take most of its time."""
    cut = {"extends": str(DEMO), "name": "cut", "k": 3, "probabilities": ["wc"], "certify": False}
    folder = imbench.run(cut | {"evaluation": {"runs": 200}}, out=tmp_path, threads=1).folder
    assert {(row["status"], row["graph"]) for row in read_csv(folder / "runs.csv")} == {("ok", "synthetic")}
    wins = {row["algorithm"]: row for row in read_csv(folder / "beat_table.csv")}
    assert (wins["imm"]["random"], wins["random"]["win"]) == ("2", "0")
    assert (folder / "figures/frontier.pdf").read_bytes().startswith(b"%PDF")
    assert "cut/report.html" in (tmp_path / "index.html").read_text(encoding="utf-8")
