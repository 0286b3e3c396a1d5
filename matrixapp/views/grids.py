"""What the pages with a grid share. static/grids/grid.js is their other half."""

from collections.abc import Callable
from typing import Any

import msgspec
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Edit, Shown
from matrixapp.views.workspace import PAGE_SIZES, matching_objects, paged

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
