"""The questions that a report puts for itself, so that it is whole before anyone has explored the plan."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction

from matrixapp.questions.base import Finding, Question
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.frontier import FAR, Curve, Frontier, WhatMoreBuys, curve_of, max_now
from matrixapp.questions.loosening import Bottlenecks, WhatHoldsBack
from matrixapp.reports.content import Report
from matrixapp.reports.story.wording import main_budget
from matrixapp.study.errors import StudyError
from matrixapp.study.model.compile import Compiled
from matrixapp.study.periods.spans import Span
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan

SECONDS = 4  # for each question
POINTS = 60  # of the frontier: as many as a slide can show
FEW_STEPS = 4  # a sample with fewer may have nothing between its two ends
MOST_OPTIONS = 500_000  # of a larger study, so few seconds would find nothing

Ask = Callable[[list[Question]], list[Finding | None]]
"""Gives what it could find within a few seconds, for as many of the questions as it got to."""


def add_curve(report: Report, question: WhatMoreBuys, found: Frontier, own: Places | None = None) -> None:
    """`own` is the user's own plan, to be marked too."""
    plans: dict[str, Places | PlayedPlan] = {"Today": {}, "The plan": report.played}
    plans |= {"My plan": own} if own else {}
    report.curve = curve_of(Compiled(report.study, report.options), question, found, plans)


def _what_more_buys(report: Report, budget: Span) -> WhatMoreBuys:
    """In every period alike. But where their amounts differ, in the one that is fullest."""
    limit = next(each for each in report.study.limits if each.name == budget.name)
    if budget.period and max_now(limit, None) is None:
        return WhatMoreBuys(budget.name, POINTS, budget.period)
    return WhatMoreBuys(budget.name, POINTS)


def _open_questions(report: Report) -> list[Question]:
    wanted: list[Question] = []
    if (report.curve is None or report.curve.most is None) and (budget := main_budget(report)):
        wanted.append(_what_more_buys(report, budget.limit))
    if report.bottlenecks is None and (report.gauges or any(rule.enabled for rule in report.study.rules)):
        wanted.append(WhatHoldsBack())
    if report.disputes is None and report.study.panel and not report.is_panel_secret:
        wanted.append(DoesItMatter())
    questions = []
    for question in wanted:
        with suppress(StudyError):  # the study is too large for it, or its panel has judged nothing
            question.check(report.options)
            questions.append(question)
    return questions


def _misses_the_budget(curve: Curve) -> bool:
    """Whether a sample was cut short before it came near the amount that the plan has.

    Its next step would then pass for the least that buys anything.
    """
    if curve.frontier.exact or curve.most is None:
        return False
    amounts, most = [Fraction(point.used) for point in curve.frontier.points], Fraction(curve.most)
    above = [amount for amount in amounts if amount > most]
    if len(above) == len(amounts):
        return True
    return len(amounts) < FEW_STEPS and bool(above) and above[0] > FAR * most


def complete(report: Report, ask: Ask) -> None:
    """Add what it lacks of these: what more money buys, what holds the plan back, what a panel disputes."""
    if report.options.likely_count > MOST_OPTIONS or not (questions := _open_questions(report)):
        return
    for question, found in zip(questions, ask(questions), strict=False):
        if isinstance(question, WhatMoreBuys) and isinstance(found, Frontier):
            explored = report.curve
            add_curve(report, question, found)
            if report.roadmap and report.curve and _misses_the_budget(report.curve):
                report.curve = explored
        elif isinstance(found, Bottlenecks):
            report.bottlenecks = found
        elif isinstance(found, Disputes):
            report.disputes = found
