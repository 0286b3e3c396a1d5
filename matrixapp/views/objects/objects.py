"""The grid of objects."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from matrixapp.services.grids import saving
from matrixapp.services.grids.objects import ObjectGrid
from matrixapp.views.grids import Column, grid_rows, save_cells
from matrixapp.views.workspace import open_scenario, page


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
