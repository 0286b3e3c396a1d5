"""The figures, and which columns are inputs and outputs."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Object
from matrixapp.services import figures as service
from matrixapp.services import grids
from matrixapp.services.cells import Shown
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording import counted
from matrixapp.views.grids import Column, grid_rows, save_cells
from matrixapp.views.workspace import confirm, open_scenario, page


def figures(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        return save_cells(request, grids.figures(study))
    indicators = list(study.indicators.all())
    columns: list[Column] = [("name", "Name", "name", [])]
    columns += [(service.figure_column(each.pk), each.name, "number", []) for each in indicators]

    def cells(listed: list[Object]) -> list[dict[str, Any]]:
        found = service.figure_cells(study, [item.pk for item in listed])
        return [{"name": Shown(item.name)} | found[item.pk] for item in listed]

    rows = grid_rows(request, scenario, columns, cells)
    return page(request, scenario, "efficiency/figures.html", "efficiency", indicators=indicators, **rows)


@require_POST
def save_column(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    study = open_scenario(request, key).study
    indicator = get_object_or_404(study.indicators, pk=number) if number else None
    try:
        name, role = request.POST.get("name", "").strip(), request.POST.get("role", "")
        service.save_indicator(study=study, indicator=indicator, name=name, role=role)
    except StudyError as error:
        messages.error(request, str(error))
    return redirect("figures", key)


def delete_column(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    indicator = get_object_or_404(scenario.study.indicators, pk=number)
    if request.method != "POST":
        detail = (
            f"Its {counted(indicator.figures.count(), 'figure')} go too. To keep "
            "them, mark it as not used instead."
        )
        return confirm(
            request, scenario, "efficiency", f"Delete the column {quoted(indicator.name)}?", detail
        )
    service.delete_indicator(indicator=indicator)
    return redirect("figures", key)
