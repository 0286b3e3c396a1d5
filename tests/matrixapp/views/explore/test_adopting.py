import pytest
from django.urls import reverse

from matrixapp.services.limits import adjust
from matrixapp.services.scenarios import copy_scenario
from matrixapp.services.store.loading import load_study
from tests.support.runs import solved_run
from tests.support.studies import university


def test_an_answer_about_an_older_study_changes_nothing(visitor, scenario):
    run = solved_run(scenario)
    adjust(scenario=scenario, name="Total budget", side="max", amount=50)
    change = {"change": '["Total budget", "max", 20]'}
    assert (
        b"Nothing was changed"
        in visitor.post(reverse("adjust", args=[scenario.pk, run.pk]), change, follow=True).content
    )
    assert load_study(scenario).limits[0].max == 50


@pytest.mark.parametrize(
    ("route", "data"),
    [
        ("adjust", {"change": '["Total budget", "max", null]'}),
        ("adjust", {"change": '["Total budget", "max", 1e999]'}),
        ("adjust", {"change": '["Total budget", "min", 121]'}),
        ("adjust", {"change": '["Gone", "rule", null]'}),
        ("adjust", {}),
        ("pin", {"question": '{"type": "WhatIf", "object": "W9", "area": null, "must": true}'}),
        ("pin", {"question": '{"type": "WhatElse", "top": 3}'}),
        ("choose", {"question": '{"type": "WhatElse", "top": 3}', "plan": "0"}),
    ],
)
def test_a_bad_action_is_refused(visitor, scenario, route, data):
    url = reverse(route, args=[scenario.pk, solved_run(scenario).pk])
    assert b"Nothing was changed" in visitor.post(url, data, follow=True).content
    assert (load_study(scenario), scenario.runs.count()) == (university(), 1)


def test_solving_returns_only_to_a_page_of_this_site(visitor, scenario):
    url, plan = reverse("solve", args=[scenario.pk]), reverse("plan", args=[scenario.pk])
    assert visitor.post(url, {"next": f"{plan}explore/"}).url == f"{plan}explore/"
    assert visitor.post(url, {"next": "//example.org/"}).url == plan


def test_a_study_is_listed_once(visitor, scenario):
    copy_scenario(scenario=scenario, name="Lean")
    (row,) = visitor.get("/").context["scenarios"]
    assert (row, row.size, row.siblings) == (scenario, 7, 2)


def test_an_old_report_shows_the_study_as_it_was(visitor, scenario):
    url, run = reverse("report", args=[scenario.pk]), solved_run(scenario)
    adjust(scenario=scenario, name="Total budget", side="max", amount=20)
    solved_run(scenario)
    assert b"from 22 to 30" in visitor.get(url).content
    old = visitor.get(url, {"run": run.pk}).content
    assert b"from 22 to 38" in old
    assert b"has changed since" in old


def test_there_is_no_report_without_a_plan(visitor, scenario):
    assert b"no plan to report on" in visitor.get(reverse("report", args=[scenario.pk]), follow=True).content
