"""Will the plan hold?"""

from django.http import HttpRequest

from matrixapp.charts.risk import caution_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.risk import ASSUMPTION, NOT_A_CHANCE, WhatCautionCosts, WillItHold
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.plan.gauges import gauges
from matrixapp.study.uncertain import caution, confidence_of
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import seed_of

ROWS = 100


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
            context["rows"] = [(listed[each.limit], each.share, each.words) for each in found.chances[:ROWS]]
    return context
