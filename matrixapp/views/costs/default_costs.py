"""The grids of default costs, from each area to each other."""

from django.http import Http404, HttpRequest, HttpResponse

from matrixapp.services.grids import saving
from matrixapp.services.grids.default_costs import AMOUNTS, stored_defaults
from matrixapp.services.grids.moves import OUT, column_of
from matrixapp.study.wording.results import OUTSIDE
from matrixapp.views.costs.moves import AREAS_SHOWN
from matrixapp.views.grids import save_cells
from matrixapp.views.workspace import open_scenario, page, paged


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
