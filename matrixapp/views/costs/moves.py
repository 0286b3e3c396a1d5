"""The grid of what each object's moves cost, use and are worth."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Shown
from matrixapp.services.grids.moves import MoveGrid, Sheet
from matrixapp.services.grids.objects import mark_reviewed
from matrixapp.study.numbers.exact import Number
from matrixapp.study.wording.results import place, with_aside
from matrixapp.views.grids import save_cells
from matrixapp.views.workspace import PAGE_SIZES, is_htmx, matching_objects, open_scenario, page, paged

AREAS_SHOWN = 30


class AreaColumn(NamedTuple):
    area: int | None  # None for outside
    name: str
    rank: Number | None


class MoveCell(NamedTuple):
    column: str
    area_name: str
    is_today: bool
    shown: Shown


@dataclass(frozen=True)
class MoveTable:
    columns: list[AreaColumn]
    rows: list[tuple[models.Object, list[MoveCell]]]


def _row(grid: MoveGrid, item: models.Object, columns: list[AreaColumn]) -> list[MoveCell]:
    cells = grid.cells(item, [column.area for column in columns])
    return [
        MoveCell(key, column.name, column.area == item.area_id, shown)
        for column, (key, shown) in zip(columns, cells.items(), strict=True)
    ]


def _table(
    scenario: models.Scenario, sheet: Sheet, items: list[models.Object], areas: Iterable[models.Area]
) -> MoveTable:
    grid = MoveGrid(scenario, sheet, [item.pk for item in items])
    columns = [AreaColumn(area.pk, area.name, grid.ranks.get(area.pk, 0)) for area in areas]
    columns.append(AreaColumn(None, place(None, scenario.study.kind), None))
    return MoveTable(columns, [(item, _row(grid, item, columns)) for item in items])


def _sheet(request: HttpRequest, scenario: models.Scenario) -> Sheet:
    name = request.GET.get("sheet", "cost")
    if name.isdecimal():
        return get_object_or_404(scenario.study.resources, pk=int(name))
    if name not in ("cost", "value"):
        raise Http404
    return name


def _title(study: models.Study, sheet: Sheet) -> str:
    if isinstance(sheet, models.Resource):
        return with_aside(sheet.name, sheet.unit)
    is_list = study.kind == models.Study.Kind.SELECTION
    if sheet == "value":
        return "Values by pot" if is_list else "Values"
    return with_aside("Costs by pot" if is_list else "Move costs", study.currency)


def moves(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    sheet = _sheet(request, scenario)
    if request.method == "POST":
        return save_cells(request, saving.moves(scenario, sheet))
    query = request.GET.get("q", "")
    found = matching_objects(scenario, query)
    listed = paged(request, found.filter(needs_review=True) if request.GET.get("review") else found)
    areas = paged(request, study.areas.all(), AREAS_SHOWN, "areas")
    return page(
        request,
        scenario,
        "costs/moves.html",
        "moves",
        listed=listed,
        sizes=PAGE_SIZES,
        query=query,
        areas=areas,
        grid=_table(scenario, sheet, list(listed), areas),
        sheet=sheet,
        title=_title(study, sheet),
        flagged=study.object_set.filter(needs_review=True).count(),
    )


@require_POST
def reviewed(request: HttpRequest, key: int, number: int | None = None) -> HttpResponse:
    mark_reviewed(study=open_scenario(request, key).study, key=number)
    return HttpResponse() if is_htmx(request) else redirect("moves", key)
