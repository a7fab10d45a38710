import re

import pytest

from imbench.errors import InputError
from imbench.experiment.config import load_config
from imbench.experiment.plan import make_plan

BASE = "datasets: [nethept]\nalgorithms: [degree]\n"


def jobs(config):
    return make_plan(load_config(config)).manifest.jobs


def keys(config):
    return [job.key for job in jobs(config)]


def test_sweeps_filters_and_per_dataset_parameters_expand_in_order(lab):
    config = lab.write(
        "mine.yaml",
        """
        datasets: [nethept, {name: staff, path: g.txt}]
        probabilities: [wc, uniform: 1e-2]
        algorithms:
          - degree
          - {name: laim, gamma: [2, 3], only: nethept}
          - {name: fast_laim, label: Fast, gamma: 2, per_dataset: {staff: {gamma: 5}}}
        limits: {time: 10m, memory: 8G}
        """,
    )
    planned = jobs(config)
    assert [(job.dataset, job.label, job.params) for job in planned if job.probability == "uniform:0.01"] == [
        ("nethept", "degree", {}),
        ("nethept", "laim (gamma=2)", {"gamma": 2, "as_printed": False}),
        ("nethept", "laim (gamma=3)", {"gamma": 3, "as_printed": False}),
        ("nethept", "Fast", {"gamma": 2}),
        ("staff", "degree", {}),
        ("staff", "Fast", {"gamma": 5}),
    ]
    assert len({job.key for job in planned}) == 12
    loaded = load_config(config)
    assert (loaded.name, loaded.limits.time, loaded.limits.memory) == ("mine", 600, 8 * 2**30)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("datasets: [nethept]\nalgorithms:\n  - degree\n  - lain\n", 4, "did you mean 'laim'"),
        ("datasets: [nethept]\nalgoritms: [degree]\n", 2, "did you mean 'algorithms'"),
        ("datasets: [nethep]\nalgorithms: [degree]\n", 1, "did you mean 'nethept'"),
        ("datasets:\n  - name: nethept\n    direted: true\nalgorithms: [degree]", 3, "mean 'directed'"),
        ("datasets: [{name: nethept, directed: yes}]\nalgorithms: [degree]", 1, "true or false"),
        ("datasets: [{path: g.txt, delimeter: ';'}]\nalgorithms: [degree]", 1, "did you mean 'delimiter'"),
        ("datasets: [{path: g.txt, format: gmll}]\nalgorithms: [degree]", 1, "gml"),
        ("datasets: [absent.csv]\nalgorithms: [degree]", 1, "absent.csv: no such file"),
        ("datasets: [nethept, nethept]\nalgorithms: [degree]", 1, "twice"),
        ("datasets: [nethept]\nalgorithms:\n  - name: laim\n    gama: 2\n", 4, "did you mean 'gamma'"),
        ("datasets: [nethept]\nalgorithms:\n  - name: laim\n    gamma: [2, 2.5]\n", 4, "gamma = 2.5"),
        ("datasets: [nethept]\nalgorithms:\n  - {name: laim, gamma: []}\n", 3, "empty sweep"),
        ("datasets: [nethept]\nalgorithms:\n  - {name: laim, lable: x}\n", 3, "did you mean 'label'"),
        ("datasets: [nethept]\nalgorithms:\n  - {name: laim, only: netphy}\n", 3, "dataset 'netphy'"),
        ("datasets: [nethept]\nalgorithms:\n  - degree\n  - {name: random, label: degree}", 4, "two methods"),
        ("datasets: [nethept]\nalgorithms:\n  - {name: x, command: ./x -k 3}", 3, "list of arguments"),
        ("datasets: [nethept]\nalgorithms:\n  - {name: x, command: [x, {k}]}", 3, "quotes"),
        (BASE + "evaluation:\n  rnus: 5\n", 4, "did you mean 'runs'"),
        (BASE + "evaluation: {runs: 1}\n", 3, "runs = 1"),
        (BASE + "probabilities: [wc, trivalence]\n", 3, "did you mean 'trivalency'"),
        (BASE + "diffusion: icc\n", 3, "did you mean 'ic'"),
        (BASE + "k: 5\nk: 6\n", 4, "already given on line 3"),
        (BASE + "k: '5'\n", 3, "remove its quotes"),
        (BASE + "limits:\n\ttime: 1m\n", 4, "use spaces, not tabs"),
        ("```yaml\n" + BASE + "```\n", 1, "remove the Markdown fence"),
        (BASE + "k: true\n", 3, "k = True"),
        (BASE + "k: 010\n", 3, "k = '010'"),
        (BASE + "limits: {time: 10:30}\n", 3, "'10:30' is not a duration"),
        (BASE + "limits: {memory: 8}\n", 3, "8G"),
        (BASE + "name: ../elsewhere\n", 3, "cannot name a folder"),
        (BASE + "k: [1,\n", 4, "not valid YAML"),
        (BASE + "k: !!python/name:os.getcwd\n", 3, "not supported"),
        (BASE + "extends: absent.yaml\n", 3, "no such file"),
        (BASE + "studies:\n  - {name: s, kind: fit, set: 3}\n", 4, "did you mean 'sets'"),
        (BASE + "studies:\n  - {name: s, kind: similarty}\n", 4, "did you mean 'similarity'"),
        (BASE + "cluster: {kind: slrum}\n", 3, "did you mean 'slurm'"),
        (BASE + "figures:\n  - {name: f, kind: time, datasets: nethep}\n", 4, "did you mean 'nethept'"),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_the_way_out(lab, text, line, words):
    with pytest.raises(InputError, match=rf"bad\.yaml, line {line}: .*{re.escape(words)}"):
        load_config(lab.write("bad.yaml", text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "'key: value' lines"),
        ("1 2\n2 3\n", "'key: value' lines"),
        ("datasets: [nethept]\n", "nothing to run"),
        ("algorithms: [degree]\n", "datasets is missing"),
        ("extends: bad.yaml\n", "extends itself"),
        ("k: " + "[" * 2000 + "]" * 2000, "nested"),
        ("k: &a [*a]", "nested"),
        ("a0: &a0 [1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(30)), "at most"),
    ],
    ids=range(8),
)
def test_what_is_no_config_is_refused(lab, text, words):
    with pytest.raises(InputError, match=words):
        load_config(lab.write("bad.yaml", text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_config_reads_as_people_save_it(lab, encoding):
    text = BASE + "title: Café\nname: 2024\ndescription: no\nevaluation: {runs: 1e3}\n"
    (path := lab.folder / "saved.yaml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    config = load_config(path)
    assert (config.title, config.name, config.description) == ("Café", "2024", "no")
    assert config.evaluation.runs == 1000


def test_a_config_copied_from_a_web_page_reads_the_same(lab):
    text = "datasets: [nethept, dblp]  # two\nalgorithms:\n  - name: laim \n    gamma: 2\n"
    (path := lab.folder / "pasted.yaml").write_bytes(text.replace(" ", "\xa0").encode())
    assert keys(path) == keys(lab.write("typed.yaml", text))


def test_an_empty_section_is_absent_but_null_switches_off(lab):
    lab.write("base.yaml", BASE + "certify: true\nlimits: {time: 1m}\n")
    config = load_config(lab.write("a.yaml", "extends: base.yaml\ntitle:\nlimits:\ncertify: null\n"))
    assert (config.title, config.limits.time, config.certify) == ("", 60, None)


def test_anchors_and_merge_keys(lab):
    text = "datasets: [nethept]\nalgorithms:\n  - &a {name: laim, gamma: 2}\n  - {<<: *a, name: fast_laim}\n"
    assert [(job.label, job.params["gamma"]) for job in jobs(lab.write("a.yaml", text))] == [
        ("laim", 2),
        ("fast_laim", 2),
    ]


def test_extends_adds_entries_and_amends_those_of_the_same_name(lab):
    lab.write(
        "base.yaml",
        """
        name: base
        datasets: [g.txt]
        algorithms: [degree, {name: celf, runs: 10, only: g}]
        limits: {time: 1m, memory: 1G}
        claims: [{claim: A, source: Table 1, at_least: 1}]
        """,
    )
    full = lab.write(
        "full/more.yaml",
        """
        extends: ../base.yaml
        datasets: [orkut]
        algorithms: [{name: celf, runs: 99}, random]
        limits: {time: 2m}
        claims: [{claim: B, source: Table 2, at_least: 1}]
        """,
    )
    config = load_config(full)
    assert (config.name, config.limits.time, config.limits.memory) == ("more", 120, 2**30)
    assert [claim.claim for claim in config.claims] == ["A", "B"]
    assert [(job.dataset, job.label, job.params.get("runs")) for job in jobs(full)] == [
        ("g", "degree", None),
        ("g", "celf", 99),
        ("g", "random", None),
        ("orkut", "degree", None),
        ("orkut", "random", None),
    ]
    lab.write("base.yaml", "datasets: [g.txt]\nalgorithms: [degre]\n")
    with pytest.raises(InputError, match=r"base\.yaml, line 2"):
        load_config(full)


def test_the_most_specific_limit_and_simulation_count_win():
    config = {
        "datasets": ["nethept", {"name": "dblp", "limits": {"time": 2}, "evaluation": {"runs": 7}}],
        "probabilities": ["wc", "uniform:0.10"],
        "algorithms": ["degree", {"name": "random", "limits": {"time": None}}],
        "limits": {"time": 1, "memory": "1G"},
        "evaluation": {"runs": 9, "per_probability": {"uniform:0.1": 8}},
    }
    tasks = make_plan(load_config(config)).tasks
    assert [task.limits.time for task in tasks] == [1, None, 1, None, 2, None, 2, None]
    assert [task.work.runs for task in tasks] == [9, 9, 8, 8, 7, 7, 7, 7]
    assert {task.limits.memory for task in tasks} == {2**30}


def test_a_key_holds_what_decides_the_answer_and_nothing_else():
    base = {"datasets": ["nethept"], "algorithms": ["imm"]}
    (job,) = jobs(base)
    same = [
        {"algorithms": [{"name": "imm", "label": "IMM", **job.params}]},
        {"datasets": [{"name": "other", "source": "nethept", "stand_in": "X", "directed": False}]},
        {"name": "n", "title": "T", "limits": {"time": 5}, "figures": [{"name": "f", "kind": "time"}]},
        {"claims": [{"claim": "A", "source": "B", "at_least": 1}]},
    ]
    different = [
        {"algorithms": [{"name": "imm", "epsilon": 0.37}]},
        {"datasets": [{"name": "nethept", "directed": True}]},
        *({"k": 5}, {"rng_seed": 1}, {"diffusion": "lt"}, {"probabilities": "trivalency"}),
        *({"evaluation": {"runs": 5}}, {"certify": True}),
    ]
    assert [keys(base | change) for change in same] == [[job.key]] * len(same)
    assert len({job.key, *(keys(base | change)[0] for change in different)}) == 1 + len(different)
