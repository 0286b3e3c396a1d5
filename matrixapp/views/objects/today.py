"""Today's matrix and score, beside the pages that change them."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from matrixapp.charts.matrix import matrix_chart
from matrixapp.charts.portfolio import has_areas_to_show, portfolio_chart
from matrixapp.services.store.loading import load_study
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Study
from matrixapp.views.workspace import open_scenario, page


def today_context(content: Study) -> dict[str, Any]:
    """What objects/today.html shows."""
    options = Options(content)
    chart = matrix_chart(content) if has_areas_to_show(content) else None
    chart = portfolio_chart(options) if content.kind == "selection" else chart
    return {
        "content": content,
        "options": options,
        "chart": chart,
        "score": options.current_value,
        "ideal": options.ideal_value,
    }


def today(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    return page(
        request, scenario, "objects/today.html", "", **today_context(load_study(scenario, scores_only=True))
    )
