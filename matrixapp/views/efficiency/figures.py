"""The figures, and which columns are inputs and outputs."""

from functools import partial

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp.models import Indicator
from matrixapp.services.grids import figures as service
from matrixapp.services.grids import saving
from matrixapp.services.history.authors import Spot, who_has_just
from matrixapp.services.store.months import other_columns
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.results import counted
from matrixapp.views.grids import Column, grid_rows, save_cells
from matrixapp.views.workspace import UNDOABLE, alone, confirm, open_scenario, page


def figures(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        return save_cells(request, saving.figures(study))
    indicators = other_columns(study)
    columns = [Column("name", "Name", "name")]
    columns += [Column(service.figure_column(each.pk), each.name, "number") for each in indicators]
    rows = grid_rows(request, scenario, columns, partial(service.figure_cells, study))
    return page(request, scenario, "efficiency/figures.html", "efficiency", indicators=indicators, **rows)


def _wanted(request: HttpRequest, column: Indicator, field: str) -> str:
    """What the page did not change stays as it is stored, which may be newer than the page."""
    stored, posted = getattr(column, field), request.POST.get(field, "").strip()
    seen = as_stored(request.POST.get(f"was-{field}", stored), stored)
    if as_stored(posted, seen) == seen:
        return str(stored)
    if stored not in (seen, posted):
        who = who_has_just(column.study_id, Spot(Indicator, field, id=column.pk))
        raise StudyError(
            f"{who} changed this column's {field} to {quoted(stored or 'not used')}, "
            f"so your {quoted(posted or 'not used')} was not saved."
        )
    return posted


@require_POST
@alone
def save_column(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    study = open_scenario(request, key).study
    column = study.indicators.filter(pk=number).first() if number else Indicator(study=study)
    if column is None and "was-name" not in request.POST:
        raise Http404
    try:
        if column is None:
            who = who_has_just(study.pk, Spot(Indicator, "id", id=number))
            raise StudyError(f"{who} deleted the column {quoted(request.POST.get('name', ''))}. {UNDOABLE}")
        name, role = (_wanted(request, column, field) for field in ("name", "role"))
        if not column.pk or (name, role) != (column.name, column.role):
            service.save_indicator(study=study, indicator=column if column.pk else None, name=name, role=role)
    except StudyError as error:
        messages.error(request, str(error))
    return redirect("figures", key)


def delete_column(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    indicator = get_object_or_404(scenario.study.indicators, pk=number)
    if request.method != "POST":
        detail = (
            f"Its {counted(indicator.figures.count(), 'figure')} go too. To keep "
            f"them, mark it as not used instead. {UNDOABLE}"
        )
        return confirm(
            request, scenario, "efficiency", f"Delete the column {quoted(indicator.name)}?", detail
        )
    service.delete_indicator(indicator=indicator)
    return redirect("figures", key)
