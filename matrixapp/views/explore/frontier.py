"""What does more money buy, and which limits hold the plan back?"""

from django.http import HttpRequest

from matrixapp.charts.frontier import frontier_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.frontier import Frontier, WhatMoreBuys, curve_of
from matrixapp.questions.loosening import Loosening, WhatHoldsBack
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import UnpackedRun, read_scenario
from matrixapp.study.numbers.exact import plain
from matrixapp.study.plan.moves import Places
from matrixapp.study.schema import Limit
from matrixapp.views.explore.frame import Context, exploring, named
from matrixapp.views.explore.other_plan import other_plan
from matrixapp.views.inquiries import Panel

OFFERED = 200


def _limits(request: HttpRequest, unpacked: UnpackedRun) -> tuple[list[Limit], Limit | None]:
    """The limits that can be raised, and the one asked for, or else the first budget."""
    limits = {each.name: each for each in unpacked.content.limits if each.enabled and each.max is not None}
    budgets = [each for each in limits.values() if each.measure == "cost"]
    usual = next(iter(budgets or limits.values()), None)
    asked = named(request.GET.get("limit", ""), limits)
    return list(limits.values())[:OFFERED], limits.get(asked, usual)


def _chart(
    scenario: Scenario, unpacked: UnpackedRun, question: WhatMoreBuys, found: Frontier
) -> Chart | None:
    marked: dict[str, Places] = {"Today": {}}
    if unpacked.plan is not None:
        marked["The plan"] = unpacked.plan
    if own := own_places(scenario):
        marked["My plan"] = own
    curve = curve_of(read_scenario(scenario), question, found, marked)
    return frontier_chart(curve) if curve else None


@exploring("explore/frontier.html", needs_plan=False)
def frontier(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    limits, limit = _limits(request, unpacked)
    holding = None if unpacked.plan is None else Panel.of(run, WhatHoldsBack())
    if limit is None:
        return {"holding": holding}
    question = WhatMoreBuys(limit.name)
    panel = Panel.of(run, question)
    chart = _chart(scenario, unpacked, question, panel.found) if panel.found else None
    return {"limits": limits, "limit": limit, "panel": panel, "chart": chart, "holding": holding}


@exploring("explore/step.html", needs_plan=False)
def step(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    """The plan of the frontier's step at the amount `used`."""
    _, limit = _limits(request, unpacked)
    if limit is None:
        return {}
    found = Panel.of(run, WhatMoreBuys(limit.name)).found
    for point in found.points if found else ():
        if plain(point.used) == request.GET.get("used"):
            loosening = Loosening(limit.name, "max", limit.max, point.used, point.plan)
            return {"loosening": loosening, "other": other_plan(unpacked, point.plan)}
    return {}
