import re

import pytest

from imbench.errors import InputError
from imbench.experiment.config import load_config

BASE = """\
datasets: [nethept, {name: staff, path: g.txt}]
probabilities: [wc, "uniform:0.1"]
algorithms: [{name: imm, label: IMM}, {name: laim, gamma: [2, 4], per_dataset: {staff: {gamma: 1}}}]
studies: [{name: by-d, kind: damping}]
tables: [{name: pair, kind: beat}]
"""


def claim(keys):
    check = "" if "order" in keys else ", at_least: 1"
    return f"claims: [{{claim: C, source: Table 1, {keys}{check}}}]"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (claim("where: {dataset: [nethept, staf]}"), "did you mean 'staff'"),
        (claim("where: {dataset: orkutt}"), "did you mean 'orkut'"),
        (claim("needs: [pokek]"), "did you mean 'pokec'"),
        (claim("where: {algorithm: lain}"), "did you mean 'laim'"),
        (claim("where: {algorithm: celf}"), "choose from IMM, imm, laim"),
        (claim("where: {probability: 'uniform:0.01'}"), "did you mean 'uniform:0.1'"),
        (claim("where: {diffusion: lt}"), "choose from ic"),
        (claim("where: {datset: nethept}"), "did you mean 'dataset'"),
        (claim("along: gama"), "did you mean 'gamma'"),
        (claim("note: '{x}', numbers: {x: {over: lain}}"), "did you mean 'laim'"),
        (claim("over: lain"), "did you mean 'laim'"),
        (claim("order: IMM > lain"), "did you mean 'laim'"),
        (claim("order: nethept > staf, by: dataset"), "did you mean 'staff'"),
        (claim("study: by_d"), "did you mean 'by-d'"),
        (claim("study: by-d, where: {algorithm: bond}"), "did you mean 'bound'"),
        (claim("of: wins, table: pairs"), "did you mean 'pair'"),
        ("reported: {laim: {gamma: 5}}", "no job of laim has gamma = 5; did you mean 4?"),
        ("reported: {laim: {gamma: {staff: 2}}}", "no job of laim on staff has gamma = 2; did you mean 1?"),
        ("reported: {laim: {gamma: best}}", "choose from 1, 2, 4"),
    ],
)
def test_a_name_or_value_that_no_job_has_is_refused(lab, text, words):
    with pytest.raises(InputError, match=rf"bad\.yaml, line 6: .*{re.escape(words)}"):
        load_config(lab.write("bad.yaml", BASE + text))


@pytest.mark.parametrize(
    "text",
    [
        claim("where: {dataset: [staff, orkut], algorithm: [IMM, imm], k: 5}, needs: [pokec]"),
        claim("study: by-d, where: {algorithm: bound, d: max}"),
        claim("of: wins, where: {algorithm: laim (gamma=2)}"),
        "reported: {laim: {gamma: 4}, IMM: best}",
        "reported: {laim: {gamma: {nethept: 2, staff: 1}}}",
    ],
)
def test_labels_settings_and_catalog_datasets_are_accepted(lab, text):
    config = load_config(lab.write("good.yaml", BASE + text))
    assert config.claims or config.reported
