"""Every route, as every kind of caller. A new route fails here until it is given a row in ROUTES."""

import re

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver

from matrixapp import models
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.panel import running
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.studies import create_study, set_deleted
from tests.support.sittings import Browser
from tests.support.studies import university

OWNERS = {"owner", "partner"}
EDITORS, ACCEPTERS = OWNERS | {"analyst"}, OWNERS | {"decider"}
CHOOSERS = EDITORS | ACCEPTERS
MEMBERS = CHOOSERS | {"viewer"}
USERS = MEMBERS | {"outsider", "admin"}
ANYONE = USERS | {"stranger", "panellist"}  # who has a link to the panel, and no account

# Who may GET, who may send any other method, and the routes' names.
ROUTES = [
    (
        ANYONE,
        ANYONE,
        "favicon setup welcome health sign-in panel-door api:openapi-json api:openapi-view api:api-root",
    ),
    (USERS, USERS, "home new-study upload-study import blank-workbook example tokens password admin-login"),
    (USERS, USERS, "ready chart sign-out api:list_studies api:add_study"),
    ({"admin"}, {"admin"}, "people admin"),
    (MEMBERS, MEMBERS, "plan run run-moves progress history journal report report-file export today object"),
    (MEMBERS, MEMBERS, "explore step why others methods risk bets efficiency combination"),
    (MEMBERS, MEMBERS, "change limits criteria ask ask-figures inquiry stop-inquiry next-period use-scores"),
    (MEMBERS, MEMBERS, "api:watch_run api:get_result api:get_report api:list_changes api:get_change"),
    (MEMBERS, MEMBERS, "months comments api:comments api:find_repairs lift api:find_lifts"),
    (MEMBERS, MEMBERS, "api:find_earlier_starts api:find_frontier"),
    (EDITORS, EDITORS, "api:spread_study"),
    # The owner wrote the comment that these are tried on.
    (MEMBERS, CHOOSERS, "own-plan compare matrix slide-template settle-comment api:settle_comment"),
    (OWNERS, OWNERS, "delete-comment api:delete_comment"),
    (CHOOSERS, CHOOSERS, "remove-template api:slide_template"),
    (
        MEMBERS,
        EDITORS,
        "thresholds objects moves default-costs words weights ratings projects figures settings api:study",
    ),
    (
        CHOOSERS,
        CHOOSERS,
        "solve stop keep-searching adjust pin choose own-action gusek api:add_run api:stop_run",
    ),
    (CHOOSERS, CHOOSERS, "copy-scenario rename-scenario delete-scenario undo-change before-change"),
    (CHOOSERS, CHOOSERS, "api:undo_change api:go_back_before_change"),
    (CHOOSERS, CHOOSERS, "new-limit limit switch-limit delete-limit new-rule rule switch-rule delete-rule"),
    (MEMBERS, EDITORS, "imports actions point-costs"),
    (EDITORS, EDITORS, "new-bonus bonus delete-bonus"),
    (MEMBERS, EDITORS, "periods timing staying drift"),
    (EDITORS, EDITORS, "spread remove-periods"),
    (EDITORS, EDITORS, "import-into rescale reviewed new-resource resource delete-resource pots reprice"),
    (EDITORS, EDITORS, "new-column indicator delete-indicator suggest-words"),
    (MEMBERS, MEMBERS, "run-roadmap"),
    (CHOOSERS, CHOOSERS, "pin-step"),
    (ACCEPTERS, ACCEPTERS, "accept"),
    (MEMBERS, EDITORS, "review api:review api:get_differences"),
    (EDITORS, EDITORS, "import-review replan api:replan"),
    ({"panellist"}, {"panellist"}, "panel-questions"),
    (MEMBERS, EDITORS, "panel panel-result"),
    (MEMBERS, MEMBERS, "panel-places disputes"),
    (EDITORS, EDITORS, "close-panel panel-settings delete-panel panellist delete-panellist type-answers"),
    (EDITORS, EDITORS, "reopen-panel weigh questionnaire import-answers"),
    (CHOOSERS, CHOOSERS, "weigh-ranks"),
    (USERS, USERS, "api:find_weights"),
    (MEMBERS, MEMBERS, "api:find_disputes"),
    (MEMBERS, EDITORS, "api:panel"),
    (EDITORS, EDITORS, "api:close_panel api:reopen_panel api:apply_panel api:invite_members"),
    (EDITORS, EDITORS, "api:link_members api:panel_member api:member_link api:put_answers"),
    (OWNERS, OWNERS, "share delete-study restore-study erase-study"),
]
ALLOWED = {name: (get, send) for get, send, names in ROUTES for name in names.split()}
PARTS = {
    "panellist": models.Panellist,
    "member": models.Panellist,
    "answers": models.Panellist,
    "questionnaire": models.Panellist,
    "comment": models.Comment,
    "changes": models.Scenario,
    "change": models.Change,
    "limit": models.Limit,
    "rule": models.Rule,
    "bonus": models.Bonus,
    "resource": models.Resource,
    "reviewed": models.Object,
    "object": models.Object,
    "inquiry": models.Inquiry,
    "indicator": models.Indicator,
    "study": models.Scenario,
    "add_run": models.Scenario,
}
# Nothing is here for anyone: a matrix study has no pots, prices or periods, and a blank link opens no door.
ABSENT = {"api:api-root", "pots", "reprice", "run-roadmap", "panel-door"}
SECRETS = ["2.71828", "Between ourselves"]


def routes(patterns, prefix="", namespace=""):
    """Each route's pattern and name. Django's admin counts as one, whose own guard covers its pages."""
    for each in patterns:
        pattern = prefix + str(each.pattern)
        if not isinstance(each, URLResolver):
            yield pattern, namespace + str(each.name)
        elif each.namespace == "admin":
            yield pattern + "matrixapp/study/", "admin"
        else:
            yield from routes(each.url_patterns, pattern, f"{each.namespace}:" if each.namespace else "")


EVERY = sorted(set(routes(get_resolver().url_patterns)))


@pytest.fixture
def member(dairy):
    """Of an open panel of the dairy, with an answer of each kind."""
    for name in ("Shelf space", "Brand"):
        dairy.study.axes.get(key="x").criteria.create(name=name, weight="0.5")
    running.save_panel(study=dairy.study, fields={"min": 1, "max": 5})
    browser = Browser(*running.invite(study=dairy.study, names=["Head of Sales"]))
    browser.compare(0, "first:7")
    browser.rate(dairy.study.object_set.first().name, {"Brand": SECRETS[0]})
    browser.post(browser.home, {"note": SECRETS[1]})
    copy_scenario(scenario=dairy, name="Third")  # the latest change is then one that a decider may undo
    return browser


def client_of(caller, member, is_api):
    if caller == "panellist":  # with the link's secret wherever a server might look for it
        client = Client(headers={"Authorization": f"Bearer {member.secret}"})
        client.cookies.load(dict.fromkeys(["stratmatrix_panel", "stratmatrix_session"], member.secret))
        return client
    client, user = Client(), User.objects.filter(username=caller).first()
    if user and is_api:
        return Client(headers={"Authorization": f"Bearer {issue_token(user=user, name='test')}"})
    if user:
        client.force_login(user)
    return client


def address(pattern, name, scenario):
    part = next((model for word, model in PARTS.items() if word in name), models.Run).objects.first().pk
    given = {
        "key": "ge" if name == "example" else scenario.pk,
        "number": part,
        "id": scenario.pk if re.search("change|comment|template|panel|member|answers", name) else part,
        "template": "ge",
        "link": models.PanelLink.objects.get().pk,
    }
    given |= {"format": "gmpl", "axis": "x", "ending": "svg", "token": "t", "uidb64": "u"}
    return "/" + re.sub(r"<(?:\w+:)?(\w+)>", lambda found: str(given[found[1]]), pattern)


def stored():
    """Everything in the database, but for when a token was last used."""
    kinds = [kind for kind in apps.get_app_config("matrixapp").get_models() if kind is not models.Token]
    return [list(kind.objects.order_by("pk").values_list()) for kind in kinds]


def is_refused(response):
    turned_away = response.get("Location", "").startswith(("/sign-in/?next=", "/admin/login/"))
    return turned_away or response.status_code in (401, 403, 404)


def test_no_row_is_for_a_route_that_has_gone():
    assert set(ALLOWED) == {name for _, name in EVERY}


@pytest.mark.slow
@pytest.mark.parametrize(("pattern", "name"), EVERY)
def test_each_caller_gets_what_their_role_allows(dairy, member, django_user_model, admin_user, pattern, name):
    assert name in ALLOWED, "Say in ROUTES who may use this route."
    django_user_model.objects.create_user("outsider")
    if name in ("restore-study", "erase-study"):
        set_deleted(study=dairy.study, deleted=True)
    url, is_api, served = address(pattern, name, dairy), name.startswith("api:"), False
    url += "?only=server" * (name == "health")  # these tests have no worker
    for caller in sorted(ANYONE):
        client, before = client_of(caller, member, is_api), stored()
        for method in ("GET", "POST", "PUT", "DELETE") if is_api else ("GET", "POST"):
            with transaction.atomic():
                response = client.generic(method, url)
                unchanged = stored() == before
                transaction.set_rollback(True)
            if caller != "panellist" and name != "api:close_panel":  # an open panel keeps its answers secret
                assert not [each for each in SECRETS if each.encode() in response.getvalue()], caller
            case, status = (caller, method, response.status_code), response.status_code
            if caller in ALLOWED[name][method != "GET"]:
                assert status < 500, case
                assert not is_refused(response) or (name in ABSENT and status == 404), case
                served |= status != 405
            else:
                assert is_refused(response) or status == 405, case
                assert unchanged, case
                if caller in USERS - MEMBERS and "<int:" in pattern:
                    assert status in (404, 405), case  # an outsider does not learn that the study exists
    assert served


def test_a_part_of_another_study_cannot_be_reached_through_ones_own(dairy, member, django_user_model, client):
    outsider = django_user_model.objects.create_user("outsider")
    own = create_study(owner=outsider, content=university())
    client.force_login(outsider)
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {issue_token(user=outsider, name='test')}"
    before = stored()
    for pattern, name in EVERY:
        if "<int:number>" in pattern:
            url = address(pattern, name, own)
            answer = client.get(url)
            assert answer.status_code in (404, 405) or "gone" in answer.templates[0].name, url
            client.post(url)
            assert stored() == before, url


def test_a_session_does_not_open_the_api(visitor, scenario):
    assert visitor.get("/api/v1/studies").status_code == 401


def test_sharing_gives_changes_and_takes_away_a_role(visitor, scenario, django_user_model):
    (anna := Client()).force_login(django_user_model.objects.create_user("anna"))
    home, page = f"/scenarios/{scenario.pk}/", f"/scenarios/{scenario.pk}/share/"
    for role, statuses in (("viewer", [200, 403]), ("owner", [200, 200]), ("", [404, 404])):
        visitor.post(page, {"username": "Anna", "role": role})
        assert [anna.get(url).status_code for url in (home, page)] == statuses
        assert (home.encode() in anna.get("/").content) == bool(role)
    for username, role, fault in (
        ("bob", "viewer", "no user"),
        ("owner", "", "stays"),
        ("anna", "x", "no role"),
    ):
        assert fault in visitor.post(page, {"username": username, "role": role}).context["fault"]
