"""The page of a closed panel's result, from which an editor applies it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.models import Scenario
from matrixapp.services.panel.applying import CHANGED, apply_result
from matrixapp.study.errors import StudyError
from matrixapp.study.panel.effects import effects_of
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.results import counted
from matrixapp.views.panel.result.opening import closed_pool, no_result
from matrixapp.views.panel.result.ratings import rating_table
from matrixapp.views.panel.result.weights import axis_results, member_results
from matrixapp.views.workspace import open_scenario, page, paged

ROWS = 15  # of the table of ratings, on one page


def _apply(request: HttpRequest, scenario: Scenario) -> None:
    study, seen = scenario.study, request.POST.get("revision", "")
    try:
        if not (seen.isdecimal() and len(seen) < 20):
            raise StudyError(CHANGED)
        effects = apply_result(scenario=scenario, revision=int(seen))
    except StudyError as error:
        messages.error(request, str(error))
        return
    told = f"Applied {effects.summary}."
    if effects.shifts:
        told += f" {counted(len(effects.shifts), study.noun_one, study.noun_many)} changed area."
    messages.success(request, told)


def result(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        _apply(request, scenario)
        return redirect("panel-result", key)
    pool = closed_pool(scenario)
    if pool is None:
        return no_result(request, scenario)
    axes, ratings, effects = axis_results(pool), rating_table(pool), effects_of(pool.study, pool.agreed)
    query = request.GET.get("q", "")
    matching = [row for row in ratings.rows if query.strip().casefold() in row.name.casefold()]
    heard = {member.name for member in pool.heard}
    return page(
        request,
        scenario,
        "panel/result/page.html",
        "panel",
        pool=pool,
        unheard=[member.name for member in pool.panel.members if member.name not in heard],
        method=METHODS[pool.panel.method],
        effects=effects,
        unrated=list(effects.unrated),
        axes=axes,
        has_pairs=any(each.pairs for each in axes),
        ratings=ratings,
        listed=paged(request, matching, ROWS),
        is_searchable=len(ratings.rows) > ROWS,
        query=query,
        members=member_results(pool),
        notes=[member for member in pool.panel.members if member.note],
    )
