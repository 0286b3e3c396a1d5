"""A plan with periods, as the rows of the tables that `output.py` prints."""

from collections.abc import Iterator
from typing import NamedTuple

from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.plan.yearly import years_of
from matrixapp.study.review.differences import differences
from matrixapp.study.review.naming import EVERYONE
from matrixapp.study.schema import Study
from matrixapp.study.wording.conditions import facts
from matrixapp.study.wording.results import move_text, worth_words
from matrixapp.study.wording.schedule import is_only_choosing, stretches, task_words, timings
from matrixapp.study.wording.timing import period_word


class Listing(NamedTuple):
    """The arguments of `print_table`."""

    header: list[str]
    rows: list[list[str]]
    right: list[int]
    total: int = 0  # of rows, where they are cut short


def _period(study: Study) -> str:
    return period_word(study.period_names()).capitalize()


def _years(plan: PlayedPlan) -> Listing:
    years = years_of(plan)
    columns: dict[str, list[Number | None]] = {
        "Budget": [each.budget for each in years],
        "Carried in": [each.carried_in for each in years],
        "Net cost": [each.spent for each in years],
        "Left": [each.left for each in years],
        worth_words(plan.study.kind).noun.capitalize(): [each.value for each in years],
        "Doing nothing": [each.idle_value for each in years],
    }
    columns = {name: amounts for name, amounts in columns.items() if set(amounts) != {None}}
    rows = [
        [each.period, *("" if amount is None else shown(amount) for amount in amounts)]
        for each, *amounts in zip(years, *columns.values(), strict=True)
    ]
    return Listing([_period(plan.study), *columns], rows, list(range(1, len(columns) + 1)))


def _steps(study: Study, roadmap: Roadmap, most: int) -> Listing:
    lines = [["When", study.noun.one.capitalize(), "What to do", "Cost"]]
    tasks = roadmap.tasks[:most]
    lines += [
        [time, task.object or EVERYONE, task_words(study, task), shown(task.cost)]
        for task, time in zip(tasks, timings(study, tasks), strict=True)
    ]
    if is_only_choosing(study, roadmap.tasks):
        lines = [[*line[:2], line[3]] for line in lines]
    return Listing(lines[0], lines[1:], [len(lines[0]) - 1], len(roadmap.tasks))


def _other_changes(study: Study, roadmap: Roadmap, most: int) -> Listing:
    """Of area, by actions or by drift: those that no move states."""
    arrivals = {(task.object, task.end) for task in roadmap.tasks if task.action is None}
    places = [roadmap.places(t) for t in range(-1, len(roadmap.periods))]
    changes = [
        (period, name, places[t][name], area)
        for t, period in enumerate(roadmap.periods)
        for name, area in places[t + 1].items()
        if area != places[t][name] and (name, t) not in arrivals
    ]
    rows = [[period, name, move_text(origin, to, study.kind)] for period, name, origin, to in changes[:most]]
    header = [_period(study), study.noun.one.capitalize(), "Changes area without a move"]
    return Listing(header, rows, [], len(changes))


def _bonuses(plan: PlayedPlan, roadmap: Roadmap, most: int) -> Listing:
    rows = [
        [
            each.bonus.name,
            facts(plan.study, each.bonus.if_),
            stretches(roadmap.periods, roadmap.bonus_periods[each.bonus.name]) or "Never",
            shown(each.gain),
            shown(each.cost),
        ]
        for each in plan.bonuses[:most]
    ]
    return Listing(["Bonus", "If", "Holds in", "Gain", "Cost"], rows, [3, 4], len(plan.bonuses))


def _differences(plan: PlayedPlan) -> Listing:
    rows = [[each.label, each.name, each.detail] for each in differences(plan.study, plan.steps)]
    return Listing(["Against the accepted roadmap", "Step", "When"], rows, [])


def listings(plan: PlayedPlan, roadmap: Roadmap, most: int) -> Iterator[Listing]:
    """No more than `most` rows of a long one are worded."""
    yield _years(plan)
    yield _steps(plan.study, roadmap, most)
    yield _other_changes(plan.study, roadmap, most)
    yield _bonuses(plan, roadmap, most)
    yield _differences(plan)
