import json
import re

import pytest
from django.test import Client

from matrixapp import models
from matrixapp.api import runs
from matrixapp.services.runs.lifecycle import MOST_ACTIVE
from matrixapp.services.scenarios import copy_scenario
from matrixapp.study.format import sizes
from matrixapp.study.format.files import read_study, write_study
from tests.support.lists import project_list
from tests.support.studies import finely_valued, university

ROOT, FILE = "/api/v1", write_study(university())


def send(call, path, content, **headers):
    return call(ROOT + path, content, content_type="application/json", headers=headers)


def test_from_a_study_file_to_a_result_and_its_slides(program):
    key = send(program.post, "/studies", FILE).json()["id"]
    assert [each["id"] for each in program.get(f"{ROOT}/studies").json()] == [key]
    assert read_study(program.get(f"{ROOT}/studies/{key}").content) == university()
    run = f"{ROOT}/runs/{program.post(f'{ROOT}/studies/{key}/runs?time_limit=20').json()['id']}"
    assert program.get(f"{run}?wait=5").json().items() >= {"state": "done", "time_limit": 20}.items()
    assert (
        program.get(f"{run}/result").json().items() >= {"status": "optimal", "value": 38, "cost": 45}.items()
    )
    assert b"ppt/slides/" in program.get(f"{run}/report?format=pptx").content
    assert b"maximize" in program.get(f"{ROOT}/studies/{key}?format=gmpl").content
    workbook = program.get(f"{ROOT}/studies/{key}?format=xlsx").content
    again = program.post(f"{ROOT}/studies", workbook, content_type="application/octet-stream").json()["id"]
    assert read_study(program.get(f"{ROOT}/studies/{again}").content) == university()


def test_a_model_that_cannot_be_exact_comes_with_a_warning(program, scenario):
    key = send(program.post, "/studies", write_study(finely_valued())).json()["id"]
    assert "up to 16 digits" in program.get(f"{ROOT}/studies/{key}?format=mps")["X-Warning"]
    for path in (f"{key}?format=json", f"{scenario.pk}?format=mps"):
        assert "X-Warning" not in program.get(f"{ROOT}/studies/{path}")


def test_putting_replaces_the_study_unless_it_has_changed(program, scenario):
    path, changed = f"/studies/{scenario.pk}", university()
    other = copy_scenario(scenario=scenario, name="Other")
    changed.limits[0].max, changed.objects[0].group = 30, "North"
    tag = program.get(ROOT + path)["ETag"]
    assert send(program.put, path, write_study(changed), if_match=tag).status_code == 200
    assert send(program.put, path, FILE, if_match=tag).status_code == 412
    assert read_study(program.get(ROOT + path).content) == changed
    kept = read_study(program.get(f"{ROOT}/studies/{other.pk}").content)
    assert (kept.objects, kept.limits) == (changed.objects, university().limits)


def test_a_waiting_run_can_be_stopped_and_a_user_can_queue_only_so_many(program, scenario, monkeypatch):
    monkeypatch.setattr(runs, "submit", lambda run: None)
    copies = [copy_scenario(scenario=scenario, name=str(n)).pk for n in range(MOST_ACTIVE + 1)]
    answers = [program.post(f"{ROOT}/studies/{key}/runs") for key in copies]
    assert [each.status_code for each in answers] == [201] * MOST_ACTIVE + [429]
    assert "You have 10 searches" in answers[-1].json()["detail"]
    run = f"{ROOT}/runs/{answers[0].json()['id']}"
    assert program.get(f"{run}/result").status_code == 409
    assert program.post(f"{run}/stop").json()["state"] == "done"
    assert program.post(f"{ROOT}/studies/{copies[-1]}/runs").status_code == 201


@pytest.mark.parametrize("seconds", ["3601", "0", "nan", "long"])
def test_the_time_limit_is_bounded(program, scenario, seconds):
    assert program.post(f"{ROOT}/studies/{scenario.pk}/runs?time_limit={seconds}").status_code == 422


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b'{"objects": ' + b"[" * 100_000, "nest"),
        (FILE.replace(b'"W1"', b'"%s"' % (b"w" * 601)), "600 characters"),
        (FILE.replace(b'"W1"', b'"W\\u0000"'), "NUL"),
    ],
    ids=["empty", "deep", "long name", "NUL"],
)
def test_a_bad_file_is_refused_with_its_cause(program, content, words):
    answer = send(program.post, "/studies", content)
    assert (answer.status_code, models.Study.objects.count()) == (400, 0)
    assert words in answer.json()["detail"]


def test_too_large_is_refused(program, settings, monkeypatch):
    monkeypatch.setattr(sizes, "MOST_OBJECTS", 6)
    assert "7 objects, and a study holds at most 6" in send(program.post, "/studies", FILE).json()["detail"]
    settings.UPLOAD_LIMIT_BYTES = len(FILE) - 1
    assert send(program.post, "/studies", FILE).status_code == 413


def test_a_token_is_shown_once_and_can_be_revoked(visitor, owner):
    secret = visitor.post("/tokens/", {"name": "Notebook"}).context["secret"]
    program = Client(headers={"Authorization": f"Bearer {secret}"})
    assert secret not in visitor.get("/tokens/").text + str(list(models.Token.objects.values_list()))
    assert program.get(f"{ROOT}/studies").status_code == 200
    visitor.post("/tokens/", {"revoke": owner.tokens.get().pk})
    assert program.get(f"{ROOT}/studies").status_code == 401


def test_the_documentation_needs_no_other_site(client, db):
    assets = re.findall(r'(?:src|href)="([^"]+)"', client.get(f"{ROOT}/docs").text)
    assert assets
    assert all(each.startswith("/static/") and client.get(each).status_code == 200 for each in assets)
    assert f"{ROOT}/runs/{{id}}/stop" in json.loads(client.get(f"{ROOT}/openapi.json").content)["paths"]


def test_the_repairs_of_a_run_with_no_plan(program):
    key = send(program.post, "/studies", write_study(project_list(budget=300))).json()["id"]
    run = program.post(f"{ROOT}/studies/{key}/runs").json()["id"]
    found = program.post(f"{ROOT}/runs/{run}/repairs?wait=5").json()
    assert (found["state"], found["exact"], found["conflict"]) == ("done", True, ["Budget"])
    changes = [(each["change"], each["names"], each["to"], each["value"]) for each in found["repairs"]]
    assert changes == [("max", ["Budget"], 400, 2), ("must-have", ["Audit"], None, 3)]
