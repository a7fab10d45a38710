import pytest
from pydantic import ValidationError

from imbench.experiment.config.claims import ClaimSpec, Printed


def claim(**keys):
    return ClaimSpec.model_validate({"claim": "c", "source": "Table 1"} | keys)


@pytest.mark.parametrize(
    ("printed", "number", "rounding"),
    [(951, 951, 0.5), (0.88, 0.88, 0.005), ("1.00", 1, 0.005), ("15K", 15_000, 500), ("1.6M", 1.6e6, 5e4)],
)
def test_rounding_is_half_the_last_printed_digit(printed, number, rounding):
    assert Printed.parse(printed) == Printed(number, rounding)


def test_lists_in_where_make_cases_in_the_order_of_a_table():
    spec = claim(where={"algorithm": ["a", "b"], "k": 5, "dataset": ["x", "y"]}, value=[[1, 2], [3, 4]])
    assert [(*case.where.values(), case.published) for case in spec.cases()] == [
        (5, "a", "x", 1),
        (5, "a", "y", 2),
        (5, "b", "x", 3),
        (5, "b", "y", 4),
    ]


def test_an_order_splits_into_groups_and_relations():
    spec = claim(order="a, b >= c ~ d<e")
    assert (spec.groups, spec.relations) == ([["a", "b"], ["c"], ["d"], ["e"]], [">=", "~", "<"])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "exactly one of"),
        ({"value": 1, "at_least": 1}, "exactly one of"),
        ({"value": 1, "tolerance": 0.5}, "tolerance"),
        ({"value": "many"}, "not a number"),
        ({"value": [1, 2], "where": {"dataset": ["a", "b", "c"]}}, "3 cases, but 2 values"),
        ({"value": 1, "of": "sprad"}, "none of spread"),
        ({"value": 1, "table": "table2"}, "beat table"),
        ({"trend": "rises"}, "need along"),
        ({"trend": "rises", "along": "k", "take": "max"}, "whole curve"),
        ({"between": [2, 1]}, "lowest first"),
        ({"value": 1, "note": "{a}", "numbers": {"a": {"take": "max"}}}, "need along"),
        ({"value": 1, "note": "{b}", "numbers": {"a": {}}}, "shows {b}, but numbers has only a"),
        ({"value": 1, "note": "Plain.", "numbers": {"a": {}}}, "no note shows it"),
        ({"order": "a b"}, "should read like"),
        ({"order": "a >> b"}, "should read like"),
    ],
)
def test_a_claim_that_cannot_be_checked_is_refused(keys, message):
    with pytest.raises(ValidationError, match=message):
        claim(**keys)
