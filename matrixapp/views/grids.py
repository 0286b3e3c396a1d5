"""What the pages with a grid share. static/grids/grid.js is their other half."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import msgspec
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Cells, Edit, Shown, Undo
from matrixapp.services.grids.undoing import undo_save
from matrixapp.views.workspace import PAGE_SIZES, matching_objects, paged

NEW_NAME = "Add a name…"
_decoder: msgspec.json.Decoder[list[Edit] | Undo] = msgspec.json.Decoder(list[Edit] | Undo)


class Column(NamedTuple):
    key: str
    label: str
    kind: str  # name, text, number or tick
    options: Sequence[str] = ()  # the texts that it offers
    optional: str = ""  # what it is for, if it may stay out of sight while it is empty
    hidden: bool = False


GROUP = Column("group", "Group", "text", optional="Such as a department, which can have its own budget")
SHORT_NAME = Column("short_name", "Short name", "text", optional="Its label on charts, where room is tight")

DrawnRow = list[tuple[Column, Shown]]


@dataclass(frozen=True)
class DrawnGrid:
    """What grids/object_grid.html shows."""

    columns: list[Column]
    rows: list[tuple[Any, DrawnRow]]  # each with the stored thing that it stands for

    @property
    def hidden_columns(self) -> list[Column]:
        return [column for column in self.columns if column.hidden]

    @property
    def blank(self) -> DrawnRow:
        """The row for a new entry."""
        return [(column, Shown(hint=NEW_NAME if column.key == "name" else "")) for column in self.columns]


def draw_grid(columns: list[Column], rows: Iterable[tuple[Any, Cells]]) -> DrawnGrid:
    rows = list(rows)

    def is_unused(column: Column) -> bool:
        return bool(column.optional) and not any(cells[column.key].text for _, cells in rows)

    def drawn(cells: Cells) -> DrawnRow:
        return [(column, cells[column.key]) for column in columns]

    columns = [column._replace(hidden=column.hidden or is_unused(column)) for column in columns]
    return DrawnGrid(columns, [(item, drawn(cells)) for item, cells in rows])


def save_cells(request: HttpRequest, grid: saving.Grid) -> HttpResponse:
    """The body is a list of edits, or else asks to undo an earlier one."""
    try:
        asked = _decoder.decode(request.body)
    except msgspec.DecodeError as error:
        return HttpResponseBadRequest(str(error), content_type="text/plain")
    if isinstance(asked, Undo):
        outcome = undo_save(grid, asked)
    else:
        outcome = saving.save_grid(grid, asked, dry_run="dry_run" in request.GET)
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
    asked = request.GET.getlist("column")  # a link may ask for an optional column
    columns = [column._replace(optional="") if column.key in asked else column for column in columns]
    grid = draw_grid(columns, zip(items, cells(items), strict=True))
    return {"grid": grid, "listed": listed, "sizes": PAGE_SIZES, "query": query}
