"""The bundled configs, end to end, with small synthetic graphs in place of the real ones."""

import re
from pathlib import Path

import pandas as pd
import pytest

import imbench
from imbench.experiment.config import load_config
from imbench.experiment.config.settings import expand

CONFIGS = Path(__file__).parent.parent / "configs"
PAPERS = sorted(path for path in CONFIGS.glob("*.yaml") if path.stem != "demo")
FULL = sorted(CONFIGS.glob("full/*.yaml"))
FEW = 64
# What may keep a claim from being judged: only what configs/full/ adds.
ONLY_IN_FULL = re.compile(
    "(pokec|livejournal|orkut) is not in this config|nothing was run for (sets=[35]0000|runs=10000)"
)


def shrink(path):
    """The config with its datasets' names on small graphs, and with few simulations and sets."""
    config = load_config(path).model_dump(mode="json", by_alias=True, exclude_unset=True)
    config |= {"evaluation": {"runs": FEW}, "repeats": 1, "timings": 1}
    config["datasets"] = [
        {"name": dataset["name"], "source": f"synthetic:nodes=120,degree=4,rng_seed={index}"}
        for index, dataset in enumerate(config["datasets"])
    ]
    for method in config["algorithms"]:
        for params in [method["params"], *method.get("per_dataset", {}).values()]:
            if "runs" in params:
                params["runs"] = 8
    for study in config.get("studies", []):
        study |= {"runs": FEW} | ({"sets": 8} if isinstance(study.get("sets"), int) else {})
        study.pop("timings", None)
        if "reference" in study:
            study["reference_params"] = {"runs": FEW}
    return config


@pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
def test_a_config_makes_every_output_and_judges_every_claim(path, tmp_path):
    config = shrink(path)
    imbench.run(config, out=tmp_path, threads=1)
    folder = tmp_path / path.stem

    assert set(pd.read_csv(folder / "runs.csv").status) == {"ok"}
    studies = config.get("studies", [])
    figures = config["figures"] + [study for study in studies if study["kind"] != "timing"]
    expected = [f"figures/{spec['name']}.{suffix}" for spec in figures for suffix in ("png", "pdf")]
    expected += [
        f"tables/{spec['name']}.{s}" for spec in config["tables"] + studies for s in ("csv", "md", "tex")
    ]
    assert [name for name in [*expected, "report.html"] if not (folder / name).is_file()] == []

    claims = pd.read_csv(folder / "claims.csv")
    reasons = claims[claims.verdict == "not run"].note
    assert [reason for reason in reasons if not ONLY_IN_FULL.match(reason)] == []
    assert not claims.note.astype(str).str.contains("(not measured)", regex=False).any()
    assert len(claims) > len(reasons) or "claims" not in config


@pytest.mark.parametrize("path", FULL, ids=lambda path: path.stem)
def test_a_full_config_has_every_graph_that_its_claims_name(path):
    config, base = load_config(path), load_config(CONFIGS / path.name)
    assert config.name != base.name
    assert config.claims[: len(base.claims)] == base.claims
    named = {case.where.get("dataset") for claim in config.claims for case in claim.cases()} - {None}
    assert named <= {dataset.name for dataset in config.datasets}


@pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
def test_no_two_claims_of_a_config_share_a_name(path):
    names = [claim.claim for claim in load_config(path).claims]
    assert len(names) == len(set(names))


@pytest.mark.parametrize("path", [*PAPERS, *FULL], ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_the_methods_of_a_config_share_their_limits_and_are_repeated(path):
    config = load_config(path)
    assert [method.name for method in config.algorithms if method.limits.model_fields_set] == []
    assert min(config.repeats, config.timings or config.repeats) >= 3


@pytest.mark.parametrize("path", PAPERS, ids=lambda path: path.stem)
def test_claims_on_time_use_the_papers_own_procedures(path):
    config = load_config(path)
    quicker = {setting.method for setting in expand(config) if setting.params.get("as_printed") is False}
    for claim in config.claims:
        if claim.of == "seconds" and claim.study:
            [study] = [study for study in config.studies if study.name == claim.study]
            assert getattr(study, "as_printed", True), claim.claim
        elif claim.of == "seconds":
            named = {case.where.get("algorithm") for case in claim.cases()}.union(*claim.groups)
            assert not named & quicker, claim.claim
