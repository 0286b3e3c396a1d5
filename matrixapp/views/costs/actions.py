"""The grid of actions, and the shortest way to fill it: a cost for one more point on each criterion."""

from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse

from matrixapp.services.grids import saving
from matrixapp.services.grids.actions import ActionGrid
from matrixapp.services.grids.point_costs import PointCosts
from matrixapp.services.store.periods import SIDES
from matrixapp.study.wording.results import with_aside
from matrixapp.views.grids import Column, draw_grid, save_cells
from matrixapp.views.workspace import PAGE_SIZES, open_scenario, page, paged


def _columns(grid: ActionGrid) -> list[Column]:
    study, units = grid.study, dict(grid.study.resources.values_list("name", "unit"))
    by_figure = f"Times the {study.noun_one}'s own figure"
    periods = list(grid.names.period_keys)
    window = [Column(side, side.capitalize(), "text", periods) for side in SIDES] if periods else []
    return [
        Column("name", "Action", "name"),
        Column("adds", "What it adds", "text", [f"{name} +1" for name in grid.adds.names]),
        Column("cost", with_aside("Cost", study.currency), "number"),
        Column("cost_per_size", "Cost per size", "number", optional=f"Times the {study.noun_one}'s size"),
        *(Column(key, f"Cost per {name}", "number", optional=by_figure) for key, name in grid.rates.items()),
        *(Column(key, with_aside(name, units[name]), "number") for key, name in grid.uses.items()),
        Column("times", "Times at most", "number"),
        *window,
        Column("objects", "Only for", "text"),
        Column("groups", "Only in groups", "text", optional="Keep it to some departments"),
        Column("shared", "Shared", "tick"),
    ]


def actions(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if not study.axes.exists():
        raise Http404
    if request.method == "POST":
        return save_cells(request, saving.actions(study))
    query = request.GET.get("q", "").strip()
    found = study.actions.all()
    if query:
        for_objects = study.actions.filter(takers__object__name__icontains=query).values("pk")
        found = found.filter(Q(name__icontains=query) | Q(pk__in=for_objects))
    listed, grid = paged(request, found), ActionGrid(study)
    rows = grid.rows([action.pk for action in listed])
    return page(
        request,
        scenario,
        "costs/actions.html",
        "actions",
        grid=draw_grid(_columns(grid), [(action, rows[action.pk][1]) for action in listed]),
        example=grid.adds.names[0],
        is_rated=bool(grid.names.criterion_keys),
        listed=listed,
        sizes=PAGE_SIZES,
        query=query,
    )


def point_costs(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        return save_cells(request, saving.point_costs(scenario.study))
    grid = PointCosts(scenario.study)
    rows = [(criterion, grid.cells(criterion)) for criterion in grid.criteria.values()]
    has_budget = scenario.limits.filter(measure="cost").exists()
    return page(request, scenario, "costs/point_costs.html", "point-costs", rows=rows, has_budget=has_budget)
