import errno
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis.extra.numpy import array_shapes, arrays

from imbench.algorithms.core import Problem
from imbench.algorithms.core.registry import lookup
from imbench.diffusion.evaluate import evaluate
from imbench.diffusion.network import Network
from imbench.errors import ImbenchError, InputError
from imbench.experiment import runner
from imbench.experiment.records import Packed, read_results
from imbench.graph.loading import load

SYNTHETIC = "synthetic:nodes=200,degree=6"


def test_records_equal_a_direct_computation(lab):
    datasets = f"[{{name: toy, source: '{SYNTHETIC}', stand_in: Chen's DBLP}}]"
    keys = {
        "datasets": datasets,
        "probabilities": "trivalency",
        "repeats": 2,
        "rng_seed": 5,
    }
    outcome = lab.run("[degree, random]", jobs=2, **keys)
    assert (outcome.counts, outcome.failed) == ({"ok": 4}, False)
    results, graph = lab.results(), load(SYNTHETIC)
    for job, record in results.runs:
        network = Network.build(graph, "trivalency", "ic", 5 + job.repeat)
        seeds = lookup(job.algorithm).select(Problem(network, 2, 5 + job.repeat)).seeds
        estimate = evaluate(network, seeds, 200, 5 + job.repeat)
        assert record.seeds == graph.labels_of(seeds)
        assert record.score.curve == estimate.curve.tolist()
        assert np.array_equal(record.score.samples.array, estimate.samples)
        assert np.array_equal(record.score.batches.array, estimate.batches)
        assert 0 < record.elapsed[0] <= record.elapsed[1] == record.seconds
    toy = results.datasets["toy"]
    assert (toy.synthetic, toy.stand_in, toy.graph.max_degree) == (True, "Chen's DBLP", graph.max_degree)


def test_only_what_is_missing_or_stale_is_run(lab):
    other = lab.write("h.txt", "1 2\n2 3\n")
    both = {"datasets": "[g.txt, h.txt]"}
    assert lab.run("[degree, random]", **both).executed == 4
    assert lab.run("[random, degree]", **both).executed == 0
    assert lab.run("[random]", **both).executed == 0
    assert list(lab.records()) == ["random"]
    plan = runner.describe(lab.config("[degree, random, laim]", **both), out=lab.out)
    assert [line.split()[0] for line in plan.splitlines()[:-1]] == ["stored", "stored", "run"] * 2
    assert lab.run("[degree, random, laim]", **both).executed == 2
    other.write_text("1 2\n2 4\n")
    assert lab.run("[degree, random, laim]", **both).executed == 3


def test_new_scoring_reuses_the_stored_seeds(lab):
    lab.run("[degree]")
    before = lab.records()["degree"]
    lab.run("[degree]", evaluation="{runs: 300}", certify="true")
    after = lab.records()["degree"]
    assert (after.seeds, after.elapsed, after.peak_mb) == (before.seeds, before.elapsed, before.peak_mb)
    assert (after.score.runs, after.certificate.confidence) == (300, 0.99)
    assert 0.5 < after.certificate.ratio_lower_bound <= 1


def test_a_failure_costs_one_job_and_is_retried(lab):
    methods = """\
        import os, signal
        def raises(problem):
            yield 1 / 0
        def crashes(problem):
            os.kill(os.getpid(), signal.SIGKILL)
        def loses_its_server(problem):
            os.kill(os.getppid(), signal.SIGKILL)
            signal.pause()
        def exits(problem):
            raise SystemExit(3)
        """
    lab.write("m.py", methods)
    names = ["raises", "crashes", "loses_its_server", "exits"]
    algorithms = "[" + "".join(f"{{name: {name}, file: m.py}}, " for name in names) + "degree]"
    outcome = lab.run(algorithms)
    assert (outcome.counts, outcome.failed) == ({"error": 4, "ok": 1}, True)
    assert lab.records()["raises"].message == "ZeroDivisionError: division by zero (m.py, line 3)"
    assert "signal 9" in lab.records()["crashes"].message
    assert lab.run(algorithms).executed == 4


def test_an_undefined_combination_is_a_result(lab):
    keys = {"diffusion": "[ic, lt]", "probabilities": "['uniform:0.4', 'uniform:1']"}
    outcome = lab.run("[irie]", **keys)
    assert (outcome.counts, outcome.failed) == ({"ok": 2, "unsupported": 2}, False)
    assert lab.records()["irie"].score is None
    assert lab.results().runs[2][1].score.spread == 8


def test_a_missing_dataset_fails_the_run_unless_skipped(lab, monkeypatch):
    monkeypatch.setenv("IMBENCH_DATA", str(lab.folder))
    outcome = lab.run("[degree]", datasets="[orkut, g.txt]")
    assert (outcome.counts, outcome.failed) == ({"missing": 1, "ok": 1}, True)
    outcome = lab.run("[degree]", datasets="[orkut, g.txt]", skip_missing=True)
    assert (outcome.executed, outcome.failed) == (1, False)
    assert lab.results().datasets["orkut"].graph is None


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"k": 10}, "only 9 nodes"), ({"probabilities": "file"}, "line 2: the edge has no value")],
)
def test_input_that_no_job_can_use_is_refused_before_any_job(lab, keys, words):
    with pytest.raises(InputError, match=words):
        lab.run("[degree]", **keys)
    assert not lab.stored()


def test_a_dataset_entry_takes_reader_options(lab):
    lab.write("staff.csv", "b;a\nAnn;Zoë\nBob;Zoë\n")
    lab.run("[degree]", k=1, datasets="[{path: staff.csv, header: true, source: a, target: b}]")
    assert lab.records()["degree"].seeds == ["Zoë"]


def test_a_study_stores_its_rows(lab):
    studies = "[{name: fit, kind: fit, sets: 3, max_size: 2, runs: 50}]"
    assert lab.run("[]", studies=studies).counts == {"ok": 1}
    ((job, record),) = lab.results().studies
    assert (job.study, len(record.rows)) == (0, 3)
    assert lab.run("[]", studies=studies.replace("name: fit", "name: renamed")).executed == 0


def test_a_full_disk_or_a_damaged_file_loses_no_finished_record(lab, monkeypatch):
    lab.run("[degree, random]")
    answers, flushes = lab.answers(), iter([None])

    def full_after_the_manifest(_):
        if next(flushes, True):
            raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_after_the_manifest)
        with pytest.raises(ImbenchError, match="No space left"):
            lab.run("[degree, random, laim]")
    assert len(list(lab.out.glob("study/records/*"))) == 2
    assert [job.label for job in lab.results().pending] == ["laim"]
    for file in [lab.stored()[0], *Path(os.environ["IMBENCH_CACHE"]).glob("*.graph")]:
        shutil.copy(file, cut := lab.folder / "cut")  # other tests have the cache files mapped
        os.truncate(cut, 100)
        shutil.move(cut, file)
    assert lab.run("[degree, random]").executed == 1
    assert lab.answers() == answers


@given(arrays(np.int32, array_shapes(max_dims=2)) | arrays(np.float64, array_shapes(max_dims=2)))
def test_packing_keeps_every_bit(array):
    unpacked = Packed.model_validate_json(Packed.of(array).model_dump_json()).array
    assert (unpacked.shape, unpacked.dtype, unpacked.tobytes()) == (array.shape, array.dtype, array.tobytes())


def test_a_folder_without_a_manifest_is_named(tmp_path):
    with pytest.raises(InputError, match="imbench run"):
        read_results(tmp_path)
