"""Criteria and their weights, the grid of ratings, and the page that explains one object."""

from dataclasses import dataclass
from typing import NamedTuple

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.http import require_POST

from matrixapp import models
from matrixapp.services.grids import saving
from matrixapp.services.grids.cells import Shown
from matrixapp.services.grids.criteria import RatingGrid, criterion_cells, rescale_weights
from matrixapp.services.grids.moves import MoveGrid
from matrixapp.services.grids.objects import ObjectGrid
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.panel import has_closed_panel
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import Scoring, are_rounded_unevenly, total_weight, weighted_sum
from matrixapp.study.numbers.exact import Number
from matrixapp.views.grids import Column, DrawnGrid, draw_grid, save_cells
from matrixapp.views.workspace import PAGE_SIZES, matching_objects, open_scenario, page, paged

COLUMNS = [
    Column("name", "Criterion", "name"),
    Column("weight", "Weight", "number"),
    Column("min", "Bottom of the scale", "number", optional="No rating counts for less, whatever is done"),
    Column("max", "Top of the scale", "number", optional="No rating counts for more, whatever is done"),
]


@dataclass(frozen=True)
class Weights:
    """One axis's criteria."""

    axis: models.Axis
    grid: DrawnGrid
    total: Number
    are_uneven: bool


class Part(NamedTuple):
    criterion: models.Criterion
    rating: Number | None
    adds: Number | None


@dataclass(frozen=True)
class Breakdown:
    """What makes up an object's score on one axis."""

    weights: Weights
    parts: list[Part]
    score: Number | None

    @property
    def largest(self) -> Number:
        return max((part.adds for part in self.parts if part.adds and part.adds > 0), default=1)


class Destination(NamedTuple):
    area: str | None
    is_today: bool
    cost: Shown
    value: Shown


def _axes(scenario: models.Scenario) -> QuerySet[models.Axis]:
    """Those that can be a weighted sum."""
    return scenario.study.axes.exclude(scale=models.Axis.Scale.CATEGORIES).order_by("key")


def _weights(axis: models.Axis) -> Weights:
    criteria = list(axis.criteria.all())
    grid = draw_grid(COLUMNS, [(each, criterion_cells(each)) for each in criteria])
    given = [each.weight for each in criteria]
    return Weights(axis, grid, total_weight(given), are_rounded_unevenly(given))


def criteria(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    axes = list(_axes(scenario))
    weighted = [_weights(axis) for axis in axes]
    has_criteria = any(each.grid.rows for each in weighted)
    return page(
        request,
        scenario,
        "objects/criteria.html",
        "criteria",
        axes=axes,
        weighted=weighted,
        has_criteria=has_criteria,
    )


def weights(request: HttpRequest, key: int, axis: str) -> HttpResponse:
    """Saves an axis's criteria, and shows what their weights add up to."""
    scenario = open_scenario(request, key)
    stored = get_object_or_404(_axes(scenario), key=axis)
    if request.method == "POST":
        return save_cells(request, saving.criteria(stored))
    return page(request, scenario, "objects/axis_weights.html", "", weights=_weights(stored))


@require_POST
def rescale(request: HttpRequest, key: int, axis: str) -> HttpResponse:
    try:
        rescale_weights(axis=get_object_or_404(_axes(open_scenario(request, key)), key=axis))
        messages.success(request, "The weights now add up to 1, and the scores have changed with them.")
    except StudyError as error:
        messages.error(request, str(error))
    return redirect("criteria", key)


def ratings(request: HttpRequest, key: int, axis: str) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored = get_object_or_404(_axes(scenario), key=axis)
    if request.method == "POST":
        return save_cells(request, saving.ratings(stored))
    query = request.GET.get("q", "")
    listed = paged(request, matching_objects(scenario, query))
    grid = RatingGrid(stored, [item.pk for item in listed])
    labels = [*(criterion.name for criterion in grid.criteria), "Score"]
    return page(
        request,
        scenario,
        "objects/ratings.html",
        "criteria",
        weights=_weights(stored),
        axes=_axes(scenario),
        criteria=grid.criteria,
        rows=[(item, list(zip(labels, grid.cells(item.pk).items(), strict=True))) for item in listed],
        listed=listed,
        sizes=PAGE_SIZES,
        query=query,
    )


def _breakdown(layout: Layout, key: str, item: models.Object) -> Breakdown:
    given = layout.ratings([item.pk]).get(item.pk, {})
    counted = Scoring(layout.axis(key)).counted(given)
    parts = [
        Part(each, given.get(each.name), weighted_sum({each.name: each.weight}, counted))
        for each in layout.criteria[key]
    ]
    return Breakdown(_weights(layout.axes[key]), parts, layout.score(key, given))


def _destinations(
    scenario: models.Scenario, item: models.Object, areas: dict[int | None, str | None]
) -> list[Destination]:
    costs = MoveGrid(scenario, "cost", [item.pk])
    values = MoveGrid(scenario, "value", [item.pk])
    return [
        Destination(name, area == item.area_id, costs.cell(item, area), values.cell(item, area))
        for area, name in areas.items()
        if costs.is_possible(item, area)
    ]


def one_object(request: HttpRequest, key: int, number: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    item = get_object_or_404(scenario.study.object_set, pk=number)
    grid = ObjectGrid(scenario.study)
    cells = grid.cells(item)
    return page(
        request,
        scenario,
        "objects/object.html",
        "objects",
        item=item,
        list_route={"matrix": "objects", "selection": "projects"}.get(scenario.study.kind, "figures"),
        position=[(axis.name, cells[key]) for key, axis in grid.layout.axes.items()],
        breakdowns=[_breakdown(grid.layout, key, item) for key, each in grid.layout.criteria.items() if each],
        destinations=_destinations(scenario, item, grid.names.areas),
        has_actions=scenario.study.actions.exists(),
        has_closed_panel=has_closed_panel(scenario.study),
    )
