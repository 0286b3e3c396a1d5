"""What a plan over several periods rests on."""

from collections.abc import Iterator

from matrixapp.reports.content import Report
from matrixapp.reports.story.periods.wording import duration, is_weighted, roadmap_of, year
from matrixapp.reports.story.wording import score_word, things
from matrixapp.study.numbers.exact import few_digits
from matrixapp.study.review.differences import REVIEW_OF
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital, listing
from matrixapp.study.wording.schedule import stretches

WEIGHTS = 10  # that are spelt out


def _periods(report: Report) -> str:
    study, word = report.study, score_word(report)
    covered = stretches(study.period_names(), range(len(study.periods)))
    words = f"The plan covers {covered}. Its {word} is the sum of those at the end of each {year(report)}"
    if not is_weighted(report):
        return f"{words}."
    weights = listing([few_digits(each.weight, 3) for each in study.periods], "and", WEIGHTS)
    return f"{words}, weighted by {weights}. Costs are not weighted."


def _timing(report: Report) -> str:
    one, period = report.study.noun.one, year(report)
    if report.is_list:
        return f"Each {one} adds its value in every {period} from the one in which it is finished."
    if not (report.study.moves or report.study.default_costs or report.study.withdrawal):
        return f"An action counts from the {period} in which it is taken."
    words = f"Each {one} makes at most one move in {duration(report)}, and keeps its area until that ends."
    return f"{words} It takes no action once it has set out." if report.study.actions else words


def about_periods(report: Report) -> Iterator[tuple[str, str]]:
    study, period = report.study, year(report)
    yield f"{capital(period)}s", _periods(report)
    if reviews := [each.source for each in study.account if each.source.startswith(REVIEW_OF)]:
        ended = isolated(reviews[-1].removeprefix(REVIEW_OF))
        yield "Review", f"Today is the end of {ended}, as reviewed. The plan's totals begin there."
    yield "Timing", _timing(report)
    if drifting := sum(item.drift is not None for item in study.objects):
        yield "Drift", f"For {things(study, drifting)}, the position shifts by a set amount each {period}."
    if any(each.running or each.income for each in roadmap_of(report).cash) and not report.is_list:
        yield (
            "Staying",
            f"A cost or an income of staying counts in every {period} but that in which a move starts.",
        )
