import pytest

from matrixapp.services.studies import create_study
from tests.support.reviewing import works
from tests.support.runs import accepted_run, solved_run

ROOT = "/api/v1"


@pytest.fixture
def run(owner):
    return f"{ROOT}/runs/{accepted_run(create_study(owner=owner, content=works())).pk}"


def test_from_what_happened_to_the_differences_of_a_new_plan(program, run):
    accepted = program.get(f"{run}/result").content
    assert program.get(f"{run}/review").json()["headline"] == "2027 went as planned"
    said = {"steps": [{"object": "Atrium", "to": "Chosen", "spent": 65}]}
    found = program.put(f"{run}/review", said, content_type="application/json").json()
    assert found["limits"] == [
        {"name": "Budget", "for": None, "max": 100, "planned": 90, "actual": 115, "carried": True}
    ]
    made = program.post(f"{run}/replan").json()
    again = program.post(f"{ROOT}/studies/{made['id']}/runs").json()["id"]
    assert [
        (each["kind"], each["step"]) for each in program.get(f"{ROOT}/runs/{again}/differences").json()
    ] == [
        ("dropped", {"object": "Depot", "to": "Chosen"}),
        ("later", {"object": "Canteen", "to": "Chosen"}),
    ]
    assert program.get(f"{run}/result").content == accepted


def test_a_table_adds_to_the_review_and_json_replaces_it(program, run):
    def steps_after(data):
        return program.put(f"{run}/review", data).json()["actuals"].get("steps", [])

    steps_after("Name,Spent\nAtrium,44")
    assert [each["spent"] for each in steps_after("Name,Spent\nBridge,55")] == [44, 55]
    book = program.get(f"{run}/review?format=xlsx").content
    assert steps_after("{}") == []
    assert [each["spent"] for each in steps_after(book)] == [44, 55]


def test_what_cannot_be_reviewed_says_why(program, owner, run):
    refused = program.put(f"{run}/review", '{"steps": [{"object": "Atrum", "to": "Chosen"}]}')
    assert (refused.status_code, "Did you mean “Atrium”?" in refused.json()["detail"]) == (400, True)
    unaccepted = solved_run(create_study(owner=owner, content=works()))
    assert "Accept it first" in program.post(f"{ROOT}/runs/{unaccepted.pk}/replan").json()["detail"]
    assert "no earlier roadmap" in program.get(f"{run}/differences").json()["detail"]
