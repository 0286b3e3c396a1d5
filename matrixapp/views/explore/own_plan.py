"""What about my plan?"""

import msgspec
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from matrixapp.charts.board import board
from matrixapp.models import Scenario
from matrixapp.questions.why import KeepThese
from matrixapp.questions.why_wording import obstacle_sentence
from matrixapp.services.runs import own_plans
from matrixapp.services.runs.lifecycle import record_chosen_plan, start_run
from matrixapp.services.runs.unpacked import best_run, outline_of, read_scenario, unpack_run
from matrixapp.study.errors import StudyError
from matrixapp.study.model.totals import Totals
from matrixapp.study.plan.gauges import gauges
from matrixapp.study.wording.results import against
from matrixapp.views.inquiries import Panel
from matrixapp.views.plan.runs import latest_run, launch
from matrixapp.views.workspace import is_htmx, open_scenario, page, user_of

GAUGES = 20


class Drop(msgspec.Struct):
    """Without an `area`, the object is let go."""

    object: str
    area: str | msgspec.UnsetType | None = msgspec.UNSET


def _completion(scenario: Scenario) -> Panel | None:
    run, kept = latest_run(scenario), own_plans.own_places(scenario, kept=True)
    return Panel.of(run, KeepThese(tuple(kept.items()))) if run and run.is_of(scenario) else None


def own_plan(request: HttpRequest, key: int) -> HttpResponse:
    """The board. A POST from static/explore/own-plan.js places one object first."""
    scenario, fault = open_scenario(request, key), ""
    if request.method == "POST":
        try:
            drop = msgspec.json.decode(request.body, type=Drop)
            if drop.area is msgspec.UNSET:
                own_plans.release_object(scenario=scenario, name=drop.object)
            else:
                own_plans.place_object(scenario=scenario, name=drop.object, area=drop.area)
        except (StudyError, msgspec.DecodeError) as error:
            fault = str(error)
    compiled, kept = read_scenario(scenario), own_plans.own_places(scenario, kept=True)
    totals, query = Totals(compiled, own_plans.own_places(scenario)), request.GET.get("q", "").strip()
    best = (run := best_run(scenario)) and outline_of(run)
    panel = _completion(scenario) if "complete" in request.GET and request.method == "GET" else None
    limits = sorted(gauges(compiled.study, totals.uses, totals.broken), key=lambda gauge: not gauge.broken)
    order = {limit.name: k for k, limit in enumerate(compiled.study.limits)}
    return page(
        request,
        scenario,
        "explore/own_plan.html",
        "explore",
        board=board(compiled.options, totals.ends, kept, query),
        totals=totals,
        kept=len(kept),
        query=query,
        fault=fault,
        best=best,
        against=best and against(totals.value, totals.cost, best, compiled.study.currency),
        gauges=sorted(limits[:GAUGES], key=lambda gauge: order[gauge.limit.name]),
        currency=compiled.study.currency,
        panel=panel,
        obstacle=panel and panel.found and panel.found.impossible and obstacle_sentence(panel.found),
    )


@require_POST
def act(request: HttpRequest, key: int) -> HttpResponse:
    """Each of the page's buttons, by the name in `do`."""
    scenario, user, do = open_scenario(request, key), user_of(request), request.POST.get("do")
    here = reverse("own-plan", args=[key])
    if do in ("solve", "complete"):
        here += "?complete=1" * (do == "complete")
        if do == "solve" or _completion(scenario) is None:
            return launch(start_run(scenario=scenario, author=user), here)
    elif do == "clear":
        own_plans.fill_in(scenario=scenario, plan={}, keep=False)
    elif do == "best" and (run := best_run(scenario)):
        own_plans.fill_in(scenario=scenario, plan=unpack_run(run).plan or {}, keep=False)
    elif do == "fill" and (panel := _completion(scenario)) and panel.found and panel.found.plan:
        own_plans.fill_in(
            scenario=scenario, plan=panel.found.plan.named(read_scenario(scenario).options), keep=True
        )
        doubt = (
            "No plan that keeps them scores more."
            if panel.found.exact
            else "It is not proven to be the best way."
        )
        messages.success(request, f"The rest is filled in around your choices. {doubt}")
    elif do == "use":
        try:
            record_chosen_plan(scenario=scenario, author=user, places=own_plans.own_places(scenario))
            return redirect("plan", key)
        except StudyError as error:
            messages.error(request, f"This cannot be the plan. {error}")
    return HttpResponse(headers={"HX-Redirect": here}) if is_htmx(request) else redirect(here)
