"""The most efficient combination, at one budget or at several, and the efficiency of any that is ticked."""

from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest, HttpResponse, QueryDict

from matrixapp.charts.efficiency import range_chart
from matrixapp.charts.style import Chart
from matrixapp.questions.combination import UNRIVALLED, BestCombination, Combination
from matrixapp.questions.efficiency import ratio
from matrixapp.questions.efficiency_range import INCOMPARABLE, BudgetRange, Point
from matrixapp.study.efficiency import Units
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.wording.listing import set_off
from matrixapp.views.efficiency.limits import Limits
from matrixapp.views.efficiency.scores import with_units
from matrixapp.views.explore.frame import named
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page

LISTED = 1000


@dataclass(frozen=True)
class Ticked:
    """The user's own combination."""

    count: int
    efficiency: Number | None
    totals: list[tuple[str, Number]]
    over: list[str]  # inputs whose limits it breaks
    short: list[str]  # outputs whose least totals it misses
    has_room: bool  # for another object


@dataclass(frozen=True)
class TickList:
    rows: list[tuple[str, list[Number]]]  # none, if there are too many to list
    ticks: set[str]
    ticked: Ticked | None = None
    fault: str = ""


@dataclass(frozen=True)
class Compared:
    """Our choice beside Cook and Green's."""

    totals: list[tuple[str, Number, Number]]  # each column's, in ours and in theirs
    dropped: list[str]  # in ours alone
    added: list[str]  # in theirs alone


@dataclass(frozen=True)
class Budgets:
    points: list[tuple[Point, str]]  # each with the query of the page for that budget alone
    chart: Chart | None
    warning: str = INCOMPARABLE


def _ticked(units: Units, names: set[str], limits: BestCombination) -> Ticked:
    members, contest = units.members(names), limits.contest(units)
    left_over = zip(limits.budgets, contest.left(members), strict=True)
    return Ticked(
        count=len(names),
        efficiency=ratio(contest.efficiency(members)),
        totals=list(zip(units.columns, units.totals(names), strict=True)),
        over=[set_off(name) for (name, _), left in left_over if left < 0],
        short=[set_off(name) for name in units.short(names, dict(limits.least))],
        has_room=bool(limits.budgets and contest.fitting(members).any()),
    )


def _ticks(posted: QueryDict, units: Units, best: Combination | None) -> set[str]:
    if "best" in posted:
        return set(best.selected if best else ())
    if "baseline" in posted:
        return set(best.baseline.selected if best and best.baseline else ())
    return {named(name, units.rows) for name in posted.getlist("tick")} & units.rows.keys()


def _tick_list(units: Units, ticks: set[str], limits: BestCombination) -> TickList:
    rows = list(units.rows.items()) if len(units.rows) <= LISTED else []
    try:
        return TickList(rows, ticks, _ticked(units, ticks, limits) if ticks else None)
    except ArithmeticError as error:
        return TickList(rows, ticks, fault=str(error))


def _compared(units: Units, best: Combination) -> Compared:
    theirs = best.baseline.selected if best.baseline else []
    in_ours, in_theirs = set(best.selected), set(theirs)
    return Compared(
        totals=list(zip(units.columns, units.totals(best.selected), units.totals(theirs), strict=True)),
        dropped=[name for name in best.selected if name not in in_theirs],
        added=[name for name in theirs if name not in in_ours],
    )


def _budgets(request: HttpRequest, limits: Limits, found: BudgetRange | None) -> Budgets:
    if found is None:
        return Budgets([], None)
    query = request.GET.copy()
    del query["range"]
    points = []
    for point in found.points:
        query[limits.varied.field] = editable(point.budget)
        points.append((point, query.urlencode()))
    has_bars = any(point.best.efficiency is not None for point in found.points)
    return Budgets(points, range_chart(found) if has_bars else None)


def combination(request: HttpRequest, key: int) -> HttpResponse:
    """The query holds the limits. A POST holds the ticks, and changes nothing."""
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario), HttpResponse):
        return units
    limits = Limits(request, units)
    panel = Panel.of(scenario.study, limits.question) if limits.question else None
    found = panel.found if panel else None
    context: dict[str, Any] = {"units": units, "limits": limits, "panel": panel, "unrivalled": UNRIVALLED}
    if panel and limits.is_range:
        context["budgets"] = _budgets(request, limits, found)
    else:
        context["compared"] = _compared(units, found) if found else None
        context["own"] = _tick_list(units, _ticks(request.POST, units, found), limits.each)
    return page(request, scenario, "efficiency/combination.html", "efficiency", **context)
