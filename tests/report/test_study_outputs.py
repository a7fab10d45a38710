import pandas as pd
import pytest
from pydantic import TypeAdapter

from imbench.experiment.config.studies import StudySpec
from imbench.experiment.runner import run
from imbench.report import build_report
from imbench.report.studies import summarize

CONFIG = """
datasets: [{name: toy, source: "synthetic:nodes=60"}]
k: 3
algorithms: [degree]
evaluation: {runs: 100}
studies:
  - {name: alike, kind: similarity, d: [0.5, 0.85], sets: [2, 4], runs: 100}
  - {name: sets, kind: influence, sets: 5, runs: 100}
  - {name: lines, kind: fit, sets: 6, ic: false, title: "100% $bound_"}
  - {name: cost, kind: timing, sets: 2, runs: 100}
  - {name: swept, kind: damping, lambda: [0.1, 0.5], k: 3, reference: degree, runs: 100}
"""


def summary(kind, **columns):
    spec = TypeAdapter(StudySpec).validate_python({"name": "study", "kind": kind})
    rows = pd.DataFrame({"dataset": "g", "probability": "wc", "d": 0.5, "lambda": 1.0} | columns)
    return summarize(spec, rows).drop(columns=["dataset", "probability"]).to_dict("records")


def test_fits_pass_through_the_origin():
    bound, ic, inverse = summary("fit", linear=[1, 2], bound=[2, 4], ic=[3, 1])
    assert bound == {"fit": "bound-on-linear", "slope": 2, "cv": 0, "r2": 1}
    assert ic == {"fit": "ic-on-linear", "slope": 1, "cv": pytest.approx(2.5**0.5 / 2), "r2": -1.5}
    assert inverse["slope"] == 0.5


def test_similarity_gives_each_peak_and_the_gap_to_the_most_sets():
    few, many = summary(
        "similarity", pair="linear-ic", sets=[3, 3, 9, 9], d=[0.5, 0.8] * 2, similarity=[0.75, 0.5, 0.5, 1]
    )
    assert (few["peak_d"], few["max_gap"], many["peak_d"], many["max_gap"]) == (0.5, 0.5, 0.8, 0)


def test_timing_and_damping():
    assert [line["speedup"] for line in summary("timing", model=["linear", "ic"], seconds=[2, 10])] == [5, 1]
    [line] = summary(
        "damping", algorithm="bound", d=[0.2, 0.6], spread=[4, 5], seconds=[1, 2], relative=[2, 3]
    )
    assert (line["peak_d"], line["max_seconds"], line["min_relative"]) == (0.6, 2, 2)


def test_each_study_writes_its_rows_table_and_figure(tmp_path):
    (config := tmp_path / "models.yaml").write_text(CONFIG)
    folder = run(config, out=tmp_path).folder
    build_report(folder)
    for name, rows in {"alike": 12, "sets": 5, "lines": 6, "cost": 3, "swept": 4}.items():
        assert len(pd.read_csv(folder / "studies" / f"{name}.csv")) == rows
        assert set(pd.read_csv(folder / "tables" / f"{name}.csv")["dataset"]) == {"toy"}
        assert (folder / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert (folder / "figures" / "swept-time.pdf").is_file()
