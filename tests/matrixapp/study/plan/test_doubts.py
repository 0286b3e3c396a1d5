"""A plan is questioned when it looks like a misreading."""

import pytest

import stratmatrix
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.selection.pots import capacity_limit
from tests.support.spreadsheets import imported


def doubts_about(study):
    return stratmatrix.solve(study).doubts or []


@pytest.mark.parametrize(
    ("rows", "budget", "words"),
    [
        ("A,12000,5\nB,9000,4", 13, "“Budget” of 13 buys nothing: the least cost is 9,000."),
        ("A,12,5\nB,9,4", 15_000, "far more than the 21 that everything costs"),
        ("A,0,5\nB,0,4", 10, "Nothing has a cost above 0"),
        ("A,3,-5\nB,2,-4", 10, "The plan spends none of"),
    ],
)
def test_a_budget_that_nothing_uses(rows, budget, words):
    study = imported(f"Project,Cost,Value\n{rows}")
    study.limits.append(capacity_limit("Chosen", budget, [], only=True))
    [doubt] = doubts_about(study)
    assert words in doubt


def test_every_object_in_one_area():
    [doubt] = doubts_about(imported("Product,Relative share,Growth\nA,0.1,3\nB,0.3,4\nC,0.2,5"))
    assert doubt.startswith("Every product is in Dogs today.")


@pytest.mark.parametrize("key", EXAMPLES)
def test_no_example_is_questioned(key):
    assert doubts_about(example(key)) == []
