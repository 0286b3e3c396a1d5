"""Will the plan hold, and which of its moves are safe bets?"""

from django.http import HttpRequest

from matrixapp.charts.risk import caution_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.bets import HowFarRanksHold, SafeBets
from matrixapp.questions.risk import ASSUMPTION, NOT_A_CHANCE, WhatCautionCosts, WillItHold
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.plan.gauges import gauges
from matrixapp.study.uncertain import caution, confidence_of
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import paged, seed_of

PERCENTS = (0, 10, 20, 50)
ROWS = 25


@exploring("explore/risk.html", needs_plan=False)
def risk(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    if not unpacked.uncertain:
        return {}
    content, seed = unpacked.content, seed_of(request)
    levels, now = Panel.of(run, WhatCautionCosts()), confidence_of(content)
    context: Context = {
        "levels": levels,
        "confidence": now,
        "caution": caution(now),
        "not_a_chance": NOT_A_CHANCE,
    }
    context["chart"] = levels.found and caution_chart(levels.found.levels, now)
    if unpacked.plan is not None and unpacked.result:
        context |= {
            "chances": (panel := Panel.of(run, WillItHold(seed))),
            "seed": seed,
            "assumption": ASSUMPTION,
        }
        if found := panel.found:
            listed = {gauge.limit.name: gauge for gauge in gauges(content, unpacked.result.limits)}
            context["rows"] = [
                (listed[each.limit], each.share, each.words) for each in found.chances[: ROWS * 4]
            ]
    return context


@exploring("explore/bets.html")
def bets(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    percent = next((each for each in PERCENTS if str(each) == request.GET.get("percent")), 20)
    panel, today = Panel.of(run, SafeBets(percent, seed_of(request))), unpacked.options.today
    context: Context = {
        "panel": panel,
        "percent": percent,
        "percents": PERCENTS,
        "uncertain": unpacked.uncertain,
    }
    context["ranges"] = any(area.value for area in unpacked.content.areas) and Panel.of(
        run, HowFarRanksHold()
    )
    if panel.found and (planned := panel.found.planned):
        for name, wanted in (("own", True), ("rivals", False)):
            rows = [
                (bet, today[bet.object], 100 * bet.times // planned)
                for bet in panel.found.bets
                if bet.planned == wanted
            ]
            context[name] = paged(request, rows, ROWS if wanted else 10, name)
    return context
