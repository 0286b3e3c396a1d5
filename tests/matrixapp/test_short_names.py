"""An object's short name, wherever a study is read or kept."""

import pytest

from matrixapp.services.history.going_back import go_back
from matrixapp.services.store.loading import load_study, load_units
from matrixapp.services.studies import create_study, replace_study
from matrixapp.sheets.studies import export_study, open_study
from matrixapp.study.errors import StudyError
from tests.support.spreadsheets import imported
from tests.support.studies import university


def shortened(short_name="=Law"):
    study = university()
    study.objects[1].short_name = short_name
    return study


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_it_comes_back_from_a_file(format):
    read = open_study(export_study(shortened(), format))
    assert [item.short_name for item in read.objects[:3]] == [None, "=Law", None]


def test_a_study_without_any_does_not_mention_them():
    assert b"short_name" not in export_study(university(), "json")


@pytest.mark.parametrize(("short_name", "fault"), [(" ", "blank"), ("x" * 5000, "characters")])
def test_it_is_checked_as_other_names_are(short_name, fault):
    with pytest.raises(StudyError, match=f"Short names.*{fault}"):
        open_study(export_study(shortened(short_name), "json"))


def test_it_is_stored_and_history_takes_it_back(owner):
    scenario = create_study(owner=owner, content=shortened())
    assert load_units(scenario.study).objects[1].short_name == "=Law"
    replace_study(scenario=scenario, content=shortened("Jura"))
    assert load_study(scenario).objects[1].short_name == "Jura"
    go_back(change=scenario.study.changes.first(), alone=True)
    assert load_study(scenario).objects[1].short_name == "=Law"


@pytest.mark.parametrize(
    "figures", ["Cost,Value", "Relative share,Market growth", "Input staff,Output loans"]
)
@pytest.mark.parametrize(
    "names",
    ["Short name,Name", "Abbreviation,Faculty", "Acronym,Department", "Kurzname,Bezeichnung", "略称,名称"],
)
def test_a_table_gives_it_beside_the_whole_name(names, figures):
    study = imported(f"{names},{figures}\nLaw,Law and Politics,3,5\n,Music,2,14\nVet,Veterinary Medicine,4,6")
    assert [(item.name, item.short_name) for item in study.objects] == [
        ("Law and Politics", "Law"),
        ("Music", None),
        ("Veterinary Medicine", "Vet"),
    ]


def test_short_names_alone_are_the_names():
    study = imported("Short name,Cost,Value\nLaw,3,5\nVet,4,6")
    assert [(item.name, item.short_name) for item in study.objects] == [("Law", None), ("Vet", None)]
