"""Who does what and when: a roadmap's steps as bars, a page at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from msgspec import to_builtins
from msgspec.structs import replace

from matrixapp.charts.periods import period_diagram
from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.services.runs.unpacked import unpack_run
from matrixapp.study.periods.pins import UNDER_WAY, Pin
from matrixapp.study.plan.deeds import Deed
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.tasks import Task, pin_test
from matrixapp.study.schema import Action, Move, Study
from matrixapp.study.wording.actions import deed_words, effects_words, repeated
from matrixapp.study.wording.results import move_text
from matrixapp.views.plan.pins import token_of
from matrixapp.views.plan.runs import latest_run, numbered_run
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 25


class Start(NamedTuple):
    """A period in which a step may start, and the pin that makes it."""

    number: int
    period: str
    token: str


@dataclass(frozen=True)
class Bar:
    task: Task
    name: str
    words: str
    crossing: str  # such as "Dogs → Stars", for an action in whose period its object changes area
    when: str  # such as "in 2027" or "from 2027 to 2028"
    token: str  # of the pin that keeps it where it is
    is_pinned: bool
    is_under_way: bool  # since before the plan, so that its start is past
    starts: list[Start]
    sooner: str  # the query of "Why not sooner?"; none in the first period
    ends_in: str | None  # where its object is at last


@dataclass(frozen=True)
class Timeline:
    periods: list[str]
    listed: Page  # of tasks
    bars: list[Bar]
    query: str
    is_long: bool  # all of its steps need more than a page
    has_long_moves: bool  # so that the matrix may show an object on its way
    has_drift: bool


def _name(task: Task) -> str:
    return repeated(task.action or "", task.times) if task.object is None else task.object


def _words(study: Study, task: Task) -> str:
    if task.action is None:
        is_plain_choice = study.kind == "selection" and task.origin is None and len(study.areas) == 1
        return "" if is_plain_choice else move_text(task.origin, task.to, study.kind)
    if task.object is None:
        action = next(each for each in study.actions if each.name == task.action)
        return f"Shared: {effects_words(study, action, task.times) or 'no change'}"
    words = deed_words(Deed(task.action, task.times, task.cost, task.changes, is_shared=False))
    return words.replace(" → ", "\u00a0→\u00a0")  # "3 → 4" stays on one line


def _crossings(plan: PlayedPlan, tasks: list[Task]) -> list[str]:
    assert plan.roadmap is not None
    places = cache(plan.roadmap.places)

    def crossing(task: Task) -> str:
        if task.action is None or task.object is None:
            return ""
        area = places(task.start)[task.object]
        return "" if area == task.origin else move_text(task.origin, area, plan.study.kind)

    return list(map(crossing, tasks))


def _starts(
    periods: list[str], task: Task, given: Move | Action | None, taken: Mapping[Pin, int]
) -> list[Start]:
    """Within the step's own earliest and latest, and so that it ends within the plan.

    An action joins the times that it is `taken` in another period, or else its pin would hold already.
    """
    first = periods.index(given.earliest) if given and given.earliest else 0
    last = len(periods) - len(task.costs)
    if given and given.latest:
        last = min(last, periods.index(given.latest))
    starts = []
    for t in range(first, last + 1):
        pin = task.pin(periods, t)
        joined = 0 if t == task.start else taken.get(pin._replace(times=1), 0)
        starts.append(Start(t, periods[t], token_of(pin._replace(times=pin.times + joined))))
    return starts


def _actions_taken(plan: PlayedPlan) -> dict[Pin, int]:
    """How often, by the pin of one time in that period."""
    return {
        Pin(step.object, str(step.period), action=step.action): step.times or 1
        for step in plan.steps
        if step.action
    }


def _sooner(periods: list[str], task: Task) -> str:
    query = {} if task.object is None else {"object": task.object}
    query["sooner"] = "1"
    if task.action is not None:
        query |= {"action": task.action, "period": periods[task.start]}
    return urlencode(query)


def _bars(plan: PlayedPlan, tasks: list[Task]) -> list[Bar]:
    study, periods = plan.study, plan.study.period_names()
    names = {task.object for task in tasks}
    moves = {(move.object, move.to): move for move in study.moves if move.object in names}
    actions = {action.name: action for action in study.actions}
    is_pinned, taken = pin_test(study), _actions_taken(plan)
    commitments = [limit for limit in study.limits if limit.name.startswith(UNDER_WAY)]
    is_under_way = pin_test(replace(study, limits=commitments))
    bars = []
    for task, crossing in zip(tasks, _crossings(plan, tasks), strict=True):
        pin, first, last = task.pin(periods, task.start), periods[task.start], periods[task.end]
        given = moves.get((task.object or "", task.to)) if task.action is None else actions[task.action]
        bars.append(
            Bar(
                task,
                name=_name(task),
                words=_words(study, task),
                crossing=crossing,
                when=f"in {first}" if task.start == task.end else f"from {first} to {last}",
                token=token_of(pin),
                is_pinned=is_pinned(task),
                is_under_way=is_under_way(task),
                starts=_starts(periods, task, given, taken),
                sooner=_sooner(periods, task) if task.start else "",
                ends_in=None if task.object is None else plan.places[task.object],
            )
        )
    return bars


def _searched_text(study: Study, task: Task) -> str:
    what = task.action or move_text(task.origin, task.to, study.kind)
    periods = (period.name for period in study.periods[task.start : task.end + 1])
    return "\n".join([task.object or "", what, *periods]).casefold()


def _page_of(request: HttpRequest, tasks: list[Task], periods: list[str]) -> Page:
    """The one that is asked for, or the one that holds the step `at`, which has just been pinned."""
    if at := request.GET.get("at"):
        for number, task in enumerate(tasks):
            if token_of(task.pin(periods, task.start)) == at:
                return Paginator(tasks, ROWS).page(number // ROWS + 1)
    return paged(request, tasks, ROWS)


def timeline_of(request: HttpRequest, plan: PlayedPlan | None) -> Timeline | None:
    """Of the steps that match the request's `q`, by name, area, action or period."""
    if plan is None or plan.roadmap is None:
        return None
    periods, tasks = plan.roadmap.periods, plan.roadmap.tasks
    is_long = len(tasks) > ROWS
    query = request.GET.get("q", "").strip() if is_long else ""
    if query:
        tasks = [task for task in tasks if query.casefold() in _searched_text(plan.study, task)]
    listed = _page_of(request, tasks, periods)
    return Timeline(
        periods,
        listed,
        _bars(plan, list(listed)),
        query,
        is_long,
        has_long_moves=any(task.end > task.start for task in plan.roadmap.tasks),
        has_drift=any(item.drift for item in plan.study.objects),
    )


def _diagram(plan: PlayedPlan, number: str) -> HttpResponse:
    numbers = {str(t): t for t in range(len(plan.study.periods))}
    if number not in numbers or not has_areas_to_show(plan.study):
        raise Http404
    return JsonResponse(to_builtins(period_diagram(plan, numbers[number])))


def roadmap(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """One page of a run's timeline; or with `chart`, the matrix at the end of the period of that number."""
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    plan = unpack_run(run).played
    if plan is None or plan.roadmap is None:
        raise Http404
    if "chart" in request.GET:
        return _diagram(plan, request.GET["chart"])
    is_latest = run == latest_run(scenario)
    return page(
        request,
        scenario,
        "plan/bars.html",
        "",
        content=plan.study,
        run=run,
        earlier=None if is_latest else run,  # to which comments and questions lead
        takes_pins=is_latest and run.is_of(scenario),
        timeline=timeline_of(request, plan),
    )
