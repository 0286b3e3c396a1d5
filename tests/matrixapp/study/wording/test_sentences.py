"""Limits and rules read as sentences in the study's own words."""

import itertools
import re

import pytest
from msgspec.structs import replace

from matrixapp.study.schema import MEASURES, Condition, Limit, Rule
from matrixapp.study.wording.differences import what_changed
from matrixapp.study.wording.limits import named_sentence, sentence_of
from matrixapp.study.wording.obstacles import impossible_sentence, no_plan_sentence
from tests.support.lists import MATRIX_WORDS, project_list
from tests.support.studies import solved, university

POTS = ("Capital", "Grants")


@pytest.mark.parametrize(
    ("measure", "keys", "sentence"),
    [
        ("cost", {"max": 1500000}, "Spend at most €1,500,000 in total"),
        ("cost", {"min": 5, "max": 9}, "Spend between €5 and €9 in total"),
        ("cost", {"max": 9, "areas": list(POTS)}, "Spend at most €9 in total"),
        ("cost", {"max": 9, "areas": ["Grants"]}, "Spend at most €9 on projects that are chosen for Grants"),
        ("cost", {"max": 9, "objects": ["Portal", "Audit"]}, "Spend at most €9 on Portal and Audit"),
        ("cost", {"max": 9, "per": "area"}, "Spend at most €9 for each pot"),
        ("count", {"max": 3}, "Choose at most 3 projects"),
        ("count", {"min": 1, "per": "group"}, "Choose at least 1 project for each group"),
        (
            "count",
            {"max": 2, "groups": ["IT"], "areas": ["Grants"]},
            "Choose at most 2 projects of IT for Grants",
        ),
        ("count", {"max": 1, "objects": ["Portal", "Audit"]}, "Choose at most 1 of Portal and Audit"),
        ("count", {"min": 1, "objects": ["Portal"]}, "Portal must be chosen"),
        ("count", {"max": 0, "objects": ["Portal"]}, "Portal may not be chosen"),
        (
            "count",
            {"max": 0, "objects": ["Audit"], "areas": ["Grants"]},
            "Audit may not be chosen for Grants",
        ),
        ("count", {"max": 1, "per": "project"}, "Choose at most 1 of the variants of each project"),
        ("Staff", {"max": 40}, "Use at most 40 days of Staff in total"),
        ("Portal needs Audit or Archive", {"max": 0}, "Portal needs Audit or Archive"),
    ],
)
def test_a_limit_of_a_list(measure, keys, sentence):
    assert sentence_of(project_list(pots=POTS), Limit("L", measure, **keys)) == sentence


@pytest.mark.parametrize(
    ("given", "needed", "sentence"),
    [
        (POTS, POTS, "Portal needs Platform"),
        (POTS, [None], "Portal excludes Platform"),
        ([None], [None], "Platform needs Portal"),
        ([None], POTS, "Portal or Platform is needed, or both"),
        (["Grants"], POTS, "If Portal is chosen for Grants, then Platform must be chosen"),
        (["Grants"], [None], "If Portal is chosen for Grants, then Platform may not be chosen"),
        ([None], ["Grants"], "If Portal is not chosen, then Platform must be chosen for Grants"),
    ],
)
def test_a_rule_of_a_list(given, needed, sentence):
    rule = Rule("R", Condition("Portal", list(given)), Condition("Platform", list(needed)))
    assert sentence_of(project_list(pots=POTS), rule) == sentence


def test_a_matrix_speaks_of_areas_and_moves():
    study = university(currency="zł")
    moving = Limit("L", "cost", max=90, objects=["W1"], areas=["Area 4", None])
    assert (
        sentence_of(study, moving)
        == "Spend at most 90\u00a0zł on moving W1 into Area 4 or outside the portfolio"
    )
    assert (
        sentence_of(study, Limit("L", "count", 1, None, ["W1"], areas=["Area 4"])) == "W1 must end in Area 4"
    )
    ticked = Limit("L", "changes", max=1, moves=[("W1", None)])
    assert sentence_of(study, ticked) == "Make at most 1 move across these moves: W1 → Outside"


@pytest.mark.parametrize("pots", [("Chosen",), POTS])
def test_nothing_that_a_file_can_say_of_a_list_is_worded_as_a_matrix(pots):
    study = project_list(pots=pots)
    ends = [[], [None], [pots[0]], [pots[0], None], list(pots)]
    entries = [
        Limit("L", measure, None, 2, objects, groups, areas, moves, per)
        for measure, objects, groups, areas, moves, per in itertools.product(
            [*MEASURES, "Staff"],
            [None, [], ["Portal"]],
            [None, ["IT"]],
            [None, *ends],
            [None, [("Portal", pots[0]), ("Audit", None)]],
            [None, "object", "group", "area", "project"],
        )
    ]
    entries += [Rule("R", Condition("Portal", a), Condition("Audit", b)) for a in ends for b in ends]
    for entry in entries:
        sentence = sentence_of(study, entry)
        assert not MATRIX_WORDS.search(sentence), sentence
        assert not re.search(r"None|  | $| ,", sentence), sentence


def test_a_name_that_is_the_sentence_is_not_said_twice():
    study = project_list()
    assert named_sentence(study, study.rules[0]) == "“Portal needs Platform”"
    assert named_sentence(study, study.limits[0]) == "“Budget” (Spend at most €1,200 in total)"


def test_what_changed_in_a_list():
    before, after = project_list(rules=[]), project_list(budget=900, must_haves=["Portal"])
    after.moves[0] = replace(after.moves[0], cost=350)
    assert what_changed(before, after) == [
        "Budget: at most €1,200 → €900",
        "Added: Portal needs Platform",
        "Now a must-have: Portal",
        "No longer a must-have: Audit",
        "Portal: cost 300 → 350",
    ]


def test_what_stands_in_the_way_in_a_list():
    unpriced = project_list(moves=[])
    assert (
        no_plan_sentence(unpriced, solved(unpriced))
        == "Audit is a must-have, but is ruled out or has no cost."
    )
    assert impossible_sentence(unpriced, "Audit", None) == "Audit is a must-have, so it must be chosen."
    assert impossible_sentence(unpriced, "Portal", "Chosen") == (
        "Portal cannot be chosen: it is ruled out, or has no cost."
    )
    poor = project_list(budget=100, rules=[])
    assert no_plan_sentence(poor, solved(poor)).startswith("“Budget” cannot hold, given the must-haves.")
