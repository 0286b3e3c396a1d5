"""What does more money buy, and which limits hold the plan back?"""

from django.http import HttpRequest

from matrixapp.charts.frontier import frontier_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.frontier import Frontier, WhatMoreBuys, curve_of
from matrixapp.questions.loosening import Loosening, WhatHoldsBack
from matrixapp.questions.repair_wording import loosening_offer
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.numbers.exact import plain
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit
from matrixapp.study.wording.limits import amount_of, sentence_of, subject_of
from matrixapp.study.wording.results import worth_words
from matrixapp.views.explore.frame import ROWS, Context, exploring, named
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
    scenario: Scenario, run: Run, unpacked: UnpackedRun, question: WhatMoreBuys, found: Frontier
) -> Chart | None:
    marked: dict[str, Places | PlayedPlan] = {"Today": {}}
    if unpacked.played is not None:
        marked["The plan"] = unpacked.played
    if run.is_of(scenario) and (own := own_places(scenario)):  # it is of the study as it is now
        marked["My plan"] = own
    curve = curve_of(unpacked.compiled, question, found, marked)
    return frontier_chart(curve, worth_words(unpacked.content.kind).noun) if curve else None


@exploring("explore/frontier.html", needs_plan=False)
def frontier(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    limits, limit = _limits(request, unpacked)
    holding = None if unpacked.plan is None else Panel.of(run, WhatHoldsBack())
    binding = holding.found.binding[:ROWS] if holding and holding.found else []
    context = {"holding": holding, "offers": [loosening_offer(unpacked.content, each) for each in binding]}
    if limit is None:
        return context
    question = WhatMoreBuys(limit.name)
    panel = Panel.of(run, question)
    chart = _chart(scenario, run, unpacked, question, panel.found) if panel.found else None
    points = panel.found.points if panel.found else []
    return context | {
        "limits": limits,
        "limit": limit,
        "sentence": sentence_of(unpacked.content, limit),
        "subject": subject_of(unpacked.content, limit),
        "panel": panel,
        "chart": chart,
        "steps": [(point, amount_of(unpacked.content, limit, point.used)) for point in points],
    }


@exploring("explore/step.html", needs_plan=False)
def step(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    """The plan of the frontier's step at the amount `used`."""
    _, limit = _limits(request, unpacked)
    if limit is None:
        return {}
    found = Panel.of(run, WhatMoreBuys(limit.name)).found
    for point in found.points if found else ():
        if plain(point.used) == request.GET.get("used"):
            loosening = Loosening(limit.name, "max", limit.max, point.used, point.plan, exact=True)
            return {
                "offer": loosening_offer(unpacked.content, loosening),
                "amount": amount_of(unpacked.content, limit, point.used),
                "other": other_plan(unpacked, point.plan),
            }
    return {}
