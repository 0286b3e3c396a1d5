"""Watching, stopping, continuing and accepting a run."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from matrixapp.jobs.queue import recover, submit, wait_for
from matrixapp.models import Job, Run, Scenario
from matrixapp.services.runs.lifecycle import accept_run, continue_run, stop_runs
from matrixapp.services.runs.unpacked import BLOBS
from matrixapp.study.errors import StudyError
from matrixapp.views.workspace import is_htmx, open_scenario, user_of

WAIT_SECONDS = 0.6  # a search that ends within this never shows as running


def latest_run(scenario: Scenario) -> Run | None:
    return scenario.runs.defer(*BLOBS).first()


def current_run(scenario: Scenario) -> Run | None:
    """The latest, unless the study has changed since."""
    run = latest_run(scenario)
    return run if run and run.is_of(scenario) else None


def numbered_run(scenario: Scenario, number: int) -> Run:
    return get_object_or_404(scenario.runs.defer(*BLOBS), pk=number)


def asked_run(request: HttpRequest, scenario: Scenario) -> Run | None:
    """The one that the address names as `run`, or else the latest."""
    number = request.GET.get("run", "")
    if not number:
        return latest_run(scenario)
    if not number.isdecimal() or len(number) >= 18:
        raise Http404
    return numbered_run(scenario, int(number))


def is_local(address: str) -> bool:
    return address.startswith("/") and url_has_allowed_host_and_scheme(address, None)


def launch(run: Run, then: str = "") -> HttpResponse:
    """Queue a new run, and go to the page `then`, or else to its plan."""
    submit(run)
    wait_for(run, WAIT_SECONDS)
    return redirect(then) if is_local(then) else redirect("plan", run.scenario_id)


def progress_of(run: Job) -> dict[str, Any]:
    """What static/plan/page.js follows. `version` rises with each new plan."""
    seconds: float = 0
    words = "Waiting for its turn"
    if run.state == Run.State.RUNNING and run.started is not None:
        seconds = min((timezone.now() - run.started).total_seconds(), run.time_limit)
        words = run.progress or "Reading the study"
    return {
        "active": run.is_active,
        "version": run.version,
        "words": "Stopping" if run.stop_requested else words,
        "seconds": round(seconds, 1),
        "clock": f"{seconds:.0f} of {run.time_limit:g} s",
    }


def progress(request: HttpRequest, key: int, number: int) -> HttpResponse:
    run = numbered_run(open_scenario(request, key), number)
    if run.is_active:
        recover()  # so that the page does not wait for ever on a worker that is gone
    if is_htmx(request):  # a page that only waits for the end
        return HttpResponse(status=204, headers={} if run.is_active else {"HX-Refresh": "true"})
    return JsonResponse(progress_of(run))


@require_POST
def stop(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    stop_runs(runs=scenario.runs.filter(pk=run.pk))
    wait_for(run, 2 * WAIT_SECONDS)
    return redirect("plan", key)


@require_POST
def keep_searching(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    return launch(continue_run(scenario=scenario, run=run, author=user_of(request)))


@require_POST
def accept(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    run = numbered_run(scenario, number)
    note = request.POST.get("note", "").strip().replace("\r\n", "\n")
    try:
        accept_run(run=run, user=user_of(request), note=note)
    except StudyError as error:
        messages.error(request, f"{error} Your note was: {note}" if note else str(error))
    return redirect("plan", key) if run == latest_run(scenario) else redirect("run", key, number)
