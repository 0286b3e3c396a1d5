"""Will the plan hold?"""

from dataclasses import dataclass

from django.http import HttpRequest

from matrixapp.charts.risk import caution_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.risk import ASSUMPTION, NOT_A_CHANCE, Chance, WhatCautionCosts, WillItHold
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.uncertain import confidence_of
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import seed_of

ROWS = 100


@dataclass(frozen=True)
class Chances:
    """How likely the run's plan is to break each limit."""

    panel: Panel
    seed: int
    rows: list[tuple[Gauge, Chance]]
    assumption: str = ASSUMPTION


@dataclass(frozen=True)
class Levels:
    """The best score at each confidence."""

    panel: Panel
    now: Number
    chart: Chart | None
    meaning: str = NOT_A_CHANCE


def _chances(run: Run, unpacked: UnpackedRun, seed: int) -> Chances | None:
    if unpacked.plan is None or unpacked.result is None:
        return None
    panel = Panel.of(run, WillItHold(seed))
    if not panel.found:
        return Chances(panel, seed, [])
    by_limit = {gauge.limit.name: gauge for gauge in gauges(unpacked.content, unpacked.result.limits)}
    return Chances(panel, seed, [(by_limit[chance.limit], chance) for chance in panel.found.chances[:ROWS]])


def _levels(run: Run, now: Number) -> Levels:
    panel = Panel.of(run, WhatCautionCosts())
    return Levels(panel, now, caution_chart(panel.found.levels, now) if panel.found else None)


@exploring("explore/risk.html", needs_plan=False)
def risk(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    if not unpacked.uncertain:
        return {}
    return {
        "chances": _chances(run, unpacked, seed_of(request)),
        "levels": _levels(run, confidence_of(unpacked.content)),
    }
