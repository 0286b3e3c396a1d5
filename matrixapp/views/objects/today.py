"""Today's matrix and score, beside the pages that change them."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse

from matrixapp.charts.matrix import matrix_chart
from matrixapp.charts.portfolio import has_areas_to_show, portfolio_chart
from matrixapp.charts.style import Chart
from matrixapp.services.store.loading import load_study
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Study
from matrixapp.views.workspace import open_scenario, page


@dataclass(frozen=True)
class Today:
    """What objects/today.html shows."""

    content: Study
    chart: Chart | None
    score: Number
    ideal: Number

    @classmethod
    def of(cls, options: Options) -> "Today":
        return cls(options.study, _chart(options), options.current_value, options.ideal_value)


def _chart(options: Options) -> Chart | None:
    if options.study.kind == "selection":
        return portfolio_chart(options)
    return matrix_chart(options.study) if has_areas_to_show(options.study) else None


def today(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    options = Options(load_study(scenario, scores_only=True))
    return page(request, scenario, "objects/today.html", "", today=Today.of(options))
