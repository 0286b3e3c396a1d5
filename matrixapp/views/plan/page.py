"""Today against the plan."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.charts.portfolio import has_areas_to_show, portfolio_chart
from matrixapp.charts.yearly import yearly_chart
from matrixapp.models import Run, Scenario
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.runs.unpacked import UnpackedRun, obstacle_of, unpack_run
from matrixapp.services.store.loading import load_account, load_study
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.options import Options
from matrixapp.study.plan.doubts import doubts
from matrixapp.views.plan.extras import extras_of
from matrixapp.views.plan.hints import hints_about
from matrixapp.views.plan.limits import limits_form
from matrixapp.views.plan.moves import moves_of
from matrixapp.views.plan.outcome import outcome_of
from matrixapp.views.plan.pins import pin_rows
from matrixapp.views.plan.runs import latest_run, launch, numbered_run
from matrixapp.views.plan.standing import Standing, standing_of
from matrixapp.views.plan.storing import TypedIn, store_typed
from matrixapp.views.plan.timeline import timeline_of
from matrixapp.views.review.differences import differences_of
from matrixapp.views.workspace import open_scenario, page, user_of


def _unpacked(scenario: Scenario, run: Run | None) -> UnpackedRun:
    """The run, or else the study as it is now."""
    if run is None:
        return UnpackedRun(Options(load_study(scenario)))
    unpacked = unpack_run(run)
    if unpacked.options.are_too_many:  # an earlier release may have solved it all the same
        return UnpackedRun(unpacked.options)
    return unpacked


def _of_one_period(request: HttpRequest, unpacked: UnpackedRun) -> dict[str, Any]:
    return {
        "chart": portfolio_chart(unpacked.options, unpacked.played),
        "moves": moves_of(request, unpacked.planned_moves),
    }


def _of_roadmap(request: HttpRequest, unpacked: UnpackedRun, standing: Standing) -> dict[str, Any]:
    """A plan that has no areas to show has its timeline in place of a chart."""
    content, played = unpacked.content, unpacked.played
    has_chart = played is None or has_areas_to_show(content)
    return {
        "chart": portfolio_chart(unpacked.options, played) if has_chart else None,
        "timeline": timeline_of(request, played),
        "years": yearly_chart(played),
        "pins": pin_rows(content, unpacked.result.conflict if unpacked.result else None),
        "takes_pins": standing.latest and standing.current,
        "differences": differences_of(unpacked),
    }


def _show(request: HttpRequest, scenario: Scenario, run: Run | None, typed_in: TypedIn) -> HttpResponse:
    unpacked = _unpacked(scenario, run)
    standing = standing_of(scenario, run, unpacked)
    has_periods = bool(unpacked.content.periods)
    has_ended = run is not None and not run.is_active
    spent = unpacked.result.cost if has_ended and unpacked.result else None
    return page(
        request,
        scenario,
        "plan/page.html",
        "plan",
        content=unpacked.content,
        run=run,
        earlier=None if standing.latest else run,  # to which the Export menu, comments and questions lead
        standing=standing,
        outcome=outcome_of(run, unpacked, is_latest=standing.latest),
        limits=limits_form(scenario, unpacked, typed_in),
        extras=extras_of(unpacked.played),
        hints=hints_about(scenario, unpacked.content),
        doubts=doubts(unpacked.options, spent, load_account(scenario.study)),
        **(_of_roadmap(request, unpacked, standing) if has_periods else _of_one_period(request, unpacked)),
    )


def plan(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    if scenario.study.kind == "efficiency":
        return redirect("efficiency", key)
    run = numbered_run(scenario, number) if number else latest_run(scenario)
    return _show(request, scenario, run, {})


@require_POST
def solve(request: HttpRequest, key: int) -> HttpResponse:
    """Store the numbers changed beside the plan, then solve."""
    scenario = open_scenario(request, key)
    if typed_in := store_typed(request, scenario):
        return _show(request, scenario, latest_run(scenario), typed_in)
    try:
        run = start_run(scenario=scenario, author=user_of(request))
    except TooLargeError as error:
        if not obstacle_of(scenario):  # or else the page says so itself
            messages.error(request, str(error))
        return redirect("plan", key)
    return launch(run, request.POST.get("next", ""))
