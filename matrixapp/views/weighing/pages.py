"""The pages that weigh an axis's criteria, and rank a scenario's areas, one pair at a time."""

from collections.abc import Callable, Mapping
from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from matrixapp.models import Scenario
from matrixapp.services.locks import snapshot
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.loading import load_choices, load_study
from matrixapp.services.weighing import use_ranks, use_weights
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import weights_of
from matrixapp.study.matrix.ranks import ranks_from, top_rank
from matrixapp.study.panel.effects import effects_of
from matrixapp.study.panel.pooling import Judgements, signed_weights
from matrixapp.study.weighing.weights import MOST_NAMES
from matrixapp.study.wording.results import counted
from matrixapp.views.weighing.screen import Screen
from matrixapp.views.workspace import alone, open_scenario, page

CHANGED = "The study has changed meanwhile. Your answers are kept: check what they give now, and try again."


def _revisions(scenario: Scenario) -> str:
    return f"{scenario.study.revision}-{scenario.revision}"


def _cannot_compare(request: HttpRequest, names: Mapping[int, str], many: str) -> bool:
    """If so, the user is told why."""
    if 2 <= len(names) <= MOST_NAMES:
        return False
    messages.error(request, f"Comparing needs from 2 to {MOST_NAMES} {many}, not {len(names)}.")
    return True


def _use(
    request: HttpRequest, scenario: Scenario, screen: Screen, store: Callable[[], None], told: str, route: str
) -> HttpResponse:
    """Store what the page showed, or else return to it with the answers."""
    try:
        if request.POST.get("revisions") != _revisions(scenario) or not screen.is_finished:
            raise StudyError(CHANGED)
        store()
    except StudyError as error:
        messages.error(request, str(error))
        return redirect(request.get_full_path())
    messages.success(request, told)
    return redirect(route, scenario.pk)


@alone
def weigh(request: HttpRequest, key: int, axis: str) -> HttpResponse:
    scenario = open_scenario(request, key)
    with snapshot():
        stored = get_object_or_404(scenario.study.axes, key=axis)
        names = dict(stored.criteria.values_list("pk", "name"))
        present = Layout(scenario.study).axis(axis)
    if _cannot_compare(request, names, "criteria"):
        return redirect("criteria", key)
    screen = Screen(names, request.GET)
    if "answer" in request.GET:
        return redirect(request.path + screen.after(request.GET["answer"]))
    weights = signed_weights(present, screen.interview.weighing)
    effects = effects_of(load_study(scenario), Judgements(weights, {})) if screen.is_finished else None
    if request.method == "POST":
        told = f"{stored.name} has its new weights."
        if effects and effects.shifts:
            study = scenario.study
            told += f" {counted(len(effects.shifts), study.noun_one, study.noun_many)} changed area."
        method = screen.interview.method
        store = partial(use_weights, axis=stored, weights=weights, method=method)
        return _use(request, scenario, screen, store, told, "criteria")
    return page(
        request,
        scenario,
        "weighing/criteria.html",
        "criteria",
        screen=screen,
        rows=screen.rows(weights_of(present), weights),
        revisions=_revisions(scenario),
        axis=stored,
        effects=effects,
    )


@alone
def weigh_ranks(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    with snapshot():
        names = dict(scenario.study.areas.values_list("pk", "name"))
        present = {area.name: area.value for area in load_choices(scenario, ranks_only=True).areas}
    if _cannot_compare(request, names, "areas"):
        return redirect("matrix", key)
    screen = Screen(names, request.GET)
    if "answer" in request.GET:
        return redirect(request.path + screen.after(request.GET["answer"]))
    ranks = ranks_from(screen.interview.weighing.shares, top_rank(present.values()))
    if request.method == "POST":
        store = partial(use_ranks, scenario=scenario, ranks=ranks, method=screen.interview.method)
        return _use(request, scenario, screen, store, "The areas have their new ranks.", "matrix")
    return page(
        request,
        scenario,
        "weighing/ranks.html",
        "matrix",
        screen=screen,
        rows=screen.rows(present, ranks),
        revisions=_revisions(scenario),
        top=max(ranks.values()),
        are_in_use=ranks == present,
        lifted=[name for name, rank in present.items() if rank <= 0],
    )
