"""Comments: what they are about, what they outlive, and who may settle and delete them."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from matrixapp.models import Comment
from matrixapp.services.accounts.people import issue_token, share
from matrixapp.services.comments.threads import Subject, open_threads, threads_of
from matrixapp.services.history.going_back import go_back
from matrixapp.services.locks import lock
from matrixapp.services.runs.lifecycle import accept_run
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store import bulk
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import delete_study, replace_study
from tests.support.runs import solved_run


@pytest.fixture
def here(scenario):
    return f"/scenarios/{scenario.pk}/comments/"


@pytest.fixture
def viewer(scenario, django_user_model):
    user = django_user_model.objects.create_user("vera")
    share(study=scenario.study, username="vera", role="viewer")
    client = Client(headers={"Authorization": f"Bearer {issue_token(user=user, name='test')}"})
    client.force_login(user)
    return client


def shown(client, address):
    return [(each.title, each.badges) for each in client.get(address).context["threads"]]


def delete(row):
    with lock(row.study_id):
        bulk.delete_with_dependants(type(row), [row.pk])


def test_a_viewer_comments_on_the_plan_a_step_and_an_object(viewer, scenario, here):
    run = solved_run(scenario)
    step = unpack_run(run).planned_moves[0]
    viewer.post(here, {"text": "Too <b>dear</b>\r\nby half"})
    viewer.post(here, {"text": "New dean", "object": " W2 "})
    viewer.post(here, {"text": "Why now?"}, query_params={"object": step.object, "step": step.to})
    assert shown(viewer, here) == [
        (f"Putting {step.object} in {step.to}", []),
        ("W2", []),
        ("The plan as a whole", []),
    ]
    assert "Too &lt;b&gt;dear&lt;/b&gt;\nby half" in viewer.get(here).text
    scenario.refresh_from_db()
    assert run.is_of(scenario)
    assert scenario.study.journal.first().text == f"Commented: Putting {step.object} in {step.to}"


def test_a_comment_outlives_a_solve_that_drops_its_step(visitor, scenario, here):
    first = solved_run(scenario)
    step = unpack_run(first).planned_moves[0]
    visitor.post(here, {"text": "Why now?"}, query_params={"object": step.object, "step": step.to})
    poorer = load_study(scenario)
    poorer.limits[0].max = 0
    replace_study(scenario=scenario, content=poorer)
    solved_run(scenario)
    (thread,) = visitor.get(here).context["threads"]
    assert thread.badges == ["not in this plan"]
    assert thread.open[0].other_plan == f"/scenarios/{scenario.pk}/runs/{first.pk}/"
    assert shown(visitor, f"{here}?run={first.pk}") == [(thread.title, [])]


def test_a_comment_follows_a_renaming_and_outlives_a_deletion(visitor, scenario, here):
    visitor.post(here, {"text": "New dean", "object": "W2"})
    objects = scenario.study.object_set
    objects.filter(name="W2").update(name="Law")
    assert shown(visitor, here) == [("Law", [])]
    delete(objects.get(name="Law"))
    assert shown(visitor, here) == [("W2", ["deleted since"])]
    visitor.post(f"{here}?object=W2", {"text": "Who deleted it?"})
    go_back(change=scenario.study.changes.first(), alone=True)
    (thread,) = threads_of(scenario.study)
    assert (thread.title, thread.is_deleted, len(thread.comments)) == ("Law", False, 2)


def test_an_object_that_is_imported_again_has_its_comments(visitor, scenario, here):
    visitor.post(here, {"text": "New dean", "object": "W2"})
    content = load_study(scenario)
    delete(scenario.study.object_set.get(name="W2"))
    replace_study(scenario=scenario, content=content)
    assert shown(visitor, here) == [("W2", [])]


def test_an_objects_comments_are_in_every_scenario_and_a_plans_in_its_own(visitor, scenario, here):
    other = copy_scenario(scenario=scenario, name="Lean")
    visitor.post(f"/scenarios/{other.pk}/comments/", {"text": "Too lean"})
    visitor.post(f"/scenarios/{other.pk}/comments/", {"text": "New dean", "object": "W2"})
    assert [thread.subject for thread in open_threads(scenario)] == [Subject(None, "W2")]
    delete(other)
    assert shown(visitor, here)[1] == ("The plan as a whole", ["Scenario Lean", "deleted since"])


def test_a_viewer_settles_reopens_and_deletes_only_their_own(viewer, visitor, scenario, here):
    visitor.post(here, {"text": "The owner's"})
    viewer.post(here, {"text": "A secret"})
    theirs, own = Comment.objects.all()
    for action in ("settle", "delete"):
        assert viewer.post(f"{here}{theirs.pk}/{action}/").status_code == 403
    viewer.post(f"{here}{own.pk}/settle/")
    visitor.post(f"{here}{own.pk}/settle/")
    assert Comment.objects.get(pk=own.pk).settled_by.username == "vera"
    assert open_threads(scenario)[0].open == [theirs]
    viewer.post(f"{here}{own.pk}/settle/", {"reopen": ""})
    assert open_threads(scenario)[0].open == [theirs, own]
    assert "cannot be brought back" in viewer.get(f"{here}{own.pk}/delete/").text
    viewer.post(f"{here}{own.pk}/delete/")
    assert list(Comment.objects.all()) == [theirs]
    assert not scenario.study.journal.filter(text__contains="secret").exists()


@pytest.mark.parametrize(
    ("sent", "fault"),
    [
        ({"text": " \n"}, "is empty"),
        ({"text": "x" * 4001}, "up to 4,000 characters"),
        ({"text": "Kept", "object": "W22"}, "“W22”. Did you mean “W2”?"),
    ],
)
def test_a_refused_comment_keeps_its_text(visitor, here, sent, fault):
    answer = visitor.post(here, sent)
    assert fault in answer.context["fault"]
    assert f">{sent['text']}</textarea>" in answer.text
    assert not Comment.objects.exists()


def test_a_short_name_finds_its_object_but_never_before_a_whole_name(visitor, scenario, here):
    scenario.study.object_set.filter(name="W1").update(short_name="Law")
    scenario.study.object_set.filter(name="W3").update(short_name="W2")
    for name in ("Law", "W2"):
        visitor.post(here, {"text": "Why?", "object": name})
    assert shown(visitor, here) == [("W2", []), ("W1", [])]


def test_the_way_back_stays_on_this_site(visitor, here):
    assert visitor.post(f"{here}?next=/scenarios/", {"text": "a"})["Location"] == "/scenarios/#comments"
    assert visitor.post(f"{here}?next=//example.invalid/", {"text": "b"})["Location"] == here


def test_the_reason_for_accepting_stays_after_a_new_solve(visitor, scenario, owner, here):
    accept_run(run=solved_run(scenario), user=owner, note="Agreed by the senate")
    solved_run(scenario)
    assert "Agreed by the senate" in visitor.get(here).text


def test_more_comments_take_no_more_queries(visitor, scenario, here):
    solved_run(scenario)
    counts = []
    for names in (["W1"], ["W2", "W3", "W4"]):
        for name in names:
            visitor.post(f"{here}?object={name}&step=Area 1", {"text": "Why?"})
        visitor.get(here)  # reads the plan
        with CaptureQueriesContext(connection) as queries:
            visitor.get(here)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_comments_go_with_an_erased_study_but_not_with_their_author(viewer, visitor, scenario, here):
    viewer.post(here, {"text": "Farewell"})
    Comment.objects.get().author.delete()
    assert "A former user" in visitor.get(here).text
    delete_study(study=scenario.study)
    assert not Comment.objects.exists()


def test_over_the_api(viewer, scenario):
    address = f"/api/v1/studies/{scenario.pk}/comments"

    def post(**body):
        return viewer.post(address, body, content_type="application/json")

    made = post(text="Keep it", about="step", object="W2", to=None).json()
    assert (made["title"], made["author"], made["settled"]) == ("Moving W2 outside", "vera", None)
    assert viewer.post(f"{address}/{made['id']}/settle").json()["settled_by"] == "vera"
    assert viewer.post(f"{address}/{made['id']}/settle?settled=false").json() == made
    assert viewer.get(address).json() == [made]
    for wrong in ({"object": "W2"}, {"about": "object"}, {"about": "step", "object": "W2", "to": "Mars"}):
        assert post(text="x", **wrong).status_code == 400
    for text in ("a\0b", "\ud800"):
        assert post(text=text).status_code in (400, 422)
    for name in ("a\0b", "\ud800"):
        assert post(text="x", about="object", object=name).status_code in (400, 422)
    assert viewer.delete(f"{address}/{made['id']}").status_code == 204
    assert viewer.get(address).json() == []
