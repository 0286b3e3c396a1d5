"""The story of a plan. To add a chapter, write a function like those in `CHAPTERS`, and give it its place."""

from dataclasses import replace

from matrixapp.reports.content import Report
from matrixapp.reports.story import (
    assumptions,
    decision,
    deeds,
    disputes,
    holding_back,
    more_money,
    plan,
    risks,
    steps,
    today,
)
from matrixapp.reports.story.parts import Cell, Chapter, Story, Table
from matrixapp.reports.story.periods import bonuses, cash_flow, differences, roadmap, yearly
from matrixapp.reports.story.periods import plan as plan_over_time
from matrixapp.reports.story.periods import steps as steps_over_time
from matrixapp.study.wording.results import long_date

CHAPTERS = (
    today.chapter,
    plan.chapter,
    steps.chapter,
    deeds.chapter,
    deeds.bonus_chapter,
    more_money.chapter,
    holding_back.chapter,
    disputes.chapter,
    risks.chapter,
)
"""Those after the decision, in order. Each gives None if the study leaves it nothing to say."""

WITH_PERIODS = (
    differences.chapter,
    today.chapter,
    plan_over_time.chapter,
    roadmap.chapter,
    yearly.chapter,
    cash_flow.chapter,
    steps_over_time.chapter,
    bonuses.chapter,
    more_money.chapter,
    holding_back.chapter,
    disputes.chapter,
    risks.chapter,
)

_TOPIC_OF_COMMENTS = {"object": today.TOPIC, "step": steps.TOPIC}


def _with_comments(report: Report, chapters: list[Chapter]) -> list[Chapter]:
    """A comment goes with the decision, unless its subject has a chapter."""
    said: dict[str | None, list[str]] = {each.topic: [] for each in chapters}
    for comment in report.comments:
        fitting = said.get(_TOPIC_OF_COMMENTS.get(comment.about), said[decision.TOPIC])
        fitting.append(f"{comment.subject} ({comment.who}, {long_date(comment.day)}): {comment.text}")
    return [replace(each, comments=said[each.topic]) for each in chapters]


def _comments(report: Report) -> Table | None:
    rows: list[list[Cell]] = [[c.subject, c.text, c.who, long_date(c.day)] for c in report.comments]
    return Table("Open comments", ["About", "Comment", "By", "On"], rows, "tptt") if rows else None


def tell(report: Report) -> Story:
    """In the number style that is in force."""
    findings = [
        chapter for each in (WITH_PERIODS if report.roadmap else CHAPTERS) if (chapter := each(report))
    ]
    basis = assumptions.chapter(report)
    chapters = _with_comments(report, [decision.chapter(report, findings, basis), *findings])
    byline = [report.subtitle, *filter(None, [decision.acceptance(report)])]
    return Story(report.study.name, byline, chapters, basis, _comments(report))
