"""Results stored by each released format open whole, and a rerun on them loses nothing."""

import json
import shutil
from pathlib import Path

import pytest

from imbench.errors import InputError
from imbench.experiment.records import read_results
from imbench.experiment.runner import run
from imbench.report import build_report
from tests.report.folders import read_csv

HERE = Path(__file__).parent
FROZEN = ["format-1-full", "format-2"]


def copy_of(name, lab):
    return shutil.copytree(HERE / name, lab.out / "stored")


def edit_json(path, edit):
    edit(content := json.loads(path.read_text()))
    path.write_text(json.dumps(content))


def assert_reports_as_it_did(folder, name, skipped=()):
    build_report(folder)
    for file in ("seeds.csv", "spread.csv"):
        for then, now in zip(read_csv(HERE / name / file), read_csv(folder / file), strict=True):
            assert all(now[column] == then[column] for column in then.keys() - set(skipped))


def holds(stored, read):
    """Whether ``read`` has all of ``stored``, perhaps with fields that were added since."""
    if isinstance(stored, dict):
        return all(key in read and holds(value, read[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(read) and all(map(holds, stored, read))
    return stored == read


@pytest.mark.parametrize("name", ["format-1", *FROZEN])
def test_every_stored_field_is_read(name):
    results = read_results(HERE / name)
    assert not results.pending
    for job, record in [*results.runs, *results.studies]:
        stored = json.loads((HERE / name / "records" / f"{job.key}.json").read_text())
        assert holds(stored, record.model_dump(mode="json"))
    config = json.loads((HERE / name / "manifest.json").read_text())["config"]
    assert holds(config, results.config.model_dump(mode="json", by_alias=True))


def test_the_smallest_folder_of_format_1_gives_its_answer():
    results = read_results(HERE / "format-1")
    ((job, record),) = results.runs
    assert (job.label, record.seeds, record.score.curve) == ("degree", ["10", "11"], [5, 6])
    assert record.score.samples.array.tolist() == [6] * 4
    assert results.datasets["g"].graph.nodes == 9


@pytest.mark.parametrize("name", FROZEN)
def test_a_folder_reports_the_same_though_todays_checks_would_refuse_its_config(lab, name):
    def outdate(manifest):
        config = manifest["config"]
        config |= {"a_key_since_dropped": 1, "limits": {"time": None, "memory": 5}}
        config["datasets"][0]["reader"] = {"format": "since dropped"}
        config["studies"].append({"kind": "damping", "name": "d", "algorithms": ["since_dropped"]})

    edit_json((folder := copy_of(name, lab)) / "manifest.json", outdate)
    assert_reports_as_it_did(folder, name)


def test_a_rerun_brings_format_1_up_to_date_and_loses_nothing(lab, notes):
    folder = copy_of("format-1-full", lab)
    kept = lab.everything_stored() | {(folder / "manifest.json").read_bytes()}
    assert run(HERE / "stored.yaml", out=lab.out).executed == 13
    assert any("because format 1 did not record the code" in note for note in notes)
    assert kept <= lab.everything_stored()
    assert {(record.format, record.stale) for _, record in read_results(folder).runs} == {(2, "")}
    assert_reports_as_it_did(folder, "format-1-full", skipped=["seconds", "params"])
    assert run(HERE / "stored.yaml", out=lab.out).executed == 0


def test_keep_stale_keeps_the_times_of_format_1_unless_its_labels_do_not_fit_the_graph(lab):
    folder = copy_of("format-1-full", lab)
    (job, first), *others = read_results(folder).runs
    edit_json(folder / "records" / f"{job.key}.json", lambda record: record.update(seeds=["57", "58", "59"]))
    run(HERE / "stored.yaml", out=lab.out, keep_stale=True)
    (_, chosen_again), *kept = read_results(folder).runs
    assert (chosen_again.seeds, chosen_again.stale) == (first.seeds, "")
    for (_, then), (_, now) in zip(others, kept, strict=True):
        assert (now.seeds, now.elapsed, bool(now.stale)) == (then.seeds, then.elapsed, then.status == "ok")
    assert run(HERE / "stored.yaml", out=lab.out, keep_stale=True).executed == 0


@pytest.mark.parametrize("damage", [{"format": 99}, {"config": {"k": 3}}, {"config": 5}])
def test_a_damaged_or_later_manifest_is_named(lab, damage):
    edit_json(
        (folder := copy_of("format-2", lab)) / "manifest.json", lambda manifest: manifest.update(damage)
    )
    with pytest.raises(InputError, match="damaged, or was written by a later version"):
        read_results(folder)
