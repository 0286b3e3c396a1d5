from decimal import Decimal

import pytest

from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study, write_study
from tests.support.studies import UNIVERSITY, random_study, study_of, university, university_data


@pytest.mark.parametrize("seed", range(20))
def test_a_written_study_reads_back_equal(seed):
    study = random_study(seed, extreme=seed % 2, extras=seed % 3 == 0)
    assert read_study(write_study(study)) == study


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_unicode_encodings(encoding):
    text = UNIVERSITY.read_text(encoding="utf-8").replace("W1", "Wydział").replace("\n", "\r\n")
    assert read_study(text.encode(encoding)).objects[0].name == "Wydział"


def test_numbers_are_exact():
    study = read_study(UNIVERSITY.read_bytes().replace(b'"max": 120', b'"max": 123456.123456789'))
    assert study.limits[0].max == Decimal("123456.123456789")


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        (
            "moves",
            {"to": "Aera 3"},
            "Move 1 (W1 to Aera 3): there is no area “Aera 3”. Did you mean “Area 3”?",
        ),
        ("moves", {"cost": "40"}, "cost must be a number, not the text “40”"),
        ("moves", {"cost": True}, "cost must be a number, not “true”"),
        ("moves", {"cost": None}, "cost must be a number, not “null”"),
        ("moves", {"cost": [3, 2, 1]}, "cost 3/2/1 is out of order"),
        ("moves", {"cost": [1, 2]}, "low, likely, high"),
        ("moves", {"value": [1, 2, 3]}, "value is a range"),
        ("moves", {"cost": Decimal("1e400")}, "over 30 digits"),
        ("moves", {"to": "Area 4"}, "Move 2 (W1 to Area 4): this move is listed more than once"),
        ("moves", {"uses": {"cost": 1}}, "built-in measure"),
        ("objects", {"name": "W2"}, "“W2” is used more than once"),
        ("objects", {"name": " "}, "number 1 has a blank name"),
        ("objects", {"y": None}, "Object “W1”: y is missing"),
        ("objects", {"x": "high"}, "x must be a number"),
        ("objects", {"area": "Area 1"}, "x and y put it in “Area 2”, not “Area 1”"),
        ("objects", {"size": -1}, "size cannot be negative"),
        (
            "limits",
            {"mesure": 1},
            "Limits, number 1 (“Total budget”): unknown key “mesure”. Did you mean “measure”?",
        ),
        ("limits", {"max": None}, "give a min, a max or both"),
        ("limits", {"groups": ["Arts"]}, "there is no group “Arts”"),
        ("limits", {"per": "year"}, "per: it cannot be 'year'"),
        ("areas", {"name": 1}, "name: expected text, got a whole number"),
    ],
)
def test_a_fault_names_its_place_and_cause(part, change, message):
    data = university_data()
    data[part][0] |= change
    with pytest.raises(StudyError) as error:
        study_of(data)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": {"name": "P", "thresholds": [2, 1]}}, "must ascend"),
        ({"x": {"name": "P", "thresholds": [0], "scale": "log"}}, "above 0"),
        ({"x": {"name": "P", "thresholds": [1], "labels": ["One"]}}, "2 bands but 1 labels"),
        ({"x": {"name": "P"}}, "give thresholds, or labels"),
        ({"cells": [["Area 1"]]}, "2 rows of 2 areas"),
    ],
)
def test_a_faulty_matrix(change, message):
    with pytest.raises(StudyError, match=message):
        university(matrix=university_data()["matrix"] | change)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b'{"format": 1,\n "name": "A",}', "line 2, column"),
        (b'{"format": 1, "name": "A"', "cut short"),
        (b"[1]", "not a study"),
        (b'{"format": 2, "novelty": 1}', "has format 2"),
        (b'{"format": 1, "name": "A", "areas": []}', "“objects” is missing"),
        (
            b'{"format": 1, "name": "A", "areas": [], "areas": [], "objects": []}',
            "“areas” of “A” is given twice",
        ),
        (b'{"format": 1, "name": "A", "areas": [{"name": "B", "value": NaN}], "objects": []}', "NaN"),
        ('{"format": 1, "name": "Łódź"}'.encode("cp1250"), "Save it as UTF-8"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_unreadable_files(content, message):
    with pytest.raises(StudyError, match=message):
        read_study(content)


def test_every_fault_is_listed_at_once():
    data = university_data()
    data["moves"][0]["cost"], data["limits"][0]["measure"] = "lots", "csot"
    with pytest.raises(StudyError) as error:
        study_of(data)
    assert len(error.value.faults) == 2
