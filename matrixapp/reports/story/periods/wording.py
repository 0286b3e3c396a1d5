"""Words and figures that the chapters on periods share."""

from matrixapp.reports.content import Report
from matrixapp.reports.story.wording import score_word
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import counted
from matrixapp.study.wording.timing import period_word


def roadmap_of(report: Report) -> Roadmap:
    assert report.roadmap is not None
    return report.roadmap


def year(report: Report) -> str:
    """Or "period", if that is what they are."""
    return period_word(report.study.period_names())


def duration(report: Report) -> str:
    """Such as "5 years"."""
    return counted(len(report.study.periods), year(report))


def has_income(report: Report) -> bool:
    return report.roadmap is not None and any(each.income for each in report.roadmap.cash)


def is_weighted(report: Report) -> bool:
    return any(period.weight != 1 for period in report.study.periods)


def cost_word(report: Report) -> str:
    return "Net cost" if has_income(report) else "Cost"


def sum_label(report: Report) -> str:
    """Such as "Weighted score over 5 years"."""
    return capital(
        f"{'weighted ' if is_weighted(report) else ''}{score_word(report)} over {duration(report)}"
    )


def steps_counted(report: Report, count: int) -> str:
    """A list's steps are its projects, unless some are dropped or change pot."""
    tasks, noun = roadmap_of(report).tasks, report.study.noun
    if report.is_list and all(task.origin is None and task.action is None for task in tasks):
        return counted(count, noun.one, noun.many)
    return counted(count, "step")
