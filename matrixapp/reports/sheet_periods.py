"""The spreadsheet's tables for a study with periods."""

from collections.abc import Iterator
from dataclasses import replace

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Table
from matrixapp.reports.story.periods import bonuses, cash_flow, differences, plan, steps
from matrixapp.reports.story.periods.wording import (
    cost_word,
    duration,
    is_weighted,
    roadmap_of,
    sum_label,
    year,
)
from matrixapp.reports.story.wording import cost_header, less, score_word
from matrixapp.study.answer import LimitUse
from matrixapp.study.matrix.criteria import times
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import Span
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import place
from matrixapp.study.wording.schedule import by_object, spans_of_uses


def figures(report: Report) -> list[tuple[str, Number | None]]:
    """For the summary. Sums over the periods come first, and then what is one period's."""
    result, roadmap, word = report.result, roadmap_of(report), score_word(report)
    whole, last = sum_label(report), isolated(roadmap.periods[-1])
    return [
        (f"{whole}, with the plan", report.value),
        (f"{whole}, doing nothing", roadmap.do_nothing_value),
        ("No plan is worth over" if report.is_list else "No plan scores over", result.bound),
        (cost_header(report, cost_word(report)), report.cost),
        ("Steps", len(roadmap.tasks)),
        (f"{capital(word)} today", result.current_value),
        (f"{capital(word)} in {last}, with the plan", roadmap.values[-1]),
        (f"Ideal {word} of one {year(report)}", result.ideal_value),
    ]


def _own_rows(report: Report) -> Iterator[list[Cell]]:
    study, roadmap = report.study, roadmap_of(report)
    tasks, places = by_object(roadmap.tasks), [roadmap.places(t) for t in range(-1, len(roadmap.periods))]
    for item in study.objects:
        areas = [place(each[item.name], study.kind) for each in places]
        if report.is_list:  # a project that is in no pot yet may still be chosen
            for task in tasks.get(item.name, ()):
                waiting = ["Not started"] * (task.start + 1) + ["Under way"] * (task.end - task.start)
                areas[: task.end + 1] = areas[: task.end + 1] if task.origin else waiting
        value, idle, cost = roadmap.totals[item.name]
        yield [item.name, item.group or "", *areas, idle, value, cost]


def _of_no_object(report: Report) -> Iterator[list[Cell]]:
    """The shared actions and the bonuses, so that the totals are true."""
    roadmap = roadmap_of(report)
    blanks, numbers = [""] * (len(roadmap.periods) + 2), range(len(roadmap.periods))
    for each in report.played.shared:
        yield [f"Shared: {isolated(each.action.name)}", *blanks, "", "", each.cost]
    costs = {each.bonus.name: each.cost for each in report.played.bonuses}
    for bonus in report.study.bonuses:
        idle, planned = roadmap.idle_bonus_periods[bonus.name], roadmap.bonus_periods[bonus.name]
        if idle or planned:
            values = (
                roadmap.weighted([bonus.value if t in held else 0 for t in numbers])
                for held in (idle, planned)
            )
            states = ("Holds" if t in planned else "" for t in numbers)
            yield [f"Bonus: {isolated(bonus.name)}", "", "", *states, *values, costs.get(bonus.name, 0)]


def _everyone(report: Report) -> Table:
    study, word = report.study, capital(score_word(report))
    places = [capital(study.noun.one), "Group", "Today", *study.period_names()]
    header = [
        *places,
        f"{word} doing nothing",
        f"{word} with the plan",
        cost_header(report, cost_word(report)),
    ]
    title = f"Where each stands at the end of each {year(report)}, and its sums over {duration(report)}"
    title += f". The {score_word(report)} is weighted, and the cost is not" if is_weighted(report) else ""
    rows = [*_own_rows(report), *_of_no_object(report)]
    return Table(title, header, rows, "t" * len(places) + "nnn", range(len(places), len(header)))


def _scores(report: Report) -> Table:
    rows: list[list[Cell]] = []
    for period, each in zip(report.study.periods, report.years, strict=True):
        weighted = [times(period.weight, value) for value in (each.idle_value, each.value)]
        rows.append(
            [period.name, each.idle_value, each.value, period.weight, *weighted, less(*weighted[::-1])]
        )
    header = [capital(year(report)), "Doing nothing", "With the plan", "Weight"]
    header += ["Weighted, doing nothing", "Weighted, with the plan", "Weighted gain"]
    title = f"The {score_word(report)} at the end of each {year(report)}"
    return Table(title, header, rows, "tnnnnnn", (4, 5, 6))


def tables(report: Report) -> dict[str, Table]:
    """By the names of their sheets."""
    hint = f"What each {year(report)} has, spends and leaves."
    flow = replace(cash_flow.table(report), title=" ".join([hint, *cash_flow.notes(report)]))
    always = {"Plan": _everyone(report), "Steps": steps.by_period(report), cash_flow.TOPIC: flow}
    always[f"{capital(score_word(report))} by {year(report)}"] = _scores(report)
    always |= {} if report.is_list else {"Areas": plan.areas(report)}
    others = {"Bonuses": bonuses.table(report), "Differences": differences.table(report)}
    return always | {name: table for name, table in others.items() if table.rows}


def _extent(report: Report, span: Span) -> str:
    if span.period is None:
        return "The whole plan"
    return "Running total" if len(span.periods or ()) > 1 else f"That {year(report)}"


def limits(report: Report, title: str, uses: list[LimitUse]) -> Table:
    rows: list[list[Cell]] = [
        [
            use.name,
            span.period or "",
            _extent(report, span),
            *("" if each is None else each for each in (use.for_, use.used, use.min, use.max)),
        ]
        for use, span in zip(uses, spans_of_uses(report.study, uses), strict=True)
    ]
    header = ["Limit", capital(year(report)), "Sum of", "For", "Used", "At least", "At most"]
    return Table(title, header, rows, "ttttnnn")
