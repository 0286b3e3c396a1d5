"""A must-have that blocks a plan is made optional in one click."""

import json

import pytest
from django.urls import reverse

from matrixapp.models import Change
from matrixapp.questions.catalogue import written
from matrixapp.questions.loosening import HowToRepair
from matrixapp.services.accounts.people import share
from matrixapp.services.limits import adjust
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from tests.support.lists import project_list
from tests.support.runs import solved_run


@pytest.fixture
def blocked(owner):
    """The run of a list whose must-haves cost more than its budget."""
    content = project_list(must_haves=["Audit", "Archive"], budget=450)
    return solved_run(create_study(owner=owner, content=content))


def plan_page(client, run):
    client.post(reverse("ask", args=[run.scenario_id, run.pk]), {"question": written(HowToRepair())})
    return client.get(reverse("plan", args=[run.scenario_id])).content.decode()


def waive(client, run, names):
    change = json.dumps([names, "must-have", None])
    return client.post(reverse("adjust", args=[run.scenario_id, run.pk]), {"change": change}, follow=True)


def must_haves(run):
    return [item.name for item in load_study(run.scenario).objects if item.required]


def test_the_offer_is_taken_recorded_and_undone(visitor, blocked):
    page = plan_page(visitor, blocked)
    assert 'aria-label="Make optional: Audit"' in page
    assert "Then the plan is worth 3 for €200." in page
    assert "Audit is no longer a must-have" in waive(visitor, blocked, ["Audit"]).content.decode()
    result = unpack_run(latest := blocked.scenario.runs.first()).result
    assert (must_haves(blocked), result.value, result.cost) == (["Archive"], 3, 200)
    assert latest.changes == ["No longer a must-have: Audit"]
    change = Change.objects.filter(study=blocked.scenario.study).latest("pk")
    assert (
        b"Audit is no longer a must-have"
        in visitor.get(reverse("journal", args=[blocked.scenario_id])).content
    )
    visitor.post(reverse("undo-change", args=[blocked.scenario_id, change.pk]), {"latest": change.pk})
    assert must_haves(blocked) == ["Audit", "Archive"]


@pytest.mark.parametrize(("role", "may_raise"), [("decider", True), ("viewer", False)])
def test_only_a_role_that_edits_the_data_may_take_it(client, blocked, django_user_model, role, may_raise):
    client.force_login(django_user_model.objects.create_user(role))
    share(study=blocked.scenario.study, username=role, role=role)
    page = plan_page(client, blocked)
    assert "No longer a must-have, and not chosen" in page
    assert ("Make optional" in page, "Set to €600" in page) == (False, may_raise)
    assert waive(client, blocked, ["Audit"]).status_code == 403
    assert must_haves(blocked) == ["Audit", "Archive"]


@pytest.mark.parametrize("names", [[], ["Portal"], ["Audit", "Gone"]])
def test_what_is_no_must_have_is_refused(visitor, blocked, names):
    assert b"Nothing was changed" in waive(visitor, blocked, names).content
    assert must_haves(blocked) == ["Audit", "Archive"]


def test_an_offer_about_an_older_study_is_refused(visitor, blocked):
    adjust(scenario=blocked.scenario, name="Budget", side="max", amount=5000)
    assert b"Nothing was changed" in waive(visitor, blocked, ["Audit"]).content
    assert must_haves(blocked) == ["Audit", "Archive"]
