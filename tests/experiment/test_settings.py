"""Parameters that refer to nodes in a config, and the limit on the number of jobs."""

import pytest

import imbench
from imbench.errors import InputError
from imbench.experiment.config import load_config, parse_config, settings
from imbench.experiment.plan import make_plan

LABELS = [1, 2, 3, 4, 5, 6, 10, 11, 12]


def expanded(lab, entry):
    return settings.expand(load_config(lab.config(f"[{entry}]")))


def test_a_list_of_labels_is_one_target_set_and_a_list_of_sets_is_a_sweep(lab):
    lab.write("t.txt", "3\n4\n")
    [one] = expanded(lab, "{name: linear, targets: [5, 6]}")
    assert (one.label, one.params["targets"]) == ("linear", ["5", "6"])
    [own] = expanded(lab, "{name: bound, per_dataset: {g: {targets: [5, 007]}}}")
    assert own.params["targets"] == ["5", "007"]
    sweep = expanded(lab, '{name: linear, targets: [[5, 6], [1], "file:t.txt", null]}')
    assert [setting.params["targets"] for setting in sweep] == [["5", "6"], ["1"], ["3", "4"], None]


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ("targets: [5, [6]]", "mixes labels with whole sets"),
        ("targets: []", "at least one label"),
        ("targets: [1.50]", "1.5 is not a label"),
        ('targets: "file:absent.txt"', "absent.txt"),
        ("d: {5: 2}", "node '5' must be a number above 0"),
    ],
)
def test_mistakes_are_refused_with_their_line(lab, params, message):
    with pytest.raises(InputError, match=f"line 4: .*{message}"):
        expanded(lab, f"{{name: linear, {params}}}")


def test_a_job_holds_the_content_of_a_file_and_not_its_name(lab):
    def planned(name, text):
        lab.write(name, text)
        [task] = make_plan(load_config(lab.config(f'[{{name: bound, d: "file:{name}"}}]'))).tasks
        return task

    task = planned("a.txt", "5 0.5\n")
    assert task.work.params == {"d": {"5": 0.5}}
    assert planned("b.csv", "node,d\n5,0.50\n").key == task.key != planned("a.txt", "5 0.6\n").key


def test_a_file_is_looked_for_beside_the_config_that_names_it(lab, monkeypatch):
    for folder, label in (("base", 5), (".", 6)):
        lab.write(f"{folder}/t.txt", f"{label}\n")
    lab.write("base/a.yaml", "datasets: [nethept]\nalgorithms: [{name: linear, targets: file:t.txt}]\n")
    own = lab.write("b.yaml", "extends: base/a.yaml\nalgorithms: [{name: bound, targets: file:t.txt}]\n")
    assert [setting.params["targets"] for setting in settings.expand(load_config(own))] == [["5"], ["6"]]
    monkeypatch.chdir(lab.folder / "base")
    mapping = {"datasets": ["nethept"], "algorithms": [{"name": "bound", "targets": "file:t.txt"}]}
    assert settings.expand(load_config(mapping))[0].params["targets"] == ["5"]


def test_a_run_selects_for_targets_and_reports_a_sweep_over_them(lab):
    lab.write("d.txt", "".join(f"{label} {0.9 if label in (5, 6) else 0.1}\n" for label in LABELS))
    entries = '[{name: linear, targets: [[5, 6], [1, 2, 4]]}, {name: bound, d: [0.85, "file:d.txt"]}]'
    assert not imbench.run(lab.config(entries, k=1), out=lab.out, threads=1).failed
    found = {label.partition(" #")[0]: record.seeds for label, record in lab.records().items()}
    assert found == {
        "linear (targets=['5', '6'])": ["12"],
        "linear (targets=['1', '2', '4'])": ["10"],
        "bound (d=0.85)": ["10"],
        "bound (d=9 items": ["12"],
    }


def test_too_many_jobs_are_refused_before_any_setting_is_made(monkeypatch):
    datasets = [{"name": f"g{index}", "source": "nethept"} for index in range(300)]
    sweep = {"name": "celf", "runs": list(range(1, 10_001))}
    monkeypatch.setattr(settings._Entry, "settings", lambda _: pytest.fail("an entry was expanded"))
    with pytest.raises(InputError, match="3,000,000 jobs are too many; the limit is 1,000,000"):
        load_config({"name": "big", "datasets": datasets, "algorithms": [sweep]})


def test_the_count_is_of_every_factor_and_of_each_datasets_own_sweep(monkeypatch):
    algorithms = [
        {"name": "circuit_fast", "lambda_": [1, 2, 3], "per_dataset": {"dblp": {"lambda": 1}}},
        {"name": "linear", "targets": [1, 2, 3], "d": [0.5, 0.6], "only": ["dblp"]},
    ]
    factors = {"probabilities": ["wc", "uniform:0.1"], "diffusion": ["ic", "lt"], "repeats": 5}
    config = parse_config({"name": "x", "datasets": ["nethept", "dblp"], "algorithms": algorithms} | factors)
    monkeypatch.setattr(settings, "MAX_JOBS", 120)
    assert len(settings.expand(config)) == 6
    monkeypatch.setattr(settings, "MAX_JOBS", 119)
    with pytest.raises(InputError, match="120 jobs are too many"):
        settings.expand(config)
