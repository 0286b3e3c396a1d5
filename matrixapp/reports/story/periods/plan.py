"""The plan over its periods: where it leaves everything, and by which way."""

from collections import Counter
from functools import partial

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.story.parts import Cell, Chapter, Figure, Table
from matrixapp.reports.story.periods.wording import roadmap_of, year
from matrixapp.reports.story.plan import CROWDED, TOPIC
from matrixapp.reports.story.today import is_or_are, starts_empty
from matrixapp.reports.story.wording import first_that_fits, things
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.numbers.exact import shown
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import place

COLUMNS = 6  # of periods, in a chapter


def areas(report: Report, most: int | None = None) -> Table:
    """How many each area or pot holds at the end of each period. With over `most`, only of the last."""
    study, roadmap = report.study, roadmap_of(report)
    numbers = range(len(roadmap.periods))
    numbers = numbers[-1:] if most and len(numbers) > most else numbers
    counts = [Counter(roadmap.places(t).values()) for t in (-1, *numbers)]
    places: list[str | None] = [area.name for area in best_first(study)]
    places += [None] if any(count[None] for count in counts) else []
    outside = "Not finished, or not chosen" if report.is_list else place(None)
    rows: list[list[Cell]] = [[area or outside, *(count[area] for count in counts)] for area in places]
    where = "pot" if report.is_list else "area"
    header = [capital(where), "Today", *(roadmap.periods[t] for t in numbers)]
    title = f"{capital(study.noun.many)} in each {where}, at the end of each {year(report)}"
    return Table(title, header, rows, "t" + "n" * len(counts), range(1, len(header)))


def _outcome(report: Report, by_then: str) -> str:
    """Of the best area that grows. Drift has a part in that, so the plan is not said to cause it."""
    study, now, then = report.study, Counter(report.options.today.values()), Counter(report.plan.values())
    if starts_empty(report):
        placed = len(report.plan) - then[None]
        state = "finished" if report.is_list else "placed"
        return f"{shown(placed)} of {things(study, len(report.plan))} {is_or_are(placed)} {state} {by_then}"
    for area in best_first(study):
        if (count := then[area.name]) > now[area.name]:
            there = f"{things(study, count)} {is_or_are(count)} in {isolated(area.name)}"
            return f"{there} {by_then}, against {shown(now[area.name]) if now[area.name] else 'none'} today"
    return ""


def _title(report: Report) -> str:
    study, moved = report.study, report.moved
    plan = "With the plan" if report.is_proven else "With the plan, which is not proven best"
    by_then = f"by the end of {isolated(study.periods[-1].name)}"
    shifted = f"{things(study, moved)} {is_or_are(moved)} elsewhere than today"
    plain = shifted if moved else f"every {study.noun.one} is where it is today"
    outcome = _outcome(report, by_then)
    return first_that_fits(
        outcome and f"{plan}, {outcome}", f"{plan}, {plain} {by_then}", f"In the end, {plain}"
    )


def chapter(report: Report) -> Chapter | None:
    if not report.moved and not report.played.steps:
        return None
    figure = Figure(
        partial(portfolio_scene, report), height_on_paper=720 if len(report.plan) in CROWDED else 500
    )
    has_places = len(report.study.areas) > 1 or not starts_empty(report)
    return Chapter(
        TOPIC, _title(report), figure=figure, tables=[areas(report, COLUMNS)] if has_places else []
    )
