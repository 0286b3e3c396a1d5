"""A bad action or bonus is refused before any work, with its cause."""

import pytest

from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, write_study
from matrixapp.study.model.options import Options
from matrixapp.study.plan.doubts import doubts
from tests.support.acting import acting_study, campus, campus_data, paired_projects
from tests.support.studies import solved, university

RAISE = {"name": "Raise", "adds": {"ratings": {"Research": 1}}, "cost": 1}


def refusal(make, **changed):
    with pytest.raises(StudyError) as caught:
        solved(make(**changed))
    return str(caught.value)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"adds": {"ratings": {"Reserch": 1}}}, ["“Reserch”", "“Research”"]),
        ({"objects": ["Lw"]}, ["“Lw”"]),
        ({"groups": ["North"]}, ["“North”"]),
        ({"times": 0}, ["times must be from 1"]),
        ({"times": 101, "shared": True}, ["from 1 to 100"]),
        ({"shared": True, "cost_per_size": 2}, ["only a flat cost"]),
        ({"cost_per_figure": {"Rooms": 2}}, ["“Rooms”"]),
        ({"cost": [3, 2, 1]}, ["cost"]),
    ],
)
def test_a_bad_action_is_named_with_its_fault(given, said):
    message = refusal(campus, actions=[RAISE | given])
    assert all(each in message for each in ["“Raise”", *said]), message


def test_a_figure_that_a_cost_needs_must_be_given():
    objects = campus_data()["objects"]
    del objects[2]["figures"]
    assert "“Staff”, which is not given for “Music”" in refusal(campus, objects=objects)


def test_a_list_has_no_actions():
    assert "no matrix" in refusal(paired_projects, actions=[RAISE | {"adds": {"x": 1}}])


@pytest.mark.parametrize(
    ("conditions", "said"),
    [
        ([], "at least one condition"),
        ([{"object": "Lw", "areas": ["Invest"]}], "“Lw”"),
        ([{"object": "Law", "areas": ["Invst"]}], "“Invst”"),
        ([{"object": "Law", "areas": []}], "at least one area"),
    ],
)
def test_a_bad_bonus_is_named_with_its_fault(conditions, said):
    message = refusal(campus, bonuses=[{"name": "Pair", "if": conditions, "value": 1}])
    assert "“Pair”" in message
    assert said in message


@pytest.mark.slow
def test_too_many_bundles_are_refused_with_what_to_change():
    actions = [
        {"name": f"Step {k}", "adds": {key: 1 / 2**20}, "cost": 1, "times": 1_000_000}
        for k, key in enumerate("xyxy")
    ]
    assert "times" in refusal(campus, actions=actions)


def test_an_object_with_no_position_is_pointed_out():
    study = campus(actions=[RAISE | {"objects": ["Institute", "Law"]}])
    assert any("Institute" in each.text and "no position" in each.text for each in doubts(Options(study), 0))


@pytest.mark.parametrize("seed", range(25))
def test_the_file_and_the_workbook_give_the_study_back(seed):
    study = acting_study(seed)
    assert read_study(write_study(study)) == study
    opened = open_study(export_study(study, "xlsx"))
    assert (opened.actions, opened.bonuses, opened.limits) == (study.actions, study.bonuses, study.limits)
    assert opened.criteria() == study.criteria()


def test_a_study_without_them_never_mentions_them():
    text = write_study(university()).decode()
    assert not any(key in text for key in ('"actions"', '"bonuses"'))
