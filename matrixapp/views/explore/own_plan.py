"""What about my plan?"""

from dataclasses import dataclass
from itertools import groupby

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from matrixapp.charts.board import board
from matrixapp.models import Scenario
from matrixapp.questions.base import Plan
from matrixapp.questions.timing import Undertaking
from matrixapp.questions.why import KeepThese
from matrixapp.questions.why_wording import obstacle_sentence
from matrixapp.services.runs import own_plans
from matrixapp.services.runs.lifecycle import record_chosen_plan, start_run
from matrixapp.services.runs.unpacked import best_run, outline_of, read_scenario, unpack_run
from matrixapp.study.answer import Answer
from matrixapp.study.errors import StudyError
from matrixapp.study.model.totals import Totals
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import against, counted, worth_words
from matrixapp.views.explore.frame import ROWS
from matrixapp.views.inquiries import Panel
from matrixapp.views.plan.extras import extras_of
from matrixapp.views.plan.runs import current_run, latest_run, launch
from matrixapp.views.workspace import is_htmx, open_scenario, page, user_of

GAUGES = 20


class Drop(msgspec.Struct):
    """Without an `area`, the object is let go."""

    object: str
    area: str | msgspec.UnsetType | None = msgspec.UNSET


@dataclass(frozen=True)
class Tally:
    """The user's plan in figures, beside the best that a run has found."""

    totals: Totals
    study: Study
    gauges: list[Gauge]
    best: Answer | None

    @property
    def against_best(self) -> str:
        return against(self.totals.value, self.totals.cost, self.best, self.study) if self.best else ""


@dataclass(frozen=True)
class Completion:
    """The search for the best plan that keeps the user's choices."""

    panel: Panel
    study: Study

    @property
    def plan(self) -> Plan | None:
        return self.panel.found.plan if self.panel.found else None

    @property
    def obstacle(self) -> str:
        found = self.panel.found
        return obstacle_sentence(self.study, found) if found and found.impossible else ""


def _completion(scenario: Scenario) -> Completion | None:
    """None without a run of the study as it is now, which the question needs."""
    run = current_run(scenario)
    if run is None:
        return None
    kept = own_plans.own_places(scenario, kept=True)
    return Completion(Panel.of(run, KeepThese(tuple(kept.items()))), unpack_run(run).content)


def _earlier_result(scenario: Scenario) -> Answer | None:
    """That of the latest run, if it has a plan which is out of date."""
    run = latest_run(scenario)
    result = outline_of(run) if run and not run.is_of(scenario) else None
    return result if result and result.value is not None else None


def _gauges(study: Study, totals: Totals) -> list[Gauge]:
    """In the order of the limits. If there are too many, the broken ones are the last to be left out."""
    every = gauges(study, totals.uses, totals.broken)
    broken_first = sorted(every, key=lambda gauge: not gauge.broken)
    listed = {gauge.limit.name for gauge in broken_first[:GAUGES]}
    return [gauge for gauge in every if gauge.limit.name in listed]


def _task_words(study: Study, task: Task) -> str:
    words = Undertaking.of(task.step).words(study)
    if task.end > task.start:
        return f"{words}, until {isolated(study.periods[task.end].name)}"
    return words if task.times == 1 else f"{words}, {counted(task.times, 'time')}"


def _schedule(played: PlayedPlan | None) -> list[tuple[str, list[tuple[Task, str]], int]]:
    """Each period in which steps start: the first few with their words, and how many more."""
    if played is None or played.roadmap is None:
        return []
    listed = []
    for start, group in groupby(played.roadmap.tasks, key=lambda task: task.start):
        tasks = list(group)
        named = [(task, _task_words(played.study, task)) for task in tasks[:ROWS]]
        listed.append((played.roadmap.periods[start], named, len(tasks) - len(named)))
    return listed


def _drop(scenario: Scenario, body: bytes) -> str:
    """Place or let go one object. Returns the fault, if there is one."""
    try:
        drop = msgspec.json.decode(body, type=Drop)
        if drop.area is msgspec.UNSET:
            own_plans.release_object(scenario=scenario, name=drop.object)
        else:
            own_plans.place_object(scenario=scenario, name=drop.object, area=drop.area)
    except (StudyError, msgspec.DecodeError) as error:
        return str(error)
    return ""


def own_plan(request: HttpRequest, key: int) -> HttpResponse:
    """The board. A POST from static/explore/own-plan.js places one object first."""
    scenario = open_scenario(request, key)
    fault = _drop(scenario, request.body) if request.method == "POST" else ""
    compiled = read_scenario(scenario)
    kept = own_plans.own_places(scenario, kept=True)
    totals = Totals(compiled, own_plans.own_places(scenario))
    run = best_run(scenario)
    best = outline_of(run) if run else None
    played = totals.played if compiled.options.ways or compiled.options.routes else None
    query = request.GET.get("q", "").strip()
    is_completing = "complete" in request.GET and request.method == "GET"
    return page(
        request,
        scenario,
        "explore/own_plan.html",
        "explore",
        board=board(compiled.options, totals.ends, kept, query, played.steps if played else None),
        content=compiled.study,
        acting=[move for move in played.moves[:ROWS] if move.deeds] if played else [],
        schedule=_schedule(played),
        idle_value=played.roadmap.do_nothing_value if played and played.roadmap else None,
        extras=extras_of(played),
        earlier_result=_earlier_result(scenario),
        query=query,
        fault=fault,
        kept=len(kept),
        tally=Tally(totals, compiled.study, _gauges(compiled.study, totals), best),
        completion=_completion(scenario) if is_completing else None,
    )


def _fill_in_the_rest(request: HttpRequest, scenario: Scenario) -> None:
    completion = _completion(scenario)
    if completion is None or completion.plan is None:
        return
    places = completion.plan.played(read_scenario(scenario).options)
    own_plans.fill_in(scenario=scenario, plan=places, keep=True)
    if completion.panel.found.exact:
        claim = f"No plan that keeps them {worth_words(scenario.study.kind).verb} more."
    else:
        claim = "It is not proven to be the best way."
    messages.success(request, f"The rest is filled in around your choices. {claim}")


@require_POST
def act(request: HttpRequest, key: int) -> HttpResponse:
    """Each of the page's buttons, by the name in `do`."""
    scenario, user = open_scenario(request, key), user_of(request)
    button = request.POST.get("do")
    here = reverse("own-plan", args=[key])
    if button == "solve":
        return launch(start_run(scenario=scenario, author=user), here)
    if button == "complete":
        here += "?complete=1"
        if _completion(scenario) is None:
            return launch(start_run(scenario=scenario, author=user), here)
    elif button == "clear":
        own_plans.fill_in(scenario=scenario, plan={}, keep=False)
    elif button == "best" and (run := best_run(scenario)):
        own_plans.fill_in(scenario=scenario, plan=unpack_run(run).played or {}, keep=False)
    elif button == "fill":
        _fill_in_the_rest(request, scenario)
    elif button == "use":
        try:
            record_chosen_plan(scenario=scenario, author=user, places=own_plans.own_places(scenario))
            return redirect("plan", key)
        except StudyError as error:
            messages.error(request, f"This cannot be the plan. {error}")
    return HttpResponse(headers={"HX-Redirect": here}) if is_htmx(request) else redirect(here)
