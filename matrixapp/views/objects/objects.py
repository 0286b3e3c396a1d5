"""The grid of objects."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.services.grids import saving
from matrixapp.services.grids.objects import ObjectGrid
from matrixapp.views.grids import GROUP, SHORT_NAME, Column, grid_rows, save_cells
from matrixapp.views.workspace import open_scenario, page

OFFERED_AREAS = 500


def _columns(grid: ObjectGrid) -> list[Column]:
    columns = [Column("name", "Name", "name")]
    for key, axis in grid.layout.axes.items():
        if axis.scale == axis.Scale.CATEGORIES:
            labels = [band.label for band in grid.layout.bands[key] if band.label]
            columns.append(Column(key, axis.name, "text", labels))
        else:
            columns.append(Column(key, axis.name, "number"))
    areas = [name for name in grid.names.area_keys if name]
    return [
        *columns,
        Column("area", "Area today", "text", areas[:OFFERED_AREAS]),
        Column("size", "Size", "number", optional="Such as staff or sales: it sizes the marker"),
        GROUP,
        Column("required", "Must-have", "tick", optional="It must end in some area"),
        SHORT_NAME,
    ]


def objects(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        return save_cells(request, saving.objects(scenario.study))
    if scenario.study.kind != "matrix":
        return redirect("projects" if scenario.study.kind == "selection" else "figures", key)
    grid = ObjectGrid(scenario.study)
    rows = grid_rows(request, scenario, _columns(grid), lambda listed: [grid.cells(item) for item in listed])
    return page(
        request, scenario, "objects/objects.html", "objects", has_matrix=bool(grid.layout.axes), **rows
    )
