"""A study's scenarios, side by side."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from django.core.paginator import Page
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.charts.portfolio import has_areas_to_show, portfolio_chart
from matrixapp.charts.style import Chart
from matrixapp.jobs.queue import submit, wait_for
from matrixapp.models import Run, Scenario
from matrixapp.services.remarks import standing_doubts
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.runs.unpacked import UnpackedRun, unpack_run
from matrixapp.services.store.loading import load_choices
from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.moves import Places, differences, disputed
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import actions_by_object
from matrixapp.study.wording.differences import choices_of
from matrixapp.study.wording.headline import headline
from matrixapp.study.wording.obstacles import no_plan_sentence
from matrixapp.study.wording.results import against, verdict
from matrixapp.study.wording.schedule import over_periods, schedules
from matrixapp.views.plan.runs import WAIT_SECONDS, current_run
from matrixapp.views.workspace import open_scenario, page, paged, user_of

MOST_COMPARED = 4
ROWS = 50
OWN_MOVES = 8  # under each chart
DRAWN_AT_ONCE = 2000  # objects. With more, the page comes first and fetches each chart


@dataclass
class Column:
    scenario: Scenario
    run: Run | None = None  # only if it is up to date
    unpacked: UnpackedRun | None = None  # only once the run has ended
    against: str = ""  # how its plan compares with the first
    own_moves: list[tuple[str, str | None, str | None, str]] = field(
        default_factory=list
    )  # object, from, to, by
    more: int = 0  # moves that not every plan makes, besides those listed

    @property
    def result(self) -> Answer | None:
        return self.unpacked.result if self.unpacked else None

    @property
    def plan(self) -> Places | None:
        return self.unpacked.plan if self.unpacked else None

    @property
    def content(self) -> Study | None:
        return self.unpacked.content if self.unpacked else None

    @property
    def roadmap(self) -> Roadmap | None:
        return self.unpacked.played.roadmap if self.unpacked and self.unpacked.played else None

    @cached_property
    def schedules(self) -> dict[str | None, str]:
        """With periods, each object's steps in words. None has the shared actions."""
        return schedules(self.content, self.roadmap) if self.content and self.roadmap else {}

    @property
    def shared(self) -> str:
        return self.schedules.get(None, "")

    @property
    def over_periods(self) -> str:
        return (
            over_periods(self.content, self.result) if self.roadmap and self.content and self.result else ""
        )

    @cached_property
    def _why_no_result(self) -> str:
        if self.run:
            return "Still searching"
        return "Its last plan is out of date" if self.scenario.runs.exists() else "Not solved yet"

    @property
    def verdict(self) -> str:
        return verdict(self.result) if self.result else self._why_no_result

    @property
    def headline(self) -> str:
        if self.unpacked is None:
            return self._why_no_result
        return headline(self.unpacked.content, self.result, self.unpacked.planned_moves)

    @property
    def obstacle(self) -> str:
        return no_plan_sentence(self.content, self.result) if self.content and self.result else ""

    @property
    def is_large(self) -> bool:
        return len(self.plan or ()) > DRAWN_AT_ONCE

    @cached_property
    def chart(self) -> Chart | None:
        if self.unpacked is None or self.plan is None:
            return None
        return portfolio_chart(self.unpacked.options, self.unpacked.played)


class Setting(NamedTuple):
    kind: str
    name: str
    words: list[str | None]  # for each column; None where the scenario has no such setting


class Ending(NamedTuple):
    """An object on which the plans disagree."""

    name: str
    today: str | None
    areas: list[list[tuple[str | None, str]]]  # for each column with a plan, its one area and its schedule


class PeriodRow(NamedTuple):
    period: str
    figures: list[tuple[Number, Number] | None]  # for each column, its cost and its score


@dataclass(frozen=True)
class Comparison:
    columns: list[Column]
    settings: list[Setting]
    moves: list[int | None]  # how many each column's plan makes
    plan_count: int
    listed: Page  # of the names of the objects on which the plans disagree
    endings: list[Ending]  # of those on that page

    @property
    def has_matrices(self) -> bool:
        return any(column.content and has_areas_to_show(column.content) for column in self.columns)

    @cached_property
    def periods(self) -> list[PeriodRow]:
        """The scenarios of a study have the same."""
        roadmaps = [column.roadmap for column in self.columns]
        names = next((each.periods for each in roadmaps if each), [])
        return [
            PeriodRow(name, [(each.costs[t], each.values[t]) if each else None for each in roadmaps])
            for t, name in enumerate(names)
        ]

    @property
    def has_shared(self) -> bool:
        return any(column.shared for column in self.columns)

    @property
    def unsolved(self) -> list[str]:
        return [column.scenario.name for column in self.columns if column.run is None]

    @property
    def searching(self) -> Run | None:
        return next((column.run for column in self.columns if column.run and column.run.is_active), None)

    @property
    def differing(self) -> list[Setting]:
        return [setting for setting in self.settings if len(set(setting.words)) > 1]

    @property
    def alike(self) -> list[Setting]:
        return [setting for setting in self.settings if len(set(setting.words)) == 1]


def _column(scenario: Scenario) -> Column:
    run = current_run(scenario)
    if run is None or run.is_active:
        return Column(scenario, run)
    return Column(scenario, run, unpack_run(run))


def _set_apart(columns: list[Column], today: Places, varied: set[str]) -> None:
    """Tell each column how its plan differs from the others."""
    solved = [(column, column.result) for column in columns if column.result and column.plan is not None]
    for column, result in solved:
        moves = differences(today, result.plan or {})
        by = actions_by_object(column.unpacked.played if column.unpacked else None)
        if column.roadmap:  # drift is no move, and a step may end where it began
            by = column.schedules
            moves = {name: area for name, area in (result.plan or {}).items() if name in by}
        own = [(name, today[name], area, by.get(name, "")) for name, area in moves.items() if name in varied]
        column.own_moves, column.more = own[:OWN_MOVES], max(0, len(own) - OWN_MOVES)
    for column, result in solved[1:]:
        first, usual = solved[0]
        assert column.content is not None  # it has a result
        words = against(result.value or 0, result.cost or 0, usual, column.content)
        column.against = f"Against {quoted(first.scenario.name)}, it {words}."


def _scheduled_apart(columns: list[Column]) -> set[str]:
    """The objects whose steps, or the periods of those, are not the same in all plans."""
    every = [column.schedules for column in columns if column.roadmap]
    names = {name for own in every for name in own if name is not None}
    return {name for name in names if len({own.get(name) for own in every}) > 1}


def _steps_counted(column: Column, today: Places) -> int | None:
    if column.plan is None:
        return None
    return len(column.roadmap.tasks if column.roadmap else differences(today, column.plan))


def _settings(scenarios: list[Scenario]) -> list[Setting]:
    choices = [choices_of(load_choices(scenario)) for scenario in scenarios]
    settings = []
    for kind, name in dict.fromkeys(key for own in choices for key in own):
        settings.append(Setting(kind, name, [own.get((kind, name)) for own in choices]))
    return settings


def _comparison(request: HttpRequest, scenarios: list[Scenario]) -> Comparison:
    columns = [_column(scenario) for scenario in scenarios]
    plans = [column.plan for column in columns if column.plan is not None]
    today = next((column.unpacked.options.today for column in columns if column.unpacked), {})
    varied = disputed(plans) | _scheduled_apart(columns)
    _set_apart(columns, today, varied)
    listed = paged(request, [name for name in today if name in varied], ROWS)

    def ending(name: str) -> Ending:
        ends = [[(each.plan[name], each.schedules.get(name, ""))] if each.plan else [] for each in columns]
        return Ending(name, today[name], ends)

    return Comparison(
        columns=columns,
        settings=_settings(scenarios),
        moves=[_steps_counted(column, today) for column in columns],
        plan_count=len(plans),
        listed=listed,
        endings=[ending(name) for name in listed],
    )


def _chosen(request: HttpRequest, scenario: Scenario, everyone: list[Scenario]) -> list[Scenario]:
    if "chosen" in request.GET:
        return [each for each in everyone if str(each.pk) in request.GET.getlist("with")]
    others = [each for each in everyone if each != scenario][: MOST_COMPARED - 1]
    return [each for each in everyone if each == scenario or each in others]


def _solve(request: HttpRequest, scenarios: list[Scenario]) -> None:
    unsolved = [scenario for scenario in scenarios if current_run(scenario) is None]
    runs = [start_run(scenario=scenario, author=user_of(request)) for scenario in unsolved]
    for run in runs:
        submit(run)
    for run in runs:
        wait_for(run, WAIT_SECONDS)


def compare(request: HttpRequest, key: int) -> HttpResponse:
    """The scenarios given as `with`, or else this one and the next few. A POST solves those that need it.

    With `chart`, only this scenario's chart.
    """
    scenario = open_scenario(request, key)
    if "chart" in request.GET:
        return page(request, scenario, "studies/compare_chart.html", "", column=_column(scenario))
    everyone = list(scenario.study.scenarios.all())
    chosen = _chosen(request, scenario, everyone)
    can_compare = 2 <= len(chosen) <= MOST_COMPARED
    if request.method == "POST":
        if can_compare:
            _solve(request, chosen)
        return redirect(request.get_full_path())
    comparison = _comparison(request, chosen) if can_compare else None
    return page(
        request,
        scenario,
        "studies/compare.html",
        "",
        everyone=everyone,
        chosen=chosen,
        comparison=comparison,
        doubts=standing_doubts(scenario.study) if comparison and comparison.plan_count else [],
    )
