import json

import pytest

from matrixapp.sheets.studies import export_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_frozen, read_study, to_json, write_study
from matrixapp.study.format.sizes import LONGEST_NAME, MOST_MEMBERS
from tests.support.panels import FACULTIES, MARKET, MEMBERS, STRENGTH, panel_study, rated_study

LAW = FACULTIES[2]


@pytest.mark.parametrize("seed", range(4))
def test_a_panel_goes_through_the_file_and_back(seed):
    study = panel_study(seed)
    study.panel.title, study.panel.members[0].comparisons[0].times = "Strategy to 2030", None
    assert read_study(write_study(study)) == study


def test_each_member_has_a_line_and_a_study_without_a_panel_no_key():
    lines = write_study(panel_study()).decode().splitlines()
    assert [json.loads(line.rstrip(","))["name"] for line in lines if '"comparisons"' in line] == MEMBERS
    assert b"panel" not in write_study(rated_study())


def compares(*answers):
    listed = [dict(zip(("more", "less", "times"), each, strict=False)) for each in answers]
    return {"members": [{"name": "Rector", "comparisons": listed}]}


def rates(ratings):
    return {"members": [{"name": "Rector", "ratings": ratings}]}


@pytest.mark.parametrize(
    ("panel", "cause"),
    [
        ({}, "the key “members” is missing"),
        ({"members": [], "method": "average"}, "it cannot be 'average'"),
        ({"members": [], "min": 5}, "the min of its scale must be below the max"),
        ({"members": [], "max": "five"}, "max must be a number, not the text “five”"),
        ({"members": [], "closed": False}, "unknown key “closed”"),
        ({"members": [{"name": "Rector", "link": "x"}]}, "unknown key “link”"),
        ({"members": [{"name": " "}]}, "number 1 has a blank name"),
        ({"members": [{"name": "Rector"}] * 2}, "“Rector” is used more than once"),
        ({"members": [{"name": str(k)} for k in range(MOST_MEMBERS + 1)]}, "the most is 200"),
        (compares(MARKET[:2]), "the key “times” is missing"),
        (compares(("Luck", MARKET[0], 3)), "Panel, “Rector”: there is no criterion “Luck”"),
        (compares((MARKET[0], MARKET[0], 3)), "is compared with itself"),
        (compares((MARKET[0], STRENGTH[0], 3)), "are on different axes"),
        (compares((*MARKET[:2], 3), (*MARKET[1::-1], None)), "are compared more than once"),
        (compares((*MARKET[:2], 0)), "must be from 1 to 1,000,000, not 0"),
        (compares((*MARKET[:2], 0.5)), "must be from 1 to 1,000,000, not 0.5"),
        (compares((*MARKET[:2], "3")), "must be a number, not the text “3”"),
        (rates({"Music": {}}), "there is no object “Music”"),
        (rates({LAW: {"Luck": 3}}), "there is no criterion “Luck”"),
        (rates({LAW: {MARKET[0]: True}}), "the rating of “Law” for “Student demand” must be a number"),
    ],
)
def test_a_wrong_panel_is_refused_with_its_cause(panel, cause):
    data = json.loads(to_json(rated_study())) | {"panel": panel}
    with pytest.raises(StudyError) as error:
        read_study(json.dumps(data).encode())
    [fault] = error.value.faults
    assert cause in fault


def test_names_that_are_too_long_for_a_file_are_cut_in_the_answers_too():
    study = panel_study()
    study.panel.members[0].note = LAW
    text = to_json(study)
    for name in (LAW, MARKET[0], MEMBERS[0]):
        text = text.replace(to_json(name), to_json(name * LONGEST_NAME))
    cut = read_study(export_study(read_frozen(text), "json"))
    member = cut.panel.members[0]
    rating = member.ratings[cut.objects[2].name][cut.matrix.y.criteria[0].name]
    assert rating == study.panel.members[0].ratings[LAW][MARKET[0]]
    assert member.note == LAW * LONGEST_NAME
