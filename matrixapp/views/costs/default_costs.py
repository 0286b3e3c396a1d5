"""The grids of default costs, from each area to each other."""

from collections.abc import Iterable
from typing import NamedTuple

from django.http import Http404, HttpRequest, HttpResponse

from matrixapp.models import Area, Criterion
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Shown
from matrixapp.services.grids.default_costs import AMOUNTS, StoredDefaults, default_cells, stored_defaults
from matrixapp.services.grids.moves import OUT, column_of
from matrixapp.study.wording.results import place
from matrixapp.views.costs.moves import AREAS_SHOWN
from matrixapp.views.grids import save_cells
from matrixapp.views.workspace import open_scenario, page, paged


class OriginRow(NamedTuple):
    key: str
    name: str
    cells: list[tuple[str, str, Shown]]  # each with its column's key and name


def _headings(areas: Iterable[Area], kind: str) -> dict[str, str]:
    """By the key of the row or column."""
    return {column_of(area.pk): area.name for area in areas} | {OUT: place(None, kind)}


def _table(
    stored: StoredDefaults, amount: str, rows: dict[str, str], columns: dict[str, str]
) -> list[OriginRow]:
    table = []
    for row, origin in rows.items():
        cells = default_cells(stored, amount, row, columns)
        table.append(OriginRow(row, origin, [(to, name, cells[to]) for to, name in columns.items()]))
    return table


def default_costs(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        if (amount := request.GET.get("amount", "cost")) not in AMOUNTS:
            raise Http404
        return save_cells(request, saving.defaults(study, amount))
    origins = paged(request, study.areas.all(), AREAS_SHOWN, "origins")
    areas = paged(request, study.areas.all(), AREAS_SHOWN, "areas")
    rows, columns = _headings(origins, study.kind), _headings(areas, study.kind)
    stored = stored_defaults(study)
    return page(
        request,
        scenario,
        "costs/default_costs.html",
        "moves",
        tables={amount: _table(stored, amount, rows, columns) for amount in AMOUNTS},
        columns=columns,
        origins=origins,
        offers_points=not (stored or study.actions.exists())
        and Criterion.objects.filter(axis__study=study).exists(),
        areas=areas,
    )
