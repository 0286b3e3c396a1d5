"""What the pages with a grid share. static/grids/grid.js is their other half."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import msgspec
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Cells, Edit, Shown
from matrixapp.views.workspace import PAGE_SIZES, matching_objects, paged


class Column(NamedTuple):
    key: str
    label: str
    kind: str  # name, text, number or tick
    options: Sequence[str] = ()  # the texts that it offers


DrawnRow = list[tuple[Column, Shown | None]]


@dataclass(frozen=True)
class DrawnGrid:
    """What grids/object_grid.html shows."""

    columns: list[Column]
    rows: list[tuple[Any, DrawnRow]]  # each with the stored thing that it stands for

    @property
    def blank(self) -> DrawnRow:
        """The row for a new entry."""
        return [(column, None) for column in self.columns]


def draw_grid(columns: list[Column], rows: Iterable[tuple[Any, Cells]]) -> DrawnGrid:
    def drawn(cells: Cells) -> DrawnRow:
        return [(column, cells[column.key]) for column in columns]

    return DrawnGrid(columns, [(item, drawn(cells)) for item, cells in rows])


def save_cells(request: HttpRequest, grid: saving.Grid) -> HttpResponse:
    try:
        edits = msgspec.json.decode(request.body, type=list[Edit])
    except msgspec.DecodeError as error:
        return HttpResponseBadRequest(str(error), content_type="text/plain")
    outcome = saving.save_grid(grid, edits, dry_run="dry_run" in request.GET)
    return HttpResponse(msgspec.json.encode(outcome), content_type="application/json")


def grid_rows(
    request: HttpRequest,
    scenario: models.Scenario,
    columns: list[Column],
    cells: Callable[[list[models.Object]], list[Cells]],
) -> dict[str, Any]:
    """A grid of one page of the objects that match the search, with what the search box and pager need."""
    query = request.GET.get("q", "")
    listed = paged(request, matching_objects(scenario, query))
    items = list(listed)
    grid = draw_grid(columns, zip(items, cells(items), strict=True))
    return {"grid": grid, "listed": listed, "sizes": PAGE_SIZES, "query": query}
