"""Year by year: spending against the budget, and the score against doing nothing."""

from fractions import Fraction
from functools import partial

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.yearly import Yearly, has_idle_score, yearly_scene
from matrixapp.reports.story.parts import Chapter, Figure
from matrixapp.reports.story.periods.wording import has_income, is_weighted, year
from matrixapp.reports.story.wording import (
    cash,
    cost_header,
    first_that_fits,
    score_word,
    told_apart,
)
from matrixapp.study.numbers.money import short
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital

PEAK = Fraction(21, 20)  # a period is called the peak if it spends over this multiple of any other
MUST_ACT = "Some steps cannot be avoided, so doing nothing is drawn only for comparison."


def _spending_word(report: Report) -> str:
    return "Net spending" if has_income(report) else "Spending"


def _spending(report: Report) -> str:
    dearest, *others = sorted(report.years, key=lambda each: -each.spent)
    word, most, least = _spending_word(report), cash(report, dearest.spent), cash(report, others[-1].spent)
    if dearest.spent <= 0:
        return ""
    if Fraction(dearest.spent) > PEAK * Fraction(others[0].spent):
        return f"{word} peaks in {isolated(dearest.period)} at {most}"
    return f"{word} is {most if least == most else f'{least} to {most}'} a {year(report)}"


def _score(report: Report) -> str:
    first, last = report.years[0], report.years[-1]
    if not last.idle_value and last.value > first.value:
        low, high = told_apart(first.value, last.value)
        growth = f"from {low} in {isolated(first.period)} to {high} in {isolated(last.period)}"
        return f"the {score_word(report)} grows {growth}"
    planned, idle = told_apart(last.value, last.idle_value)
    reached = f"in {isolated(last.period)} the {score_word(report)} is {planned}"
    if last.value == last.idle_value:
        return f"{reached}, as it would be by doing nothing"
    return f"{reached}, against {idle} doing nothing" if last.idle_value else reached


def figure(report: Report) -> Figure | None:
    if len(report.years) < 2 or not any(each.spent or each.value or each.idle_value for each in report.years):
        return None
    score = f"{capital(score_word(report))} in each {year(report)}"
    chart = Yearly(
        report.years, cost_header(report, _spending_word(report)), score, is_net=has_income(report)
    )
    return Figure(partial(yearly_scene, chart), height_on_paper=300)


def chapter(report: Report) -> Chapter | None:
    if (charts := figure(report)) is None:
        return None
    word, spending, score = score_word(report), _spending(report), _score(report)
    title = first_that_fits(
        spending and f"{spending}; {score}",
        capital(score),
        f"The {word} ends at {short(report.years[-1].value)}",
    )
    notes = [f"Each {year(report)}'s {word} is shown before its weight."] if is_weighted(report) else []
    notes += [MUST_ACT] if report.result.do_nothing_value is None and has_idle_score(report.years) else []
    return Chapter(f"{capital(year(report))} by {year(report)}", title, figure=charts, notes=notes)
