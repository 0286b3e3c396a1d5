import html
from copy import deepcopy

import pytest

from matrixapp.services.studies import create_study
from matrixapp.study.format.examples import example


@pytest.mark.parametrize(
    ("query", "sentence"),
    [
        ("most-0=1&most-1=1", "Over the limit on Staff and Running cost (k€)"),
        (
            "most-0=99&least-0=9999&least-1=99999",
            'Short of the least total of Loans (thousands) and "Visitors, at events"',
        ),
    ],
)
def test_the_limits_that_a_ticked_combination_breaks_are_named(visitor, owner, query, sentence):
    study = deepcopy(example("libraries"))
    for item in study.objects:
        item.figures["Visitors, at events"] = item.figures.pop("Event visitors")
    study.indicators[-1].name = "Visitors, at events"
    scenario = create_study(owner=owner, content=study)
    page = visitor.post(f"/scenarios/{scenario.pk}/efficiency/combination/?{query}", {"tick": "Central"})
    assert sentence in html.unescape(page.text)
