"""Small files as people really have them, through the command line. ``cases/cases.json`` has the results.

A case gives ``nodes`` and ``edges``, or the ``spread`` under its ``flags``. ``says`` is text that a warning
or a refusal must hold, ``refuse`` demands a refusal, and ``or_refuse`` allows one that holds this text.
"""

import json
from pathlib import Path

import pandas as pd
import pytest
import scipy.io
from click.testing import CliRunner
from scipy.sparse import csr_array, save_npz

from imbench import progress
from imbench.cli import main

FOLDER = Path(__file__).with_name("cases")
CASES = {case["file"]: case for case in json.loads((FOLDER / "cases.json").read_text("utf-8"))}

EDGES = pd.DataFrame({"source": [0, 0, 1, 2, 3, 3], "target": [1, 2, 2, 3, 4, 0], "weight": 0.5})
MATRIX = csr_array((EDGES.weight, (EDGES.source, EDGES.target)), shape=(5, 5))
BINARY = {
    "edges.parquet": EDGES.to_parquet,
    "edges.npz": lambda path: save_npz(path, MATRIX),
    "edges.mat": lambda path: scipy.io.savemat(path, {"A": MATRIX}),
}


@pytest.mark.parametrize("name", CASES)
def test_case(name, tmp_path):
    case, path = CASES[name], FOLDER / name
    if name in BINARY:
        BINARY[name](path := tmp_path / name)
    command = ["spread" if "spread" in case else "info", str(path), "--json", *case.get("flags", [])]
    try:
        result = CliRunner().invoke(main, command, catch_exceptions=False)
    finally:
        progress.show(False)
    lines = result.stderr.replace(str(path), "").splitlines()
    complaints = " ".join(line for line in lines if line.startswith(("warning:", "Error:")))
    assert len(set(lines)) == len(lines)
    if "says" in case:
        assert case["says"] in complaints
        assert result.exit_code in ([2] if case.get("refuse") else [0, 2])
    elif result.exit_code:
        assert "or_refuse" in case, result.stderr
        assert (result.exit_code, case["or_refuse"] in complaints) == (2, True)
    elif "spread" in case:
        assert json.loads(result.stdout)["spread"] == pytest.approx(case["spread"], abs=0.02)
    else:
        facts = json.loads(result.stdout)
        assert (facts["nodes"], facts["edges"]) == (case["nodes"], case["edges"])
