"""Today against the plan."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.charts.portfolio import portfolio_chart
from matrixapp.models import Run, Scenario
from matrixapp.questions.loosening import HowToRepair
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.runs.unpacked import BLOBS, UnpackedRun, obstacle_of, unpack_run
from matrixapp.services.store.loading import load_account, load_choices, load_study
from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.model.obstacles import obstacle
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import plain, shown
from matrixapp.study.plan.doubts import doubts
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.selection.shares import explanation
from matrixapp.study.uncertain import caution, confidence_of
from matrixapp.study.wording.limits import conflict_sentence
from matrixapp.study.wording.results import OUTSIDE, grounds, verdict
from matrixapp.views.inquiries import Panel
from matrixapp.views.plan.gauges import TypedIn, store_typed
from matrixapp.views.plan.hints import hints
from matrixapp.views.plan.runs import latest_run, launch, numbered_run, progress_of
from matrixapp.views.workspace import open_scenario, page, paged, user_of
from solver.result import Status

GAUGES = 40
MOVES = 25


def _bounds(scenario: Scenario, listed: list[Gauge], typed_in: TypedIn) -> list[Any]:
    """Each gauge with its input boxes: (field, label, stored text, typed text, fault)."""
    stored, rows = {limit.name: limit for limit in scenario.limits.all()}, []
    for gauge in listed:
        boxes, now = [], stored.get(gauge.limit.name)
        for side, label in (("min", "at least"), ("max", "at most")):
            if (bound := getattr(gauge.limit, side)) is not None:
                field = f"{side}-{now.pk if now else None}"
                # A user whose number came back has been told of any change to what is stored.
                was = getattr(now, side) if field in typed_in else bound
                boxes.append((field, label, shown(was), *typed_in.get(field, (shown(bound), ""))))
        rows.append((gauge, boxes))
    return rows


def _caution(scenario: Scenario, unpacked: UnpackedRun, typed_in: TypedIn) -> dict[str, Any]:
    """What plan/confidence.html shows, if the study has rough amounts."""
    if not unpacked.uncertain:
        return {}
    now = confidence_of(unpacked.content)
    level, clash = typed_in.get("confidence", (plain(now), ""))
    return {
        "confidence": level,
        # A user whose level came back has been told of any change to what is stored.
        "was_confidence": confidence_of(load_choices(scenario, ranks_only=True)) if clash else now,
        "confidence_clash": clash,
        "caution": caution(now),
        "confidence_step": "0.05" if 20 * now == int(20 * now) else "any",  # a slider would round a finer one
    }


def _obstacle(scenario: Scenario, unpacked: UnpackedRun, run: Run | None, *, latest: bool) -> str:
    """Why the study cannot be solved, if it cannot: as it is now, or as it was for an earlier run."""
    if run and latest and not run.is_of(scenario):
        return obstacle_of(scenario)
    return "" if unpacked.result or (run and run.is_active) else obstacle(unpacked.options)


def _show(request: HttpRequest, scenario: Scenario, run: Run | None, typed_in: TypedIn) -> HttpResponse:
    unpacked = unpack_run(run) if run else UnpackedRun(Options(load_study(scenario)))
    if unpacked.options.are_too_many:  # an earlier release may have solved it all the same
        unpacked = UnpackedRun(unpacked.options)
    content, options, result = unpacked.content, unpacked.options, unpacked.result
    flows = Counter((c.origin, c.to) for c in unpacked.planned_moves if c.origin != c.to)
    limits = gauges(content, result.limits if result else [])
    latest = run is None or not scenario.runs.filter(pk__gt=run.pk).exists()
    askable = run is not None and latest and run.is_of(scenario) and not run.is_active
    conflict = result.conflict if result else None
    spent = result.cost if result and run and not run.is_active else None
    current = run is None or run.is_of(scenario)
    return page(
        request,
        scenario,
        "plan/page.html",
        "plan",
        content=content,
        **_caution(scenario, unpacked, typed_in),
        hints=hints(content),
        doubts=doubts(options, spent, load_account(scenario.study)),
        explanation=content.shares and explanation(content.shares),
        run=run,
        progress=run and progress_of(run),
        current=current,
        too_large=_obstacle(scenario, unpacked, run, latest=latest),
        latest=latest,
        earlier=None if latest else run,
        askable=askable,
        accepted=scenario.runs.exclude(accepted=None).order_by("-accepted").defer(*BLOBS).first(),
        result=result,
        has_plan=unpacked.plan is not None,
        settled=result
        and (result.status is Status.INFEASIBLE or (result.status is Status.OPTIMAL and result.cheapest)),
        verdict=verdict(result) if result else "Stopped before a plan was found",
        grounds=result and grounds(result),
        score=options.current_value,
        ideal=options.ideal_value,
        chart=portfolio_chart(options, unpacked.plan),
        gauges=_bounds(scenario, limits[:GAUGES], typed_in),
        more_gauges=max(0, len(limits) - GAUGES),
        moved=flows.total(),
        flows=flows.most_common(100) if len(unpacked.planned_moves) > MOVES and len(flows) > 1 else [],
        moves=paged(request, unpacked.planned_moves, MOVES),
        priced=content.moves or content.default_costs or content.withdrawal,
        conflict=result
        and conflict is not None
        and conflict_sentence(conflict, result.stranded or (), minimal=result.conflict_minimal is True),
        repairs=run and askable and conflict and not options.stranded and Panel.of(run, HowToRepair()),
        flagged=scenario.study.object_set.filter(needs_review=True).count(),
    )


def plan(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    scenario = open_scenario(request, key)
    if scenario.study.kind == "efficiency":
        return redirect("efficiency", key)
    return _show(request, scenario, numbered_run(scenario, number) if number else latest_run(scenario), {})


def moves_table(request: HttpRequest, key: int, number: int) -> HttpResponse:
    """One page of a run's moves, found by name or area."""
    scenario, query = open_scenario(request, key), request.GET.get("q", "").strip().casefold()
    run = numbered_run(scenario, number)
    listed = unpack_run(run).planned_moves
    if query:
        listed = [
            c for c in listed if query in f"{c.object}\n{c.origin or OUTSIDE}\n{c.to or OUTSIDE}".casefold()
        ]
    return page(
        request,
        scenario,
        "plan/moves.html",
        "",
        run=run,
        moves=paged(request, listed, MOVES),
        askable=run == latest_run(scenario) and run.is_of(scenario),
    )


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
