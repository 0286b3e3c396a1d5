"""Will the plan hold?"""

import math
from dataclasses import dataclass
from fractions import Fraction

from django.http import HttpRequest

from matrixapp.charts.risk import caution_chart
from matrixapp.charts.style import Chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.risk import ASSUMPTION, NOT_A_CHANCE, WhatCautionCosts, WillItHold
from matrixapp.questions.risk_margins import Exposure
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import Span
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.schema import Study
from matrixapp.study.uncertain import confidence_of
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import worth_words
from matrixapp.views.explore.frame import Context, exploring
from matrixapp.views.inquiries import Panel
from matrixapp.views.workspace import seed_of

ROWS = 100


@dataclass(frozen=True)
class Chances:
    """How likely the run's plan is to break each limit."""

    panel: Panel
    seed: int
    rows: list[tuple[Gauge, str]]
    overall: str = ""  # unless it would mislead
    assumption: str = ASSUMPTION


@dataclass(frozen=True)
class Room:
    """How far the plan's amounts could overrun."""

    percent: str
    sentences: list[str]
    why_no_chance: str  # if no limit counts a range of the plan


@dataclass(frozen=True)
class Levels:
    """The best score at each confidence."""

    panel: Panel
    now: Number
    chart: Chart | None
    meaning: str = NOT_A_CHANCE


def _name(span: Span) -> str:
    return " ".join(filter(None, [isolated(f"“{span.name}”"), span.when]))


def _leeway(gauge: Gauge) -> Fraction | float:
    """How far its worst case is from its bounds."""
    low, *_, high = map(Fraction, gauge.span or [gauge.used or 0] * 2)
    least, most = gauge.limit.min, gauge.limit.max
    return min(
        math.inf if most is None else Fraction(most) - high,
        math.inf if least is None else low - Fraction(least),
    )


def _room(exposure: Exposure) -> Room:
    tightest, reliant, sentences = exposure.tightest, exposure.reliant, []
    if tightest:
        sentences.append(exposure.spare_words(tightest, _name(tightest.limit)))
    if reliant:
        sentences.append(exposure.income_words(reliant, _name(reliant.limit)))
    return Room(
        tightest.percent if tightest else "", sentences, "" if exposure.ranged else exposure.why_no_chance
    )


def _chances(run: Run, by_limit: dict[str, Gauge], exposure: Exposure, seed: int) -> Chances:
    panel = Panel.of(run, WillItHold(seed))
    if not (found := panel.found):
        return Chances(panel, seed, [])
    rows = [(by_limit[chance.limit], exposure.chance_words(chance)) for chance in found.chances[:ROWS]]
    return Chances(panel, seed, rows, found.overall.words if exposure.is_told_by(found.overall) else "")


def _of_the_plan(run: Run, unpacked: UnpackedRun, seed: int) -> Context:
    if unpacked.played is None or unpacked.result is None:
        return {}
    exposure = Exposure(unpacked.played)
    nearest_last = sorted(gauges(unpacked.content, unpacked.result.limits), key=_leeway, reverse=True)
    by_limit = {gauge.limit.name: gauge for gauge in nearest_last}
    chances = _chances(run, by_limit, exposure, seed) if exposure.ranged else None
    return {"room": _room(exposure), "chances": chances}


def _levels(run: Run, content: Study) -> Levels:
    panel, now = Panel.of(run, WhatCautionCosts()), confidence_of(content)
    worth = worth_words(content.kind).noun
    return Levels(panel, now, caution_chart(panel.found.levels, now, worth) if panel.found else None)


@exploring("explore/risk.html", needs_plan=False)
def risk(request: HttpRequest, scenario: Scenario, run: Run, unpacked: UnpackedRun) -> Context:
    if not unpacked.uncertain:
        return {}
    return {
        **_of_the_plan(run, unpacked, seed_of(request)),
        "levels": _levels(run, unpacked.content),
    }
