"""What does more money buy, and which limits hold the plan back?"""

from django.http import HttpRequest

from matrixapp.charts.frontier import frontier_chart
from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.frontier import WhatMoreBuys, curve_of
from matrixapp.questions.loosening import Loosening, WhatHoldsBack
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import UnpackedRun, read_scenario
from matrixapp.study.numbers.exact import plain
from matrixapp.study.schema import Limit
from matrixapp.views.explore.frame import Context, compared, exploring, named
from matrixapp.views.inquiries import Panel

OFFERED = 200


def _limits(request: HttpRequest, unpacked: UnpackedRun) -> tuple[list[Limit], Limit | None]:
    """The limits that can be raised, and the one asked for, or else the first budget."""
    limits = {each.name: each for each in unpacked.content.limits if each.enabled and each.max is not None}
    first = next(
        (each for each in limits.values() if each.measure == "cost"), next(iter(limits.values()), None)
    )
    return list(limits.values())[:OFFERED], limits.get(named(request.GET.get("limit", ""), limits), first)


@exploring("explore/frontier.html", needs_plan=False)
def frontier(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    limits, limit = _limits(request, unpacked)
    context: Context = {
        "limits": limits,
        "limit": limit,
        "holding": unpacked.plan is not None and Panel.of(run, WhatHoldsBack()),
    }
    if limit is None:
        return context
    question = WhatMoreBuys(limit.name)
    context["panel"] = panel = Panel.of(run, question)
    if panel.found:
        plans = {"Today": {}, "The plan": unpacked.plan, "My plan": own_places(scenario) or None}
        curve = curve_of(
            read_scenario(scenario), question, panel.found, {k: v for k, v in plans.items() if v is not None}
        )
        context["chart"] = curve and frontier_chart(curve)
    return context


@exploring("explore/step.html", needs_plan=False)
def step(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    """The plan of the frontier's step at the amount `used`."""
    _, limit = _limits(request, unpacked)
    found = limit and Panel.of(run, WhatMoreBuys(limit.name)).found
    point = next(
        (p for p in (found.points if found else ()) if plain(p.used) == request.GET.get("used")), None
    )
    if point is None or limit is None:
        return {}
    plan = point.plan.named(unpacked.options)
    loosening = Loosening(limit.name, "max", limit.max, point.used, point.plan)
    return {
        "loosening": loosening,
        "chart": portfolio_chart(unpacked.options, plan),
        **compared(unpacked, plan),
    }
