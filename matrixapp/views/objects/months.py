"""The working behind each share's expected return."""

from calendar import month_abbr
from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.charts.months import months_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Object
from matrixapp.services.store.months import figures_of, month_columns
from matrixapp.study.numbers.exact import Number
from matrixapp.study.selection.months import HOW, Month, monthly_means, span_of
from matrixapp.study.selection.shares import PRICE, RETURN, WARNING, follows_from, mean_of
from matrixapp.views.workspace import matching_objects, open_scenario, page, paged

ROWS = 20
NONE = "This study has no monthly means. They come with the import of a price history."


@dataclass(frozen=True)
class Working:
    years: list[tuple[str, list[Number | None]]]  # each with its twelve means
    count: int
    span: str
    mean: Number
    price: Number | None
    expected: Number | None
    agrees: bool  # whether the stored expected return follows from the means
    chart: Chart


def _year(means: dict[Month, Number], year: int) -> list[Number | None]:
    return [means.get(Month(year, number)) for number in range(1, 13)]


def _working(share: Object) -> Working | None:
    figures = figures_of([share])[share.pk]
    if not (means := monthly_means(figures)):
        return None
    years = sorted({month.year for month in means})
    mean = mean_of(means)
    return Working(
        years=[(str(year), _year(means, year)) for year in years],
        count=len(means),
        span=span_of(list(means)),
        mean=mean,
        price=figures.get(PRICE),
        expected=figures.get(RETURN),
        agrees=RETURN in figures and follows_from(figures[RETURN], means),
        chart=months_chart(means, mean),
    )


def months(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if not month_columns(scenario.study):
        messages.error(request, NONE)
        return redirect("plan", key)
    query = request.GET.get("q", "")
    listed = paged(request, matching_objects(scenario, query), ROWS)
    shares = list(listed)
    wanted = request.GET.get("share")
    chosen = next((each for each in shares if str(each.pk) == wanted), shares[0] if shares else None)
    figures = figures_of(shares, RETURN)
    return page(
        request,
        scenario,
        "objects/months.html",
        "projects",
        query=query,
        listed=listed,
        rows=[(each, figures[each.pk].get(RETURN)) for each in shares],
        chosen=chosen,
        working=chosen and _working(chosen),
        month_names=month_abbr[1:],
        how=f"{HOW} {WARNING}",
    )
