"""On the way to "Does it matter?", each state has one true notice and one next step."""

import pytest
from django.urls import reverse

from matrixapp.models import Inquiry
from matrixapp.questions.catalogue import packed_finding, written
from matrixapp.questions.disputes import DoesItMatter
from matrixapp.services.panel.applying import apply_result
from matrixapp.services.runs import leases
from matrixapp.services.runs.inquiries import inquire
from matrixapp.services.studies import create_study
from tests.support.asking import Page, answered
from tests.support.disputes import FINANCE, campus, law_is_there
from tests.support.questions import states
from tests.support.roles import client_as
from tests.support.runs import solved_run


def address_of(scenario):
    return reverse("disputes", args=[scenario.pk])


def changed(scenario):
    scenario.study.revision += 1
    scenario.study.save(update_fields=["revision"])


def closed_since(owner):
    scenario = create_study(owner=owner, content=law_is_there())
    scenario.study.panels.update(closed=False)
    solved_run(scenario)
    scenario.study.panels.update(closed=True)
    changed(scenario)
    return scenario


def applied_since(owner):
    solved_run(scenario := create_study(owner=owner, content=campus({"Law": {"Research": 4}})))
    apply_result(scenario=scenario)
    return scenario


def changed_since(owner):
    solved_run(scenario := create_study(owner=owner, content=campus({"Law": {"Research": 4}})))
    changed(scenario)
    return scenario


@pytest.mark.parametrize(
    ("make", "notice"),
    [
        (closed_since, "This plan was made before the panel closed."),
        (applied_since, "The panel’s result has been applied, so the plan is out of date."),
        (changed_since, "as it was then, and the plan that the panel’s result would have given."),
    ],
)
def test_an_old_plan_has_one_notice_and_solving_again_returns(visitor, owner, make, notice):
    address = address_of(scenario := make(owner))
    page, viewed = answered(visitor, address), answered(client_as("viewer", scenario), address)
    for each in (page, viewed):
        assert notice in each.words
        assert each.html.count('class="notice warn"') == 1
        assert "apply it" not in each.words
        assert ("These answers" in each.words) == ('id="disputes"' in each.html)
    assert "ask owner" in viewed.words
    assert ("Solve again" in page.words, "Solve again" in viewed.words) == (True, False)

    assert f'name="next" value="{address}"' in page.html
    assert visitor.post(reverse("solve", args=[scenario.pk]), {"next": address}).url == address
    page = answered(visitor, address)
    assert "only Law is disputed" in page.words
    assert "data-out-of-date" not in page.html


def test_an_earlier_run_leads_to_the_latest(visitor, owner):
    scenario = applied_since(owner)
    first = scenario.runs.get()
    solved_run(scenario)
    page = answered(visitor, f"{address_of(scenario)}?run={first.pk}")
    assert page.html.count('class="notice warn"') == 1
    assert "would have given. Ask about the latest plan" in page.words


def test_a_viewer_is_told_who_can_apply_the_result(owner):
    solved_run(scenario := create_study(owner=owner, content=campus({"Law": {"Research": 4}})))
    assert (
        "To have them applied, ask owner."
        in answered(client_as("viewer", scenario), address_of(scenario)).words
    )


def test_the_page_shows_progress_and_after_stop_whom_it_covers(visitor, owner):
    """The test stands in for the worker, and passes on the search's real findings one at a time."""
    run = solved_run(scenario := create_study(owner=owner, content=(study := law_is_there())))
    job = leases.claim(inquire(subject=run, question=DoesItMatter()).pk, Inquiry)
    follow, stop = (reverse(name, args=[scenario.pk, job.pk]) for name in ("inquiry", "stop-inquiry"))

    def shown():
        return Page(visitor.get(address_of(scenario)).content.decode())

    for heard, found in enumerate(states(study, DoesItMatter())[:3]):
        assert leases.renew(job, found.progress, packed_finding(found))
        assert visitor.get(follow, {"seen": heard}).headers["HX-Trigger"] == "answered"
        assert f"{heard} of 3 members Time used" in shown().words
    assert "Steps that hold for everyone so far" in shown().words
    assert f'hx-post="{stop}"' in shown().html

    assert visitor.post(stop).status_code == 204
    assert "Stopping" in shown().words
    assert not leases.renew(job, "", None)
    leases.finish(job, None)
    page = shown()
    assert "The plan is the same for the 2 of 3 members compared so far." in page.words
    assert f"Search for longer It was stopped. Not compared: {FINANCE}." in page.words
    assert stop not in page.html

    visitor.post(
        reverse("ask", args=[scenario.pk, run.pk]), {"question": written(DoesItMatter()), "again": 1}
    )
    assert "only Law is disputed" in shown().words
