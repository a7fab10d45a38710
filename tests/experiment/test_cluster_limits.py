"""Limits that a cluster's workers could never meet are refused with the config."""

import re

import pytest
from click.testing import CliRunner

from imbench.cli import main
from imbench.experiment.config import load_config

CLUSTER = "{kind: slurm, walltime: 1h, memory: 4G}"


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        ("{time: 61m}", "time is 3660 s, above the cluster's walltime of 3600 s"),
        ("{memory: 5G}", "memory is 5,120 MB, above the cluster's memory of 4,096 MB"),
    ],
)
@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("limits", "LIMIT"),
        ("study_limits", "LIMIT"),
        ("datasets", "[{path: g.txt, limits: LIMIT}]"),
        ("algorithms", "[random, {name: degree, limits: LIMIT}]"),
    ],
)
def test_a_limit_above_the_reservation_is_refused_with_its_line(lab, monkeypatch, key, value, limit, reason):
    monkeypatch.setattr("imbench.progress.show", lambda: None)
    config = lab.config(**{"algorithms": "[degree]", "cluster": CLUSTER, key: value.replace("LIMIT", limit)})
    line = 1 + [text.partition(":")[0] for text in config.read_text().splitlines()].index(key)
    for flags in (["--dry-run"], []):
        result = CliRunner().invoke(main, ["run", str(config), "--out", str(lab.out), *flags])
        assert result.exit_code == 2
        assert re.search(rf"study.yaml\D+{line}\b.*limits.{reason}", result.stderr)
    assert not lab.out.exists()


@pytest.mark.parametrize(
    "cluster",
    ["{kind: slurm, walltime: 2h, memory: 8G}", "{kind: slurm, options: {walltime: '2-0', job_mem: 9G}}"],
)
def test_limits_that_the_workers_can_meet_are_accepted(lab, cluster):
    config = load_config(lab.config("[degree]", cluster=cluster, limits="{time: 2h, memory: 8G}"))
    assert config.limits.time == 7200
