"""Starting, watching and stopping runs, and fetching what comes of them."""

from functools import partial
from typing import Any, Literal

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from msgspec import UNSET
from ninja import Query, Router, Schema, Status
from ninja.errors import HttpError

from matrixapp.api.studies import caller, json_response
from matrixapp.jobs.aside import ask_aside
from matrixapp.jobs.queue import recover, submit, wait_for
from matrixapp.models import Inquiry, Run
from matrixapp.questions.base import Finding, Question
from matrixapp.questions.disputes import Disputes, DoesItMatter
from matrixapp.questions.disputes_fields import disputes_fields
from matrixapp.questions.frontier import Frontier, WhatMoreBuys
from matrixapp.questions.lifting import Sacrifices, WhatWouldLift, lift_fields
from matrixapp.questions.loosening import HowToRepair, Repairs
from matrixapp.questions.repair_wording import repair_fields
from matrixapp.questions.sooner import Sooner, WhyNotSooner
from matrixapp.questions.sooner_wording import sooner_fields
from matrixapp.reports.formats import write_report
from matrixapp.services.accounts.access import Right, fetch
from matrixapp.services.runs.inquiries import find_inquiry, inquire, read_inquiry
from matrixapp.services.runs.lifecycle import LONGEST_SECONDS, start_run, stop_runs
from matrixapp.services.runs.reports import report_of
from matrixapp.services.runs.unpacked import BLOBS, unpack_run
from matrixapp.services.store.loading import load_account
from matrixapp.services.store.panel import panel_of
from matrixapp.study.errors import StudyError
from matrixapp.study.plan.doubts import with_doubts
from matrixapp.study.plan.lifting import prospects

router = Router(tags=["Runs"])
LONGEST_WAIT = 10  # seconds, since a waiting call holds one of the server's threads


class State(Schema):
    id: int
    study: int
    state: str
    progress: str
    time_limit: float


def _state(run: Run) -> State:
    run.refresh_from_db(fields=["state", "progress"])
    return State(
        id=run.pk, study=run.scenario_id, state=run.state, progress=run.progress, time_limit=run.time_limit
    )


def _run(request: HttpRequest, id: int, right: Right) -> Run:
    run = get_object_or_404(Run.objects.defer(*BLOBS), pk=id)
    run.scenario = fetch(caller(request), run.scenario_id, right)
    return run


@router.post("/studies/{int:id}/runs", response={201: State})
def add_run(
    request: HttpRequest, id: int, time_limit: float | None = Query(None, gt=0, le=LONGEST_SECONDS)
) -> Any:
    """Solve the scenario as it is now. An earlier run of it that is still going is stopped."""
    scenario = fetch(caller(request), id, Right.CHOOSE)
    submit(run := start_run(scenario=scenario, author=caller(request), time_limit=time_limit))
    return Status(201, _state(run))


@router.get("/runs/{int:id}", response=State)
def watch_run(request: HttpRequest, id: int, wait: float = Query(0, ge=0, le=LONGEST_WAIT)) -> Any:
    """The state: queued, running, done or interrupted. It waits up to `wait` seconds for the end."""
    if (run := _run(request, id, Right.SEE)).is_active:
        recover()
        wait_for(run, wait)
    return _state(run)


@router.post("/runs/{int:id}/stop", response=State)
def stop_run(request: HttpRequest, id: int) -> Any:
    """It keeps its best plan so far."""
    run = _run(request, id, Right.CHOOSE)
    stop_runs(runs=Run.objects.filter(pk=run.pk))
    wait_for(run, 2)
    return _state(run)


@router.get("/runs/{int:id}/result")
def get_result(request: HttpRequest, id: int) -> HttpResponse:
    """The result, with exact numbers. While the run is going, it is the best so far."""
    run = _run(request, id, Right.SEE)
    if (unpacked := unpack_run(run)).result is None:
        raise HttpError(409, "This run has no result yet.")
    result = with_doubts(unpacked.options, unpacked.result, load_account(run.scenario.study))
    return json_response(result)


def _inquired(request: HttpRequest, run: Run, question: Question, wait: float) -> tuple[str, Finding | None]:
    """The state of the search for an answer, and what it has found."""
    if run.is_active:
        raise HttpError(409, "This run is still going.")
    inquiry = inquire(subject=run, question=question, author=caller(request))
    if inquiry.state == Inquiry.State.QUEUED:
        submit(inquiry)
    elif inquiry.is_active:
        recover()
    wait_for(inquiry, wait)
    latest = find_inquiry(run, question)
    if latest is None:
        raise HttpError(409, "A newer run has ended this search. Ask again.")
    return latest.state, read_inquiry(latest)


@router.post("/runs/{int:id}/repairs")
def find_repairs(
    request: HttpRequest, id: int, wait: float = Query(0, ge=0, le=LONGEST_WAIT)
) -> HttpResponse:
    """The least changes that would give the run's study a plan. Ask again until the `state` is done."""
    run = _run(request, id, Right.SEE)
    state, found = _inquired(request, run, HowToRepair(), wait)
    fields = repair_fields(unpack_run(run).options, found if isinstance(found, Repairs) else Repairs.none())
    return json_response({"state": state} | fields)


@router.post("/runs/{int:id}/lift")
def find_lifts(
    request: HttpRequest, id: int, object: str = "", wait: float = Query(0, ge=0, le=LONGEST_WAIT)
) -> HttpResponse:
    """What would take the object to each better area. Ask again until the `state` is done."""
    run = _run(request, id, Right.SEE)
    state, found = _inquired(request, run, WhatWouldLift(object), wait)
    unpacked = unpack_run(run)
    own = prospects(unpacked.options, object, unpacked.played)
    fields = lift_fields(unpacked.options, own, found if isinstance(found, Sacrifices) else None)
    return json_response({"state": state} | fields)


@router.post("/runs/{int:id}/sooner")
def find_earlier_starts(
    request: HttpRequest,
    id: int,
    object: str | None = None,
    action: str | None = None,
    period: str | None = None,
    wait: float = Query(0, ge=0, le=LONGEST_WAIT),
) -> HttpResponse:
    """What comes of starting a step in each earlier period. Ask again until the `state` is done."""
    run, question = _run(request, id, Right.SEE), WhyNotSooner(object, action, period)
    unpacked = unpack_run(run)
    question.check(unpacked.options)
    if unpacked.played is None or unpacked.result is None:
        raise HttpError(409, "This run has no plan.")
    task = question.task(unpacked.played)
    state, found = _inquired(request, run, WhyNotSooner.about(unpacked.content, task), wait)
    sooner = found if isinstance(found, Sooner) else Sooner([])
    fields = sooner_fields(unpacked.options, task, sooner, unpacked.result)
    return json_response({"state": state} | fields)


@router.post("/runs/{int:id}/frontier")
def find_frontier(
    request: HttpRequest,
    id: int,
    limit: str = "",
    period: str | None = None,
    wait: float = Query(0, ge=0, le=LONGEST_WAIT),
) -> HttpResponse:
    """What more of a limit buys, perhaps in one period alone. Ask again until the `state` is done."""
    run = _run(request, id, Right.SEE)
    question = WhatMoreBuys(limit, period=UNSET if period is None else period)
    state, found = _inquired(request, run, question, wait)
    steps = found if isinstance(found, Frontier) else Frontier([])
    points = [
        {"used": each.used, "value": each.plan.value, "cost": each.plan.cost, "proven": each.plan.proven}
        for each in steps.points
    ]
    fields = {"limit": limit, "period": period, "exact": steps.exact, "proof": steps.basis, "points": points}
    return json_response({"state": state} | fields)


@router.post("/runs/{int:id}/disputes")
def find_disputes(
    request: HttpRequest, id: int, thorough: bool = False, wait: float = Query(0, ge=0, le=LONGEST_WAIT)
) -> HttpResponse:
    """Which steps hold by each member's own judgements. Ask again until the `state` is done."""
    run, question = _run(request, id, Right.SEE), DoesItMatter(thorough)
    panel, options = panel_of(run.scenario.study), unpack_run(run).options
    if panel and not panel.closed:  # a run from before it was reopened still has the answers of then
        raise StudyError("The panel is open, so nobody may see its answers. Close it first.")
    if panel and options.study.panel is None:
        raise StudyError("This run is from before the panel closed. Solve the study again.")
    question.check(options)
    state, found = _inquired(request, run, question, wait)
    fields = disputes_fields(options, found) if isinstance(found, Disputes) else {}
    return json_response({"state": state} | fields)


@router.get("/runs/{int:id}/report")
def get_report(
    request: HttpRequest, id: int, format: Literal["html", "pptx", "xlsx", "png", "svg"] = "xlsx"
) -> HttpResponse:
    """The report on the run's plan."""
    run = _run(request, id, Right.SEE)
    response = HttpResponse(content_type="application/octet-stream")
    warn = partial(response.headers.setdefault, "X-Warning")
    response.content = write_report(report_of(run.scenario, run, ask=ask_aside), format, warn=warn)
    return response
