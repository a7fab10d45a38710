from imbench.algorithms.core.registry import METHODS
from imbench.diffusion.probabilities import PROBABILITY_MODELS
from imbench.experiment.config import Config
from imbench.report.names import METHOD_TITLES, PROBABILITY_TITLES, MethodNames


def names_of(*algorithms, **keys):
    return MethodNames(Config(name="c", datasets=[{"name": "g"}], algorithms=list(algorithms), **keys))


def test_every_built_in_method_and_model_has_a_name_of_its_own():
    assert set(METHOD_TITLES) == set(METHODS.built_in())
    assert len(set(METHOD_TITLES.values())) == len(METHOD_TITLES)
    assert PROBABILITY_TITLES.keys() == PROBABILITY_MODELS.keys()


def test_a_users_labels_stay_as_written():
    names = names_of(
        {"name": "degree", "file": "mine.py"},
        {"name": "laim", "label": "imm"},
        {"name": "laim", "label": "laim (gamma=2)"},
        {"name": "plugged_in"},
    )
    labels = ["degree", "imm", "laim (gamma=2)", "plugged_in"]
    assert list(map(names, labels)) == labels
    assert names("laim (gamma=2) (theta=1)") == "laim (gamma=2) (θ = 1)"


def test_titles_come_first_and_no_two_methods_are_shown_alike():
    names = names_of(
        {"name": "imm"}, {"name": "degree", "label": "IMM"}, {"name": "celf"}, titles={"celf": "Lazy"}
    )
    assert [names("imm"), names("IMM"), names("celf")] == ["imm", "IMM", "Lazy"]
