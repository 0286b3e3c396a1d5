import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from matrixapp.models import Run, Scenario
from matrixapp.services.accounts.people import share
from matrixapp.services.reviews import comparison_of
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example
from matrixapp.study.review.actuals import Actuals, ObjectActual, StepActual
from matrixapp.views.review.differences import differences_of
from tests.support.lists import MATRIX_WORDS
from tests.support.reviewing import after, campus_years, solved, works
from tests.support.runs import accepted_run, solved_run


def accepted(owner, content):
    return accepted_run(create_study(owner=owner, content=content))


@pytest.fixture
def run(owner):
    return accepted(owner, works())


def address(run, route="review"):
    return reverse(route, args=[run.scenario_id, run.pk])


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", response.content.decode())).split())


def form_of(client, run):
    """A function from labels and their new texts to what the browser would send."""
    page = client.get(address(run)).content.decode()
    boxes = re.findall(r'name="was-([^"]+)" value="([^"]*)">.*?aria-label="([^"]+)"', page)
    drawn = {f"{kind}-{name}": was for name, was, _ in boxes for kind in ("was", "box")}
    names = {html.unescape(label): f"box-{name}" for name, _, label in boxes}
    return lambda typed: drawn | {names[label]: text for label, text in typed.items()}


def test_only_changed_boxes_are_stored_so_two_editors_do_not_undo_each_other(visitor, run):
    form = form_of(visitor, run)
    visitor.post(address(run), form({"Status of Atrium": "2"}))
    page = text_of(visitor.post(address(run), form({"Spent of Bridge": "€62.5"}), follow=True))
    assert comparison_of(run).actual.actuals.steps == [
        StepActual("Atrium", "Chosen", status="not started"),
        StepActual("Bridge", "Chosen", spent=62.5),
    ]
    assert "In 2027, 1 step did not go as planned and spending was €27.50 under the plan" in page
    assert "37.5 carries over" in page
    assert not MATRIX_WORDS.search(page)
    visitor.post(address(run), form_of(visitor, run)({"Status of Atrium": "0", "Spent of Bridge": ""}))
    assert comparison_of(run).actual.actuals == Actuals()


def test_a_bad_box_saves_nothing_and_keeps_all_that_was_typed(visitor, run):
    sent = form_of(visitor, run)({"Spent of Atrium": "lots", "Spent of Bridge": "62"})
    response = visitor.post(address(run), sent | {"new_name": "Depo", "new_kind": "0"})
    assert "Spent of Atrium: “lots” is not a number." in text_of(response)
    assert "There is no project “Depo”. Did you mean “Depot”?" in text_of(response)
    assert all(f'value="{typed}"'.encode() in response.content for typed in ("lots", "62", "Depo"))
    assert "does not fit" in text_of(visitor.post(address(run), {"box-99.0-0": "1"}))
    assert not run.reviews.exists()


def test_positions_and_a_step_that_was_not_planned(visitor, owner):
    run = accepted(owner, campus_years())
    sent = form_of(visitor, run)(
        {"Demand of Medicine": "9", "Area of Institute": "4", "Teaching of Arts": "1"}
    )
    visitor.post(address(run), sent | {"new_name": "medicine", "new_kind": "5", "new_status": "0"})
    actuals = comparison_of(run).actual.actuals
    assert actuals.steps == [StepActual("Medicine", action="Hire two professors", status="done")]
    assert actuals.objects == [
        ObjectActual("Arts", ratings={"Teaching": 1}),
        ObjectActual("Medicine", y=9),
        ObjectActual("Institute", area=None),
    ]
    page = visitor.get(address(run), {"differing": "on", "q": "medi"})
    assert [each["row"].name for each in page.context["tables"].places().rows] == ["Medicine"]
    [mark] = [each for each in page.context["chart"]["marks"] if each[0] == "Medicine"]
    assert mark[4].startswith("Invest → Grow")
    assert not any("today" in each["counts"].get("both", "") for each in page.context["chart"]["captions"])


def test_a_table_is_imported_whole_or_not_at_all(visitor, run):
    refused = visitor.post(address(run, "import-review"), {"cells": "Name,Spent\nAtrium,44\nBrige,1"})
    assert "there is no project “Brige”" in text_of(refused)
    assert not run.reviews.exists()
    visitor.post(address(run, "import-review"), {"cells": "Name,Spent\nAtrium,44"})
    book = SimpleUploadedFile("review.xlsx", visitor.get(address(run), {"download": ""}).content)
    assert visitor.post(address(run, "import-review"), {"file": book}).url == address(run)
    assert comparison_of(run).actual.actuals == Actuals([StepActual("Atrium", "Chosen", spent=44)])


def test_planning_again_makes_a_study_for_the_same_people(client, run, owner, django_user_model):
    analyst, stored = django_user_model.objects.create_user("analyst"), (run.study_file, run.result)
    share(study=run.scenario.study, username="analyst", role="analyst")
    client.force_login(analyst)
    client.post(address(run), form_of(client, run)({"Status of Atrium": "2"}))
    assert client.get(address(run, "replan")).context["name"] == "Works, from 2028"
    response = client.post(address(run, "replan"), {"name": "Again"})
    made = Scenario.objects.get(study__name="Again")
    assert response.url == reverse("plan", args=[made.pk])
    assert made.study.owner == owner
    assert list(made.study.members.values_list("user", "role")) == [(analyst.pk, "analyst")]
    found = differences_of(unpack_run(made.runs.get()))
    assert [each.words for each in found.rows] == ["Rescheduled: Atrium, missed in 2027, now in 2028"]
    assert "“Budget” has 50 more in 2028, which 2027 left." in text_of(client.get(response.url))
    assert "Planned again in Again" in text_of(client.get(address(run)))
    assert Run.objects.values_list("study_file", "result").get(pk=run.pk) == stored


@pytest.mark.parametrize(
    "content", [works(), campus_years(), example("appliances")], ids=lambda each: each.name
)
def test_the_stored_study_of_the_rest_has_the_same_plan(owner, content):
    rest = after(content)
    assert solved(load_study(create_study(owner=owner, content=rest))).roadmap == solved(rest).roadmap


def test_a_viewer_looks_and_cannot_save(client, run, django_user_model):
    client.force_login(django_user_model.objects.create_user("viewer"))
    assert client.get(address(run)).status_code == 404
    share(study=run.scenario.study, username="viewer", role="viewer")
    assert "Save the review" not in text_of(client.get(address(run)))
    assert {
        client.post(address(run, each)).status_code for each in ("review", "import-review", "replan")
    } == {403}


def test_only_an_accepted_roadmap_is_reviewed(visitor, owner, scenario):
    unaccepted, timeless = solved_run(create_study(owner=owner, content=works())), accepted_run(scenario)
    for run in (unaccepted, timeless):
        assert visitor.get(address(run)).url == address(run, "run")
    assert visitor.get(address(unaccepted, "next-period")).url == address(unaccepted)


def test_the_last_period_is_only_compared(visitor, owner):
    run = accepted(owner, after(after(works())))
    assert "nothing is left to plan" in text_of(visitor.get(address(run)))
    assert visitor.post(address(run, "replan"), {"name": "More"}).url == address(run)


def test_planning_again_warns_of_later_changes_that_it_leaves_behind(visitor, run):
    assert "has changed since" not in text_of(visitor.get(address(run, "replan")))
    visitor.post(reverse("switch-limit", args=[run.scenario_id, run.scenario.limits.get().pk]))
    assert "has changed since" in text_of(visitor.get(address(run, "replan")))


def test_history_notes_the_review_and_has_nothing_to_take_back(visitor, run):
    visitor.post(address(run), form_of(visitor, run)({"Spent of Bridge": "62"}))
    page = text_of(visitor.get(reverse("journal", args=[run.scenario_id])))
    assert "Reviewed 2027" in page
    assert "Details" not in page
