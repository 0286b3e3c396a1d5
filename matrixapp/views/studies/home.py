"""The list of studies, and the ways to start one."""

from typing import Any

from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from msgspec.structs import replace

from matrixapp.charts.board import drawn_cells
from matrixapp.charts.style import tints
from matrixapp.models import Scenario
from matrixapp.services.accounts.access import scenarios_of
from matrixapp.services.runs.lifecycle import start_run
from matrixapp.services.studies import create_study, unused_study_name
from matrixapp.sheets.cells import Findings
from matrixapp.sheets.uploads import study_or_sheets
from matrixapp.study.errors import StudyError
from matrixapp.study.format.examples import EXAMPLES, example
from matrixapp.study.matrix.presets import PRESETS, custom_grid
from matrixapp.study.schema import Study
from matrixapp.views.fields import content_of
from matrixapp.views.plan.runs import launch
from matrixapp.views.studies.forms import CUSTOM, KINDS, NewStudyForm
from matrixapp.views.workspace import browser_style, paged, user_of


def _thumbnail(study: Study) -> dict[str, Any]:
    """The matrix as coloured squares."""
    matrix = study.matrix
    if matrix is None:
        return {}
    colours = tints({area.name: area.value for area in study.areas}, 1.6)
    across = matrix.x.bands
    cells = [(k % across, k // across, colours[area]) for k, (_, _, area) in enumerate(drawn_cells(matrix))]
    return {"columns": matrix.x.bands, "rows": matrix.y.bands, "cells": cells}


def _studies(request: HttpRequest, *, deleted: bool) -> QuerySet[Any]:
    """Each study's first scenario."""
    siblings = Scenario.objects.filter(study=OuterRef("study"))
    counts = Subquery(siblings.order_by().values("study").annotate(count=Count("pk")).values("count"))
    firsts = scenarios_of(user_of(request), deleted=deleted).filter(pk=Subquery(siblings.values("pk")[:1]))
    return (
        firsts.select_related("study__owner")
        .annotate(size=Count("study__object"), siblings=counts)
        .order_by("-study__updated", "pk")
    )


def home(request: HttpRequest, **context: Any) -> HttpResponse:
    listed = _studies(request, deleted=False)
    deleted = _studies(request, deleted=True).filter(role="owner")
    studies = {key: example(key) for key in EXAMPLES}
    examples = [(key, each.name, EXAMPLES[key], _thumbnail(each), each.kind) for key, each in studies.items()]
    return render(
        request,
        "studies/home.html",
        {"scenarios": paged(request, listed, 30), "deleted": deleted, "examples": examples, **context},
    )


def new_study(request: HttpRequest) -> HttpResponse:
    form = NewStudyForm(request.POST or None)
    if form.is_valid():
        content = replace(form.content(), number_style=browser_style(request))
        scenario = create_study(owner=user_of(request), content=content)
        if content.objects:
            return launch(start_run(scenario=scenario, author=user_of(request)))
        return redirect("matrix" if form.cleaned_data["template"] == CUSTOM else "objects", scenario.pk)
    offered = {**PRESETS, CUSTOM: custom_grid(3, 2)}
    presets = [(key, preset, _thumbnail(preset.study(""))) for key, preset in offered.items()]
    return render(request, "studies/new_study.html", {"form": form, "presets": presets, "kinds": KINDS})


@require_POST
def open_example(request: HttpRequest, key: str) -> HttpResponse:
    if key not in EXAMPLES:
        raise Http404
    user, content = user_of(request), example(key)
    name = unused_study_name(user, content.name)
    scenario = create_study(owner=user, content=replace(content, name=name))
    if scenario.study.kind == "efficiency":
        return redirect("efficiency", scenario.pk)
    return launch(start_run(scenario=scenario, author=user))


def upload_study(request: HttpRequest) -> HttpResponse:
    if (upload := request.FILES.get("file")) is None:
        return redirect("home")
    try:
        content = study_or_sheets(content_of(upload), Findings())
        if not isinstance(content, Study):
            raise StudyError("It is a table, not a whole study. Choose Import a file instead.")
    except StudyError as error:
        return home(request, faults=error.faults, file_name=upload.name)
    return redirect("plan", create_study(owner=user_of(request), content=content).pk)
