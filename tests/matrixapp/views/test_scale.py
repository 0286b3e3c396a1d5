import json
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.studies import create_study
from tests.support.runs import solved_run
from tests.support.studies import portfolio


def queries(action):
    with CaptureQueriesContext(connection) as captured:
        action()
    return len(captured)


@pytest.fixture
def studies(owner):
    return [create_study(owner=owner, content=portfolio(size, groups=0)) for size in (60, 3000)]


def test_pages_need_no_more_queries_for_a_larger_study(visitor, studies):
    for scenario in studies:
        solved_run(scenario)
    for name in (
        "plan",
        "objects",
        "today",
        "matrix",
        "moves",
        "limits",
        "new-limit",
        "new-rule",
        "criteria",
        "default-costs",
    ):
        small, large = (queries(partial(visitor.get, reverse(name, args=[s.pk]))) for s in studies)
        assert small == large < 50, name


def test_storing_and_freezing_need_no_more_queries(owner):
    def store(size):
        start_run(scenario=create_study(owner=owner, content=portfolio(size, groups=0)), author=owner)

    assert queries(lambda: store(20)) == queries(lambda: store(3000))


def test_a_pasted_block_is_written_in_bulk(visitor, studies):
    scenario = studies[1]
    areas = scenario.study.areas.values_list("pk", flat=True)

    def paste(objects):
        edits = [
            {"row": str(item.pk), "column": str(area), "text": "7"} for item in objects for area in areas
        ]
        url = reverse("moves", args=[scenario.pk])
        return queries(lambda: visitor.post(url, json.dumps(edits), content_type="application/json"))

    objects = list(scenario.study.object_set.all())
    assert paste(objects[:10]) == paste(objects[10:510])


def test_lists_are_paged_and_searched(visitor, studies):
    for name in ("objects", "moves"):
        url = reverse(name, args=[studies[1].pk])
        assert len(visitor.get(url).context["grid"].rows) == 50
        assert [row[0].name for row in visitor.get(url, {"q": "product 2999"}).context["grid"].rows] == [
            "Product 2999"
        ]
