"""A study shows numbers in its own style, and reads them in it."""

import json
from decimal import Decimal

import pytest
from django.urls import reverse

from matrixapp.models import Study
from matrixapp.services.store.loading import load_study
from matrixapp.services.studies import create_study
from matrixapp.sheets.studies import export_study, open_study
from tests.support.studies import university


def typed_cost(visitor, scenario, text, language):
    item, area = scenario.study.object_set.first(), scenario.study.areas.last()
    edits = json.dumps([{"row": str(item.pk), "column": str(area.pk), "text": text}])
    address, headers = reverse("moves", args=[scenario.pk]), {"Accept-Language": language}
    answer = visitor.post(address, edits, "application/json", headers=headers).json()
    return item.moves.get(to=area).cost, answer["rows"][str(item.pk)]["cells"][str(area.pk)]["text"]


@pytest.mark.parametrize(
    ("style", "language", "stored", "shown"),
    [
        ("point", "de-DE,de;q=0.9", 1250, "1,250"),
        ("comma", "en-GB", Decimal("1.25"), "1,25"),
        (None, "pl,en;q=0.5", Decimal("1.25"), "1,25"),
        (None, "es-MX", 1250, "1,250"),
        (None, "zh-CN", 1250, "1,250"),
        (None, "*", 1250, "1,250"),
    ],
)
def test_the_study_or_else_the_browser_settles_what_is_typed(visitor, owner, style, language, stored, shown):
    scenario = create_study(owner=owner, content=university(number_style=style))
    assert typed_cost(visitor, scenario, "1,250", language) == (stored, shown)


def test_a_new_study_takes_the_browsers_style_and_settings_changes_it(visitor):
    visitor.post(reverse("new-study"), {"name": "Neu", "template": "bcg"}, headers={"Accept-Language": "de"})
    study = Study.objects.get(name="Neu")
    assert study.number_style == "comma"
    fields = {"name": "Neu", "noun_one": "a", "noun_many": "b", "number_style": "point"}
    visitor.post(reverse("settings", args=[study.scenarios.get().pk]), fields)
    assert load_study(study.scenarios.get()).number_style == "point"


@pytest.mark.parametrize("format", ["json", "xlsx"])
def test_the_style_travels_and_changes_no_number(format):
    study = university(number_style="comma")
    study.moves[0].cost = [Decimal("1.125"), Decimal("2.5"), 1200]
    opened = open_study(export_study(study, format))
    assert opened.number_style == "comma"
    assert study.moves[0] in opened.moves
