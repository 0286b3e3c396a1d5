"""A stored study that is too large to solve."""

import json

import pytest
from django.test import Client
from django.urls import NoReverseMatch, reverse

from benchmarks.products import SHAPES
from matrixapp.services.accounts.people import issue_token
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study, replace_study
from matrixapp.study.format.files import read_study
from matrixapp.study.format.packing import packed
from matrixapp.views.rights import NEEDS
from tests.support.runs import solved_run
from tests.support.studies import study_of, university

CAUSE = "16,000 objects have 16,000,000 options"


@pytest.fixture(scope="module")
def content():
    return study_of(SHAPES["defaults"](16_000, 1000))


@pytest.fixture
def huge(owner, content):
    return create_study(owner=owner, content=content)


def plan_page(visitor, scenario):
    return visitor.get(reverse("plan", args=[scenario.pk])).text


def test_the_plan_page_says_why_and_offers_no_search(visitor, huge):
    page = plan_page(visitor, huge)
    assert CAUSE in page
    assert "Find the best plan" not in page


@pytest.mark.slow
def test_every_page_opens_or_says_why(visitor, huge):
    refused = set()
    for name in NEEDS:
        try:
            response = visitor.get(reverse(name, args=[huge.pk]))
        except NoReverseMatch:
            continue
        if response.status_code == 400:
            assert CAUSE in response.text
            refused.add(name)
    assert refused.isdisjoint({"plan", "today", "objects", "matrix", "moves", "default-costs", "limits"})


def test_it_can_be_edited_and_exported(visitor, owner, huge):
    edit = {"row": str(huge.study.object_set.first().pk), "column": "size", "text": "1234"}
    visitor.post(reverse("objects", args=[huge.pk]), json.dumps([edit]), content_type="application/json")
    program = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
    assert read_study(program.get(f"/api/v1/studies/{huge.pk}").content).objects[0].size == 1234
    refusal = program.get(f"/api/v1/studies/{huge.pk}?format=lp")
    assert (refusal.status_code, CAUSE in refusal.json()["detail"]) == (413, True)


def test_a_study_that_grew_says_why_beside_its_old_plan(visitor, scenario, content):
    solved_run(scenario)
    replace_study(scenario=scenario, content=content)
    page = plan_page(visitor, scenario)
    assert CAUSE in page
    assert "Solve again" not in page


@pytest.mark.slow
def test_a_run_that_broke_off_is_explained_and_does_not_block_a_smaller_study(visitor, owner, huge):
    revisions = {"study_revision": huge.study.revision, "scenario_revision": huge.revision}
    huge.runs.create(study_file=packed(load_study(huge)), state="interrupted", **revisions)
    assert CAUSE in plan_page(visitor, huge)
    replace_study(scenario=huge, content=university())
    assert "Solve again" in plan_page(visitor, huge)
    assert start_run(scenario=huge, author=owner).is_active


@pytest.mark.slow
def test_no_run_is_started(visitor, owner, huge):
    assert CAUSE in visitor.post(reverse("solve", args=[huge.pk]), follow=True).text
    program = Client(headers={"Authorization": f"Bearer {issue_token(user=owner, name='test')}"})
    refusal = program.post(f"/api/v1/studies/{huge.pk}/runs")
    assert (refusal.status_code, CAUSE in refusal.json()["detail"], huge.runs.count()) == (413, True, 0)
