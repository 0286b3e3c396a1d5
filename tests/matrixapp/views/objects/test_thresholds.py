"""The page on which a threshold is tried in other places."""

import pytest
from django.urls import reverse

from matrixapp.study.model.options import Options


@pytest.mark.parametrize(("typed", "studies"), [({}, 1), ({"value": "plenty"}, 1), ({"value": "70"}, 2)])
def test_the_preview_builds_each_studys_options_once(visitor, scenario, monkeypatch, typed, studies):
    built, build = [], Options.__init__

    def counting(options, study):
        built.append(study)
        build(options, study)

    monkeypatch.setattr(Options, "__init__", counting)
    response = visitor.post(reverse("thresholds", args=[scenario.pk]), typed, headers={"HX-Request": "true"})
    assert (response.status_code, len(built)) == (200, studies)
