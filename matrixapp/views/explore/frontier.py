"""What does more money buy, and which limits hold the plan back?"""

from dataclasses import replace

from django.http import HttpRequest
from msgspec import UNSET

from matrixapp.charts.frontier import frontier_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.frontier import Frontier, Point, WhatMoreBuys, curve_of, varied_name, varied_when
from matrixapp.questions.loosening import Loosening, WhatHoldsBack
from matrixapp.questions.repair_wording import Offer, change_text, loosening_offer, said_once
from matrixapp.services.runs.own_plans import own_places
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.numbers.exact import plain
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Limit, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of, sentence_of, subject_of
from matrixapp.study.wording.results import worth_words
from matrixapp.study.wording.timing import period_word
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


def _periods(study: Study, limit: Limit) -> list[str]:
    """Those whose max can be varied alone."""
    given = limit.max if isinstance(limit.max, dict) and len(limit.max) > 1 else {}
    return [name for name in study.period_names() if name in given]


def _question(request: HttpRequest, study: Study, limit: Limit) -> WhatMoreBuys:
    periods = _periods(study, limit)
    period = named(request.GET.get("period", ""), periods)
    return WhatMoreBuys(limit.name, period=period if period in periods else UNSET)


def _meaning(study: Study, limit: Limit, period: str | None) -> str:
    """What an amount stands for, where the limit has one for each period."""
    word = period_word(study.period_names())
    carried = f" What a {word} leaves is carried over." if limit.carry_over else ""
    if period is None:
        return f"Each {word} gets the same amount.{carried}"
    return f"Only the amount for {isolated(period)} changes.{carried}"


@exploring("explore/frontier.html", needs_plan=False)
def frontier(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    study, (limits, limit) = unpacked.content, _limits(request, unpacked)
    holding = None if unpacked.plan is None else Panel.of(run, WhatHoldsBack())
    binding = holding.found.binding[:ROWS] if holding and holding.found else []
    context = {"holding": holding, "offers": said_once([loosening_offer(study, each) for each in binding])}
    if limit is None:
        return context
    question = _question(request, study, limit)
    panel, periods, period = Panel.of(run, question), _periods(study, limit), question.period or None
    chart = _chart(scenario, run, unpacked, question, panel.found) if panel.found else None
    points = panel.found.points if panel.found else []
    return context | {
        "limits": limits,
        "limit": limit,
        "periods": periods,
        "period": period,
        "varied": varied_name(limit, period),
        "meaning": _meaning(study, limit, period) if periods else "",
        "sentence": sentence_of(study, limit),
        "subject": subject_of(study, limit),
        "panel": panel,
        "chart": chart,
        "steps": [(point, amount_of(study, limit, point.used)) for point in points],
    }


def _offer(study: Study, limit: Limit, period: str | None, point: Point) -> Offer:
    """To make the step's amount the limit."""
    old = bound_in(limit, "max", period) or 0
    offer = loosening_offer(
        study, Loosening(limit.name, "max", old, point.used, point.plan, True, period=period)
    )
    if period is not None or not isinstance(limit.max, dict):
        return offer
    change = change_text(limit.name, "max", dict.fromkeys(limit.max, point.used))
    return replace(offer, name=varied_name(limit, None), change=change)


@exploring("explore/step.html", needs_plan=False)
def step(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    """The plan of the frontier's step at the amount `used`."""
    study, (_, limit) = unpacked.content, _limits(request, unpacked)
    if limit is None:
        return {}
    question = _question(request, study, limit)
    found, period = Panel.of(run, question).found, question.period or None
    for point in found.points if found else ():
        if plain(point.used) == request.GET.get("used"):
            return {
                "offer": _offer(study, limit, period, point),
                "amount": amount_of(study, limit, point.used) + varied_when(limit, period),
                "other": other_plan(unpacked, point.plan),
            }
    return {}
