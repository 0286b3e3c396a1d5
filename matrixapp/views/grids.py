"""The grids of objects, move costs and default costs. static/grids/grid.js is their other half."""

from collections.abc import Callable
from typing import Any

import msgspec
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.charts.matrix import matrix_chart
from matrixapp.charts.portfolio import has_areas_to_show, portfolio_chart
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit, Shown
from matrixapp.services.grids.default_costs import AMOUNTS, stored_defaults
from matrixapp.services.grids.moves import OUT, MoveGrid, Sheet, column_of
from matrixapp.services.grids.objects import ObjectGrid, mark_reviewed
from matrixapp.services.store.loading import load_study
from matrixapp.study.model.options import Options
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import OUTSIDE
from matrixapp.views.workspace import PAGE_SIZES, is_htmx, matching_objects, open_scenario, page, paged

AREAS_SHOWN = 30

Column = tuple[str, str, str, list[str]]
"""Its key, its label, its kind (name, text, number or tick), and the texts that it offers."""


def save_cells(request: HttpRequest, grid: saving.Grid) -> HttpResponse:
    try:
        edits = msgspec.json.decode(request.body, type=list[Edit])
    except msgspec.DecodeError as error:
        return HttpResponseBadRequest(str(error), content_type="text/plain")
    outcome = saving.save_grid(grid, edits, dry_run="dry_run" in request.GET)
    return HttpResponse(msgspec.json.encode(outcome), content_type="application/json")


def grid_row(columns: list[Column], cells: dict[str, Shown] | None = None) -> list[tuple[Any, ...]]:
    """Each column with its cell. Without `cells`, the blank row for a new entry."""
    return [(*column, None if cells is None else cells[column[0]]) for column in columns]


def grid_rows(
    request: HttpRequest,
    scenario: models.Scenario,
    columns: list[Column],
    cells: Callable[[list[models.Object]], list[dict[str, Shown]]],
) -> dict[str, Any]:
    """What grids/object_grid.html shows: one page of the objects that match the search."""
    query = request.GET.get("q", "")
    listed = paged(request, matching_objects(scenario, query))
    shown = zip(listed, cells(list(listed)), strict=True)
    return {
        "listed": listed,
        "sizes": PAGE_SIZES,
        "query": query,
        "columns": columns,
        "rows": [(item, grid_row(columns, own)) for item, own in shown],
        "blank": grid_row(columns),
    }


def today_context(content: Study) -> dict[str, Any]:
    """What objects/today.html shows."""
    options = Options(content)
    chart = matrix_chart(content) if has_areas_to_show(content) else None
    chart = portfolio_chart(options) if content.kind == "selection" else chart
    return {
        "content": content,
        "options": options,
        "chart": chart,
        "score": options.current_value,
        "ideal": options.ideal_value,
    }


def today(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    return page(
        request, scenario, "objects/today.html", "", **today_context(load_study(scenario, scores_only=True))
    )


def objects(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        return save_cells(request, saving.objects(scenario.study))
    if scenario.study.kind != "matrix":
        return redirect("projects" if scenario.study.kind == "selection" else "figures", key)
    grid = ObjectGrid(scenario.study)
    layout = grid.layout
    columns: list[Column] = [("name", "Name", "name", [])]
    for axis_key, axis in layout.axes.items():
        labels = [band.label for band in layout.bands[axis_key] if band.label]
        numeric = axis.scale != axis.Scale.CATEGORIES
        columns.append((axis_key, axis.name, "number" if numeric else "text", [] if numeric else labels))
    columns += [("area", "Area today", "text", [name for name in grid.names.area_keys if name][:500])]
    columns += [
        ("size", "Size", "number", []),
        ("group", "Group", "text", []),
        ("required", "Required", "tick", []),
    ]
    rows = grid_rows(request, scenario, columns, lambda listed: [grid.cells(item) for item in listed])
    return page(request, scenario, "objects/objects.html", "objects", has_matrix=bool(layout.axes), **rows)


def _sheet(request: HttpRequest, scenario: models.Scenario) -> Sheet:
    name = request.GET.get("sheet", "cost")
    if name.isdecimal():
        return get_object_or_404(scenario.study.resources, pk=int(name))
    if name not in ("cost", "value"):
        raise Http404
    return name


def moves(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, sheet, query = scenario.study, _sheet(request, scenario), request.GET.get("q", "")
    if request.method == "POST":
        return save_cells(request, saving.moves(scenario, sheet))
    found = matching_objects(scenario, query)
    listed = paged(request, found.filter(needs_review=True) if request.GET.get("review") else found)
    grid = MoveGrid(scenario, sheet, [item.pk for item in listed])
    areas = paged(request, study.areas.all(), AREAS_SHOWN, "areas")
    columns = [(area.pk, area.name, grid.ranks.get(area.pk, 0)) for area in areas] + [
        (None, "Withdraw", None)
    ]
    return page(
        request,
        scenario,
        "costs/moves.html",
        "moves",
        listed=listed,
        sizes=PAGE_SIZES,
        query=query,
        areas=areas,
        columns=columns,
        rows=[
            (
                item,
                [
                    (column_of(area), name, area == item.area_id, grid.cell(item, area))
                    for area, name, _ in columns
                ],
            )
            for item in listed
        ],
        sheet=sheet,
        resources=study.resources.all(),
        flagged=study.object_set.filter(needs_review=True).count(),
    )


@require_POST
def reviewed(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    mark_reviewed(study=open_scenario(request, key).study, key=number)
    return HttpResponse() if is_htmx(request) else redirect("moves", key)


def default_costs(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        if (amount := request.GET.get("amount", "cost")) not in AMOUNTS:
            raise Http404
        return save_cells(request, saving.defaults(study, amount))
    origins, areas = (paged(request, study.areas.all(), AREAS_SHOWN, name) for name in ("origins", "areas"))
    rows, columns = (
        [*((column_of(a.pk), a.name) for a in listed), (OUT, OUTSIDE)] for listed in (origins, areas)
    )
    stored = stored_defaults(study)
    tables = {
        amount: [
            (row, origin, [(to, name, getattr(stored.get((row, to)), amount, None)) for to, name in columns])
            for row, origin in rows
        ]
        for amount in AMOUNTS
    }
    context = {"tables": tables, "columns": columns, "origins": origins, "areas": areas}
    return page(
        request,
        scenario,
        "costs/default_costs.html",
        "moves",
        resources=study.resources.all(),
        sheet="defaults",
        **context,
    )
