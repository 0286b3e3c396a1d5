"""The most efficient combination, at one budget or at several, and the efficiency of any that is ticked."""

from typing import Any

from django.http import HttpRequest, HttpResponse

from matrixapp.charts.efficiency import range_chart
from matrixapp.questions.efficiency import UNRIVALLED, BestCombination, Combination, ratio
from matrixapp.questions.efficiency_range import INCOMPARABLE, BudgetRange
from matrixapp.study.efficiency import Units
from matrixapp.study.numbers.exact import editable
from matrixapp.views.efficiency.limits import Limits
from matrixapp.views.efficiency.scores import with_units
from matrixapp.views.explore.frame import named
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page

LISTED = 1000


def _ticked(units: Units, names: list[str], limits: BestCombination) -> dict[str, Any]:
    members, contest = units.members(set(names)), limits.contest(units)
    try:
        efficiency = ratio(contest.efficiency(members))
    except ArithmeticError as error:
        return {"fault": str(error)}
    return {
        "count": len(names),
        "efficiency": efficiency,
        "totals": list(zip(units.columns, units.totals(names), strict=True)),
        "over": [
            name for (name, _), left in zip(limits.budgets, contest.left(members), strict=True) if left < 0
        ],
        "short": units.short(names, dict(limits.least)),
        "room": bool(limits.budgets) and contest.fitting(members).any(),
    }


def _compared(units: Units, best: Combination) -> dict[str, Any]:
    """Our choice beside Cook and Green's."""
    theirs = best.baseline.selected if best.baseline else []
    in_ours, in_theirs = set(best.selected), set(theirs)
    return {
        "totals": list(zip(units.columns, units.totals(best.selected), units.totals(theirs), strict=True)),
        "dropped": [name for name in best.selected if name not in in_theirs],
        "added": [name for name in theirs if name not in in_ours],
    }


def _single(request: HttpRequest, units: Units, limits: Limits, best: Combination | None) -> dict[str, Any]:
    ticks = list({named(name, units.rows) for name in request.POST.getlist("tick")} & units.rows.keys())
    if "best" in request.POST:
        ticks = best.selected if best else []
    elif "baseline" in request.POST:
        ticks = best.baseline.selected if best and best.baseline else []
    return {
        "rows": list(units.rows.items()) if len(units.rows) <= LISTED else [],
        "ticks": set(ticks),
        "ticked": ticks and _ticked(units, ticks, limits.each),
        "compared": best and _compared(units, best),
    }


def _range(request: HttpRequest, limits: Limits, found: BudgetRange | None) -> dict[str, Any]:
    """Each budget links to the page for that budget alone."""
    query, points = request.GET.copy(), []
    del query["range"]
    for point in found.points if found else []:
        query[limits.varied.field] = editable(point.budget)
        points.append((point.budget, point.best, query.urlencode()))
    is_drawn = found and any(point.best.efficiency is not None for point in found.points)
    return {
        "points": points,
        "chart": range_chart(found) if found and is_drawn else None,
        "incomparable": INCOMPARABLE,
    }


def combination(request: HttpRequest, key: int) -> HttpResponse:
    """The query holds the limits. A POST holds the ticks, and changes nothing."""
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario), HttpResponse):
        return units
    limits = Limits(request, units)
    panel = Panel.of(scenario.study, limits.question) if limits.question else None
    found, ranging = panel.found if panel else None, bool(panel and limits.is_range)
    context = _range(request, limits, found) if ranging else _single(request, units, limits, found)
    context |= {
        "units": units,
        "limits": limits,
        "panel": panel,
        "ranging": ranging,
        "unrivalled": UNRIVALLED,
    }
    return page(request, scenario, "efficiency/combination.html", "efficiency", **context)
