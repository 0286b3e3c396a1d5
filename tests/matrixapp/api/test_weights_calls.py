"""Weights from comparisons, and whether a panel's disagreement matters."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

import stratmatrix
from matrixapp.services.accounts.people import share
from matrixapp.services.panel.running import close_panel, reopen_panel
from matrixapp.services.studies import create_study
from matrixapp.study.format.files import to_json
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Panel, Panellist
from tests.matrixapp.api.test_periods import ROOT, program_of
from tests.support.panels import panel_study, rated_study
from tests.support.reviewing import solved
from tests.support.runs import solved_run
from tests.support.spreadsheets import xlsx

WEIGHTS = f"{ROOT}/weights"
EVEN = b",Cost,Reach,Risk\nCost,1,2,2\nReach,1/2,1,1\nRisk,0.5,1,1\n"
CLASHING = b",Cost,Reach,Risk\nCost,1,5,1/5\nReach,,1,5\nRisk,,,1\n"


def member(name, *answers):
    return {
        "name": name,
        "comparisons": [dict(zip(("more", "less", "times"), each, strict=True)) for each in answers],
    }


BURSAR = member("Bursar", ("Cost", "Reach", 2), ("Cost", "Risk", 2), ("Reach", "Risk", 1))


def send(program, body, query=""):
    data = body if isinstance(body, bytes) else json.dumps(body)
    return program.post(WEIGHTS + query, data, content_type="application/octet-stream")


@pytest.mark.parametrize("method", ["geometric", "eigenvector"])
@pytest.mark.parametrize(
    "body",
    [
        EVEN,
        xlsx(Pairs=[line.split(",") for line in EVEN.decode().split()]),
        {"members": [BURSAR]},
        b"\xef\xbb\xbf " + to_json({"members": [BURSAR]}),
    ],
    ids=["csv", "xlsx", "json", "json from Windows"],
)
def test_a_table_or_its_comparisons(program, body, method):
    found = send(program, body, f"?method={method}").json()
    assert found["weights"] == {"Cost": 0.5, "Reach": 0.25, "Risk": 0.25}
    assert (found["method"], found["consistency_ratio"], len(found["members"])) == (method, 0, 1)


def test_several_files_give_what_python_does(program):
    files = [SimpleUploadedFile(f"Table {k}", data) for k, data in enumerate((EVEN, CLASHING), 1)]
    found = program.post(WEIGHTS, {"table": files}).json()
    assert found == json.loads(to_json(stratmatrix.weights(EVEN, CLASHING)))
    assert [each["consistency_ratio"] > 0.1 for each in found["members"]] == [False, True]


def test_names_give_the_order_and_a_silent_member_is_noted(program):
    body = {"names": ["Risk", "Reach", "Cost"], "members": [BURSAR, member("Rector", ("Cost", "Risk", None))]}
    found = send(program, body).json()
    assert list(found["weights"]) == body["names"]
    assert found["notes"] == ["“Rector”: left out, since they judged no pair."]


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"", 400, "at least one comparison table"),
        (EVEN.replace(b"1/2", b"3"), 400, "ell B3"),
        (b'{"members": [', 422, "Invalid JSON"),
        ([BURSAR], 422, "object"),
        ({"comparisons": []}, 422, "members"),
        ({"members": []}, 400, "from 1 to 200 members"),
        ({"members": [member("Bursar")]}, 400, "can be weighed, not 0"),
        ({"members": [BURSAR, BURSAR]}, 400, "The member “Bursar” is listed twice"),
        ({"members": [BURSAR], "names": ["Cost", "Reach", "Risks"]}, 400, "“Risk” is not among the `names`"),
        ({"members": [BURSAR], "names": ["Cost", "Reach", "Risk", "Fit"]}, 400, "Compare “Cost” with “Fit”"),
        ({"members": [BURSAR], "names": list(map(str, range(101)))}, 400, "Up to 100 things"),
        ({"members": [member("Bursar", ("Cost", "Risk", -3))]}, 400, "must be from 1 to 1,000,000, not −3"),
        ({"members": [member("Bursar", ("Cost", "Risk", "much"))]}, 422, "times"),
        ({"members": [member("Bursar", ("Cost", "Cost", 1))]}, 400, "compared with itself"),
        ({"members": [member("Bursar", ("A", "B", 2), ("B", "A", 2))]}, 400, "compared more than once"),
    ],
)
def test_bad_comparisons_name_their_cause(program, body, status, cause):
    response = send(program, body)
    assert response.status_code == status
    assert cause in str(response.json()["detail"])


def test_weighing_needs_a_token_and_keeps_to_the_size_of_uploads(program, settings):
    assert send(Client(), EVEN).status_code == 401
    settings.UPLOAD_LIMIT_BYTES = 10
    assert send(program, EVEN).status_code == 413
    assert program.post(WEIGHTS, {"table": SimpleUploadedFile("a.csv", EVEN)}).status_code == 413


def disputes(client, run):
    return client.post(f"{ROOT}/runs/{run.pk}/disputes?wait=5")


def test_does_it_matter(owner, program):
    study = rated_study()
    today, plan = Options(study).today, solved(study).plan
    moved = next(item for item in study.objects if today[item.name] != plan[item.name])
    members = [Panellist(f"Dean {k}", ratings={moved.name: moved.ratings}) for k in range(12)]
    study.panel = Panel(
        [*members, Panellist("Rector", ratings={moved.name: dict.fromkeys(moved.ratings, 5)})]
    )
    found = disputes(program, solved_run(create_study(owner=owner, content=study))).json()
    assert (found["state"], found["exact"], len(found["members"])) == ("done", True, 13)
    assert (moved.name, ["Rector"]) in [
        (each["object"], [voice["member"] for voice in each["against"]]) for each in found["disputed"]
    ]


def test_all_who_see_the_study_may_ask_and_nobody_while_the_panel_is_open(owner, program, django_user_model):
    scenario = create_study(owner=owner, content=panel_study())
    assert disputes(Client(), run := solved_run(scenario)).status_code == 401
    for role, status in {"analyst": 200, "decider": 200, "viewer": 200, "outsider": 404}.items():
        user = django_user_model.objects.create_user(role)
        if role != "outsider":
            share(study=scenario.study, username=role, role=role)
        assert disputes(program_of(user), run).status_code == status
    reopen_panel(study=scenario.study)
    assert "The panel is open" in disputes(program, run).json()["detail"]
    meanwhile = solved_run(scenario)
    close_panel(study=scenario.study)
    assert "Solve the study again" in disputes(program, meanwhile).json()["detail"]


def test_a_study_without_a_panel_has_no_disputes(program, scenario):
    assert "no panel" in disputes(program, solved_run(scenario)).json()["detail"]
