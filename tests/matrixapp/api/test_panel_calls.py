"""Running a panel from a program."""

import json
from urllib.parse import urlsplit

import pytest
from django.db import transaction
from django.test import Client

from matrixapp import models
from matrixapp.api import panel, panel_members
from matrixapp.services.accounts.people import share
from matrixapp.services.panel.links import LinkEndedError, find_link, member_of
from matrixapp.services.panel.running import issue_missing_links, reopen_panel
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.files import to_json
from matrixapp.study.panel.pooling import Pool, judged
from tests.matrixapp.api.test_periods import ROOT, program_of
from tests.matrixapp.services.store.test_stored_panel import NOTE, RATING, frank_study, members_of
from tests.matrixapp.views.test_access import stored
from tests.support.panels import MARKET, MEMBERS, STRENGTH, panel_study, rated_study


def calling(client, scenario):
    def call(method, path="", body=None):
        data = "" if body is None else json.dumps(body)
        return client.generic(method, f"{ROOT}/studies/{scenario.pk}/panel{path}", data, "application/json")

    return call


@pytest.fixture
def rated(owner):
    return create_study(owner=owner, content=rated_study())


@pytest.fixture
def call(program, rated):
    return calling(program, rated)


@pytest.fixture
def invited(call):
    assert call("PUT").status_code == 201
    return call("POST", "/members", {"names": MEMBERS}).json()


def member_with(invitation):
    return member_of(find_link(urlsplit(invitation["link"]).fragment))


def test_from_its_start_to_its_result(call, rated, invited):
    wanted = panel_study()
    for invitation, member in zip(invited, json.loads(to_json(wanted.panel))["members"], strict=True):
        assert member_with(invitation).name == invitation["name"] == member.pop("name")
        progress = call("PUT", f"/members/{invitation['id']}/answers", member).json()
        assert (progress["answered"], progress["asked"], progress["finished"]) == (51, 51, True)
    assert "still open" in call("POST", "/apply").json()["detail"]
    closed = call("POST", "/close").json()
    assert closed == call("GET").json()
    assert [each["name"] for each in closed["answers"]] == MEMBERS
    assert closed["result"]["weights"] == json.loads(to_json(Pool(wanted).agreed.weights))
    assert (closed["result"]["method"], closed["result"]["applied"]) == ("geometric", False)
    assert "has changed since" in call("POST", f"/apply?revision={closed['revision'] - 1}").json()["detail"]
    assert call("POST", f"/apply?revision={closed['revision']}").json() == closed["result"]["changes"]
    assert load_study(rated).objects == judged(wanted, Pool(wanted).agreed).objects
    assert call("GET").json()["result"]["applied"]
    assert rated.study.changes.latest("pk").author == rated.study.owner


def test_settings(call, program, scenario):
    assert (call("GET").status_code, call("POST", "/close").status_code) == (404, 400)
    started = call("PUT", "", {"brief": "Think of 2030.", "min": 0, "max": 7.5}).json()
    assert (started["title"], started["closed"], started["members"]) == ("Faculty strategy", False, [])
    assert started["questions"]["scales"][MARKET[0]] == [0, 7.5]
    assert len(started["questions"]["pairs"]) == 9
    changed = call("PUT", "", {"method": "eigenvector"})
    assert (changed.status_code, changed.json()) == (200, started | {"method": "eigenvector"})
    assert call("DELETE").status_code == 204
    assert call("GET").status_code == 404
    assert "has none yet" in calling(program, scenario)("PUT").json()["detail"]


def test_an_open_panel_shows_progress_and_no_answer(program, owner):
    call = calling(program, create_study(owner=owner, content=frank_study()))
    assert NOTE in call("GET").text
    for response in (call("POST", "/reopen"), call("GET"), call("PUT")):
        assert not {"answers", "result"} & response.json().keys()
        assert NOTE not in response.text
        assert str(RATING) not in response.text
        assert [each["answered"] for each in response.json()["members"]] == [51] * 3


def test_links_are_given_once_and_can_be_ended(call, invited):
    first, second, third = invited
    renewed = call("POST", f"/members/{first['id']}/link")
    assert call("DELETE", f"/members/{second['id']}/link").status_code == 204
    assert call("DELETE", f"/members/{third['id']}").status_code == 204
    assert [each["has_link"] for each in call("GET").json()["members"]] == [True, False]
    for invitation in invited:
        with pytest.raises(LinkEndedError, match="withdrawn"):
            member_with(invitation)
    missing, added = call("POST", "/links"), call("POST", "/members", {"names": ["=SUM(A1)"], "rates": False})
    assert {each["Cache-Control"] for each in (renewed, missing, added)} == {"no-store"}
    working = [renewed.json(), *missing.json(), *added.json()]
    assert [member_with(each).name for each in working] == [*MEMBERS[:2], "=SUM(A1)"]
    assert all(each["link"].startswith("http://testserver/panel/#") for each in working)
    kept = call("GET").text + repr(stored())
    assert not any(urlsplit(each["link"]).fragment in kept for each in [*invited, *working])
    assert not any(link.digest in call("GET").text for link in models.PanelLink.objects.all())
    call("POST", "/close")
    with pytest.raises(LinkEndedError, match="has closed"):
        member_with(working[0])
    assert "Reopen it first" in call("POST", f"/members/{first['id']}/link").json()["detail"]


def test_a_member_is_changed_and_answers_are_added_to(call, rated, invited):
    member = f"/members/{invited[0]['id']}"
    call("PUT", f"{member}/answers", {"ratings": {"Law": {MARKET[0]: 2.1, MARKET[1]: 4}}, "note": "007"})
    call("PUT", f"{member}/answers", {"ratings": {"Law": {MARKET[1]: None}}})
    changed = call("PUT", member, {"compares": False}).json()
    assert (changed["name"], changed["answered"], changed["asked"]) == (MEMBERS[0], 2, 42)
    assert json.loads(to_json(members_of(rated)[0])) == {
        "name": MEMBERS[0],
        "compares": False,
        "ratings": {"Law": {MARKET[0]: 2.1, MARKET[1]: None}},
        "note": "007",
    }


def compared(more, less, times):
    return {"comparisons": [{"more": more, "less": less, "times": times}], "ratings": {"Law": {MARKET[0]: 3}}}


ANSWERS = "/members/{}/answers"


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "cause"),
    [
        ("PUT", "", {"min": 9}, 400, "must be below the highest"),
        ("PUT", "", {"max": "1e99"}, 422, "digits"),
        ("PUT", "", {"method": "average"}, 422, "eigenvector"),
        ("PUT", "", {"closed": True}, 422, "closed"),
        ("PUT", "", {"title": "a\0b"}, 422, "NUL"),
        ("PUT", "", "Strategy", 422, "given"),
        ("PUT", "", [1], 422, "given"),
        ("POST", "/members", None, 400, "`names`"),
        ("POST", "/members", {"names": ["Rector", MEMBERS[0]]}, 400, "on the panel already"),
        ("POST", "/members", {"names": ["\ud800"]}, 422, "names"),
        ("POST", "/reopen", None, 400, "open already"),
        ("PUT", "/members/{}", {"name": " "}, 400, "a name"),
        ("PUT", ANSWERS, None, 400, "`comparisons`, `ratings` or a `note`"),
        ("PUT", ANSWERS, {"rating": {}, "note": "x"}, 422, "rating"),
        ("PUT", ANSWERS, {"note": "x" * 5001}, 400, "up to 5,000 characters"),
        ("PUT", ANSWERS, {"ratings": {"Laws": {MARKET[0]: 3}}}, 400, "no object “Laws”. Did you mean “Law”"),
        ("PUT", ANSWERS, {"ratings": {"Law": {"Luck": 3}}}, 400, "no criterion “Luck”"),
        ("PUT", ANSWERS, {"ratings": {"Law": {MARKET[0]: 6}}}, 400, "must be from 1 to 5, not 6"),
        ("PUT", ANSWERS, {"ratings": {"Law": {MARKET[0]: True}}}, 422, MARKET[0]),
        ("PUT", ANSWERS, {"ratings": {"Law": {MARKET[0]: float("nan")}}}, 422, "finite"),
        ("PUT", ANSWERS, compared(*MARKET[:2], 0), 400, "must be from 1 to 1,000,000, not 0"),
        ("PUT", ANSWERS, compared(MARKET[0], STRENGTH[0], 3), 400, "on different axes"),
        ("PUT", ANSWERS, compared(MARKET[0], MARKET[0], 3), 400, "compared with itself"),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(call, invited, method, path, body, status, cause):
    before = stored()
    response = call(method, path.format(invited[0]["id"]), body)
    assert response.status_code == status
    assert cause in str(response.json()["detail"])
    assert stored() == before


def test_a_criterions_own_scale_counts(call, invited):
    models.Criterion.objects.filter(name=MARKET[0]).update(min=0, max=10)
    answers = ANSWERS.format(invited[0]["id"])
    assert call("PUT", answers, {"ratings": {"Law": {MARKET[0]: 8}}}).status_code == 200
    assert "from 0 to 10" in call("PUT", answers, {"ratings": {"Law": {MARKET[0]: 11}}}).json()["detail"]


# Each call with a body that it accepts, and whether it needs the panel open.
CALLS = [
    ("GET", "", None, True),
    ("PUT", "", {"title": "Strategy"}, True),
    ("DELETE", "", None, True),
    ("POST", "/close", None, True),
    ("POST", "/reopen", None, False),
    ("POST", "/apply", None, False),
    ("POST", "/members", {"names": ["Rector"]}, True),
    ("POST", "/links", None, True),
    ("PUT", "/members/{}", {"name": "Rector"}, True),
    ("DELETE", "/members/{}", None, True),
    ("POST", "/members/{}/link", None, True),
    ("DELETE", "/members/{}/link", None, True),
    ("PUT", ANSWERS, {"note": "Ask again in May."}, True),
]


def test_the_list_has_every_call():
    views = [view for each in (panel, panel_members) for view in each.router.path_operations.values()]
    assert sum(len(view.operations) for view in views) == len(CALLS)


@pytest.mark.parametrize(("method", "path", "body", "is_open"), CALLS)
def test_who_may_make_each_call(owner, django_user_model, method, path, body, is_open):
    scenario = create_study(owner=owner, content=panel_study())
    clients = {"owner": program_of(owner), "stranger": Client()}
    for role in ("analyst", "decider", "viewer", "outsider"):
        clients[role] = program_of(django_user_model.objects.create_user(role))
        if role != "outsider":
            share(study=scenario.study, username=role, role=role)
    if is_open:
        reopen_panel(study=scenario.study)
        secret = issue_missing_links(study=scenario.study)[0].secret
        clients["link"] = Client(headers={"Authorization": f"Bearer {secret}"})
    refusals = {"stranger": 401, "link": 401, "outsider": 404}
    refusals |= {} if method == "GET" else {"decider": 403, "viewer": 403}
    before, path = stored(), path.format(models.Panellist.objects.first().pk)
    for role, client in clients.items():
        with transaction.atomic():
            status = calling(client, scenario)(method, path, body).status_code
            if role in refusals:
                assert (status, stored() == before) == (refusals[role], True), role
            else:
                assert status in (200, 201, 204), role
            transaction.set_rollback(True)


@pytest.mark.parametrize(("method", "path", "body"), [each[:3] for each in CALLS if "{}" in each[1]])
def test_another_studys_member_is_out_of_reach(owner, call, invited, method, path, body):
    other = create_study(owner=owner, content=panel_study())
    before = stored()
    assert call(method, path.format(other.study.panels.get().members.first().pk), body).status_code == 404
    assert stored() == before
