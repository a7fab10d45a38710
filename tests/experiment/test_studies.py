import numpy as np
import pytest
from pydantic import TypeAdapter, ValidationError

from imbench.algorithms.core.registry import Algorithm
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.experiment.studies import StudySpec, run_study
from imbench.experiment.studies.core.linear import random_sets
from tests import dense
from tests.toys import network, select

NET = dense.fit_network(2, nodes=30, edges=60)


def spec(**keys):
    return TypeAdapter(StudySpec).validate_python({"name": "study", "runs": 200, **keys})


def test_random_sets_have_every_size_and_extend_each_other():
    sets = random_sets(5, 100, 100, rng_seed=1)
    assert {len(set(seeds)) for seeds in sets} == {1, 2, 3, 4, 5}
    assert all(map(np.array_equal, random_sets(5, 10, 100, rng_seed=1), sets))


def test_similarity_is_the_mean_cosine_over_the_first_sets():
    # At p = 1 along a path, IC and the stochastic model reach exactly the nodes from the first seed on.
    net = network([(node, node + 1) for node in range(9)])
    rows = run_study(spec(kind="similarity", d=[0.5, 1], sets=[20, 3], max_size=3), net)
    assert len(rows) == 2 * 2 * 3
    for row in rows:
        cosines = []
        for seeds in random_sets(10, row["sets"], 3, rng_seed=0):
            f = dense.influence(dense.matrix(net, row["d"]), seeds)
            cosines.append(f.sum() / np.linalg.norm(f) / np.sqrt(10 - min(seeds)))
        assert row["similarity"] == pytest.approx(1 if row["pair"] == "ic-stochastic" else np.mean(cosines))


def test_rows_by_set():
    rows = run_study(spec(kind="fit", sets=10, max_size=5, **{"lambda": 0.25}), NET, rng_seed=3)
    a = dense.matrix(NET, 0.8)
    for row, seeds in zip(rows, random_sets(30, 10, 5, rng_seed=3), strict=True):
        assert (row["d"], row["size"]) == (0.8, len(seeds))
        assert row["linear"] == pytest.approx(dense.influence(a, seeds).sum())
        assert row["bound"] == pytest.approx(dense.bound(a, seeds))
        assert row["ic"] == evaluate(NET, seeds, 200, 3).spread


def test_timing_can_leave_out_ic():
    rows = run_study(spec(kind="timing", sets=3, ic=False), NET)
    assert [(row["model"], row["sets"]) for row in rows] == [("linear", 3), ("bound", 3)]


def test_rows_keep_the_samples_that_their_means_come_from():
    for row in run_study(spec(kind="timing", sets=3, timings=3), NET):
        assert len(row["samples"]["seconds"]) == 3
        assert row["seconds"] == pytest.approx(np.prod(row["samples"]["seconds"]) ** (1 / 3))
    rows = run_study(spec(kind="damping", k=2, reference="degree", timings=2), NET)
    assert {len(row["samples"]["seconds"]) for row in rows} == {2}
    for row in rows + run_study(spec(kind="similarity", sets=40), NET):
        for column in row["samples"].keys() - {"seconds"}:
            assert np.mean(row["samples"][column]) == pytest.approx(row[column])
            assert np.std(row["samples"][column]) > 0


def test_damping_scores_each_method_against_the_reference():
    rows = run_study(spec(kind="damping", k=3, reference="degree", **{"lambda": [0.1, 4]}), NET)
    assert [row["algorithm"] for row in rows] == ["circuit_complete"] * 2 + ["circuit_fast"] * 2
    yardstick = evaluate(NET, select("degree", NET, 3), 200).spread
    for row in rows:
        spread = evaluate(NET, select(row["algorithm"], NET, 3, lambda_=row["lambda"]), 200).spread
        assert (row["spread"], row["relative"]) == (spread, spread / yardstick)


def test_damping_passes_as_printed_to_the_methods_that_take_it(monkeypatch):
    calls, original = [], Algorithm.select
    monkeypatch.setattr(Algorithm, "select", lambda *args: calls.append(args[2]) or original(*args))
    run_study(spec(kind="damping", k=2, as_printed=True), NET)
    assert calls == [{"d": 0.85, "as_printed": True}, {"d": 0.85}]


def test_rows_do_not_depend_on_the_thread_count():
    study = spec(kind="similarity", sets=25)
    assert run_study(study, NET, threads=1) == run_study(study, NET, threads=2)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kind": "fit", "d": 0.5, "lambda": 1}, "not both"),
        ({"kind": "fit", "d": [0.5, 0.6]}, "one value"),
        ({"kind": "damping", "d": [0.5, 1]}, "potential"),
        ({"kind": "fit", "timings": 3}, "times nothing"),
        ({"kind": "similarity", "name": "../up"}, "pattern"),
        ({"kind": "damping", "algorithms": ["degree"]}, "no damping"),
        ({"kind": "damping", "reference": "degre"}, "did you mean 'degree'"),
        ({"kind": "damping", "reference_params": {"runs": 1}}, "needs a 'reference'"),
    ],
)
def test_bad_studies_are_refused(keys, message):
    with pytest.raises(ValidationError, match=message):
        spec(**keys)


@pytest.mark.parametrize(("name", "ic_stochastic"), [("facebook", 0.948), ("ca-hepph", 0.878)])
def test_reference_similarities(real, name, ic_stochastic):
    rows = run_study(spec(kind="similarity", sets=8, runs=1500), Network.build(real(name)))
    found = {row["pair"]: row["similarity"] for row in rows}
    assert found["linear-ic"] == pytest.approx(0.992, abs=0.005)
    assert found["ic-stochastic"] == pytest.approx(ic_stochastic, abs=0.02)


@pytest.mark.parametrize(
    ("name", "reverse", "d", "slope"),
    [
        ("facebook", False, 0.85, 1.15),
        ("ca-hepph", False, 0.85, 1.22),
        ("ca-hepph", False, 1 / 1.2, 1.20),
        ("polblogs", True, 1 / 1.2, 1.13),
        ("wiki-vote", True, 1 / 1.2, 1.014),
    ],
)
def test_reference_slopes_of_the_bound(real, name, reverse, d, slope):
    rows = run_study(spec(kind="fit", d=d, sets=64, ic=False), Network.build(real(name, reverse=reverse)))
    x, y = np.array([(row["linear"], row["bound"]) for row in rows]).T
    assert x @ y / (x @ x) == pytest.approx(slope, abs=0.05)
