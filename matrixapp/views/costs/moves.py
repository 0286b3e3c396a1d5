"""The grid of what each object's moves cost, use and are worth."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.moves import MoveGrid, Sheet, column_of
from matrixapp.services.grids.objects import mark_reviewed
from matrixapp.views.grids import save_cells
from matrixapp.views.workspace import PAGE_SIZES, is_htmx, matching_objects, open_scenario, page, paged

AREAS_SHOWN = 30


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
