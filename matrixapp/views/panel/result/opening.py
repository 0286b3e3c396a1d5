"""What the pages of a result show while there is none."""

from django.http import HttpRequest, HttpResponse

from matrixapp.models import Criterion, Scenario
from matrixapp.services.store.loading import load_study
from matrixapp.services.store.panel import panel_of
from matrixapp.study.panel.pooling import Pool
from matrixapp.views.workspace import page


def closed_pool(scenario: Scenario) -> Pool | None:
    content = load_study(scenario)
    return Pool(content) if content.panel else None


def no_result(request: HttpRequest, scenario: Scenario) -> HttpResponse:
    """It shows no answer, only what to do next."""
    return page(
        request,
        scenario,
        "panel/result/none.html",
        "panel",
        panel=panel_of(scenario.study),
        has_criteria=Criterion.objects.filter(axis__study=scenario.study).exists(),
    )
