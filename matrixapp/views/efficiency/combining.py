"""The most efficient combination, and the efficiency of any that the user ticks."""

from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse

from matrixapp.questions.efficiency import UNRIVALLED, BestCombination, ratio
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import Number
from matrixapp.study.numerals import typed
from matrixapp.views.efficiency.scores import with_units
from matrixapp.views.explore.frame import named
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import open_scenario, page, seed_of

LISTED = 1000


def _budgets(
    request: HttpRequest, units: Units
) -> tuple[dict[str, Number], list[tuple[str, str, str, Number]]]:
    """The limits given, and each input's box as (name, text, fault, the sum over all objects)."""
    budgets, boxes = dict[str, Number](), []
    for k, (name, whole) in enumerate(zip(units.inputs, units.totals(units.names), strict=False)):
        text, fault = request.GET.get(f"most-{k}", "").strip(), ""
        try:
            budgets |= {name: typed(text)} if text else {}
        except StudyError as error:
            fault = str(error)
        boxes.append((name, text, fault, whole))
    return {} if any(box[2] for box in boxes) else budgets, boxes


def _ticked(units: Units, names: list[str], budgets: dict[str, Number]) -> dict[str, Any]:
    members, contest = units.members(set(names)), units.contest(budgets)
    return {
        "count": len(names),
        "efficiency": ratio(contest.efficiency(members)),
        "totals": list(zip(units.columns, units.totals(names), strict=True)),
        "over": [name for name, left in zip(budgets, contest.left(members), strict=True) if left < 0],
        "room": bool(budgets) and contest.fitting(members).any(),
    }


def combination(request: HttpRequest, key: int) -> HttpResponse:
    """The query holds the limits. A POST holds the ticks, and changes nothing."""
    scenario = open_scenario(request, key)
    if isinstance(units := with_units(request, scenario), HttpResponse):
        return units
    budgets, boxes = _budgets(request, units)
    question = BestCombination(
        tuple((name, Decimal(most)) for name, most in budgets.items()),
        seed_of(request),
        search=request.GET.get("method") == "search",
    )
    panel = Panel.of(scenario.study, question) if budgets else None
    best = panel.found.selected if panel and panel.found else []
    ticks = list(
        {named(name, units.rows): 0 for name in request.POST.getlist("tick")}.keys() & units.rows.keys()
    )
    ticks = best if "best" in request.POST else ticks
    return page(
        request,
        scenario,
        "efficiency/combination.html",
        "efficiency",
        units=units,
        boxes=boxes,
        question=question,
        unlimited="seed" in request.GET and not any(box[1] for box in boxes),
        panel=panel,
        totals=list(zip(units.columns, units.totals(best), strict=True)),
        rows=list(units.rows.items()) if len(units.rows) <= LISTED else [],
        ticks=set(ticks),
        ticked=ticks and _ticked(units, ticks, budgets),
        unrivalled=UNRIVALLED,
    )
