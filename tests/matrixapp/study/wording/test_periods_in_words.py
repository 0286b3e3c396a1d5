import pytest
from msgspec.structs import replace

from matrixapp.study.derived.spreading import spread
from matrixapp.study.periods.pins import Pin
from matrixapp.study.periods.spans import spans_of
from matrixapp.study.schema import Limit, Period, Phase
from matrixapp.study.wording.actions import action_sentence
from matrixapp.study.wording.differences import what_changed
from matrixapp.study.wording.limits import sentence_of
from tests.support.stored_periods import YEARS, faculties, projects

LIST = spread(projects(), YEARS, in_order=True)


@pytest.mark.parametrize(
    ("entry", "sentence"),
    [
        (LIST.limits[0], "Spend at most €34 in 2027 and €33 in each of 2028 and 2029"),
        (
            Limit("", "cost", max=dict.fromkeys(YEARS, 5), carry_over=True),
            "Spend at most €5 in each year, carrying over what is left",
        ),
        (Limit("", "count", max={"2027": 1, "2029": 3}), "Choose at most 1 project in 2027 and 3 in 2029"),
        (
            Limit("", "cost", min={"2028": 2}, max={"2027": 1, "2028": 3}),
            "Spend at most €1 in 2027 and between €2 and €3 in 2028",
        ),
        (
            Limit("", "Staff", min={"2028": 1}, max=9),
            "Use at least 1 Staff in 2028. Use at most 9 Staff in total",
        ),
        (Limit("", "cost", max={"2028": 4}, per="group"), "Spend at most €4 for each group, in 2028"),
        (Pin("Portal", "2028", "Chosen").limit(""), "Portal must be finished in 2028"),
        (LIST.rules[0], "Portal needs Platform to be finished first"),
    ],
)
def test_the_sentences_of_a_list(entry, sentence):
    assert sentence_of(LIST, entry) == sentence


def test_the_sentences_of_a_matrix():
    study = faculties()
    pins = [Pin("Law", "2027", action="Hire"), Pin(None, "2028", action="Campaign", times=2)]
    limits = [pin.limit("") for pin in pins]
    entries = [*spans_of(study, study.limits[0]), limits[0], *spans_of(study, limits[1]), *study.rules]
    assert [sentence_of(study, entry) for entry in entries] == [
        "Spend at most €60 in 2027",
        "Spend at most €100 by the end of 2028",
        "Spend at most €140 by the end of 2029",
        "Law must take “Hire” in 2027",
        "“Campaign” must be taken twice in 2028",
        "If Music ends in Invest, then Arts must end in Hold, already before Music sets out",
    ]
    assert action_sentence(study, study.actions[0]) == "Research +1 for €10; up to 2 times; not before 2028"


def test_differences_name_each_key():
    new = replace(faculties(), accepted=None)
    new.periods = [*new.periods[:2], Period("2029"), Period("2030")]
    new.objects[0].drift = None
    new.moves[1] = replace(new.moves[1], later=[Phase(6)], latest=None)
    assert what_changed(faculties(), new) == [
        "Weight of 2029: 0.9 → 1",
        "Added the period 2030",
        "Changed the drift of Law",
        "Arts to Hold: cost 20 + 5 → 20 + 6; start only in 2028 → not before 2028",
        "The earlier roadmap to keep near changed",
    ]
    assert what_changed(projects(), LIST)[0] == "Spread over 2027, 2028 and 2029"
