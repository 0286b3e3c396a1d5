"""The grids of a study with periods: the periods themselves, the timing of moves, staying and drift."""

from typing import Any, NamedTuple

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from matrixapp import models
from matrixapp.services.grids import over_time
from matrixapp.services.grids.cells import Cells
from matrixapp.services.grids.drift import END, DriftGrid
from matrixapp.services.grids.periods import period_cells
from matrixapp.services.grids.staying import staying_cells
from matrixapp.services.grids.timing import LENGTH, TimingGrid, phase_column, priced_moves
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.periods import SIDES
from matrixapp.study import schema
from matrixapp.study.derived.spreading import following, whole_budget
from matrixapp.study.wording.results import place, with_aside
from matrixapp.study.wording.timing import ordinal, period_word
from matrixapp.views.grids import Column, DrawnGrid, draw_grid, save_cells
from matrixapp.views.workspace import PAGE_SIZES, matching_objects, open_scenario, page, paged

PHASES_SHOWN = 5  # at least; a long plan gets further columns as they are filled
RESULT = "text result"  # the kind of a column that cannot be edited


class Heading(NamedTuple):
    """What names a row of periods/grid.html."""

    key: int
    name: str
    aside: str = ""


def _without_periods(scenario: models.Scenario) -> HttpResponse:
    return redirect("plan", scenario.pk)


def budget_grid(scenario: models.Scenario, choices: schema.Study) -> DrawnGrid:
    """Only the budgets of the grid of periods, for beside a list."""
    column = Column("budget", with_aside("Budget", choices.currency), "number")
    rows = [
        (Heading(each.pk, each.name), period_cells(choices, each)) for each in scenario.study.periods.all()
    ]
    return draw_grid([column], rows)


def periods(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if request.method == "POST":
        return save_cells(request, over_time.periods(scenario))
    choices = load_choices(scenario)
    if not choices.periods:
        return _without_periods(scenario)
    word, budget = period_word(choices.period_names()), whole_budget(choices, by_period=True)
    columns = [
        Column("name", word.capitalize(), "name"),
        Column("budget", with_aside("Budget", choices.currency), "number"),
        Column("weight", "Weight", "number"),
    ]
    return page(
        request,
        scenario,
        "periods/periods.html",
        "periods",
        grid=draw_grid(
            columns, [(each, period_cells(choices, each)) for each in scenario.study.periods.all()]
        ),
        word=word,
        following=following(choices.periods[-1].name),
        budget=budget and scenario.limits.get(name=budget.name),
        has_scenarios=scenario.study.scenarios.count() > 1,
    )


def _listing(request: HttpRequest, rows: Any) -> dict[str, Any]:
    return {"listed": paged(request, rows), "sizes": PAGE_SIZES, "query": request.GET.get("q", "")}


def _timing_columns(grid: TimingGrid, word: str) -> list[Column]:
    longest = max((len(timing.later) + 1 for timing in grid.timings.values()), default=1)
    phases = range(min(len(grid.periods), max(longest + 2, PHASES_SHOWN)))
    return [
        *(Column(side, f"{side.capitalize()} start", "text", grid.periods) for side in SIDES),
        *(Column(phase_column(k), f"Its {ordinal(k + 1)} {word}", "number") for k in phases),
        Column(LENGTH, "Takes", RESULT),
    ]


def _timing_row(grid: TimingGrid, key: int) -> tuple[Heading, Cells]:
    item, areas = grid.rows[key]
    aside = "" if grid.is_list else f"to {place(grid.names.areas[areas[0]])}"
    return Heading(key, item.name, aside), grid.cells(key)


def timing(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study, sheet = scenario.study, request.GET.get("sheet", "cost")
    if sheet != "cost" and not (sheet.isdecimal() and len(sheet) < 18):
        raise Http404
    resource = None if sheet == "cost" else get_object_or_404(study.resources, pk=int(sheet))
    if request.method == "POST":
        return save_cells(request, over_time.timing(scenario, resource))
    if not study.periods.exists():
        return _without_periods(scenario)
    found: Any = matching_objects(scenario, request.GET.get("q", ""))
    if study.kind != models.Study.Kind.SELECTION:
        found = priced_moves(study).filter(object__in=found).order_by("object", "to")
    listing = _listing(request, found.values_list("pk", flat=True))
    keys = list(listing["listed"])
    grid = TimingGrid(scenario, resource, keys)
    word = period_word(grid.periods)
    return page(
        request,
        scenario,
        "periods/timing.html",
        "timing",
        grid=draw_grid(_timing_columns(grid, word), [_timing_row(grid, key) for key in keys]),
        word=word,
        resource=resource,
        resources=study.resources.all(),
        is_list=grid.is_list,
        has_actions=study.actions.exists(),
        **listing,
    )


def staying(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if study.kind != models.Study.Kind.MATRIX:
        raise Http404
    if request.method == "POST":
        return save_cells(request, over_time.staying(study))
    if not (names := list(study.periods.values_list("name", flat=True))):
        return _without_periods(scenario)
    word, cells = period_word(names), staying_cells(study)
    columns = [
        Column("cost", with_aside(f"Cost a {word}", study.currency), "number"),
        Column("cost_per_size", "And for each unit of size", "number"),
    ]
    areas = paged(request, study.areas.all())
    grid = draw_grid(columns, [(Heading(area.pk, area.name), cells[str(area.pk)]) for area in areas])
    return page(request, scenario, "periods/staying.html", "staying", grid=grid, word=word, listed=areas)


def drift(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if not study.axes.exists():
        raise Http404
    if request.method == "POST":
        return save_cells(request, over_time.drift(study))
    if not study.periods.exists():
        return _without_periods(scenario)
    listing = _listing(request, matching_objects(scenario, request.GET.get("q", "")))
    items = list(listing["listed"])
    grid = DriftGrid(study, [item.pk for item in items])
    names = list(grid.names.period_keys)
    columns = [Column(column, label, "number") for column, label in grid.labels.items()]
    columns.append(Column(END, f"By {names[-1]}, if nothing is done", RESULT))
    rows = [(Heading(item.pk, item.name), grid.cells(item.pk)) for item in items]
    return page(
        request,
        scenario,
        "periods/drift.html",
        "drift",
        grid=draw_grid(columns, rows),
        word=period_word(names),
        is_rated=bool(grid.criteria),
        **listing,
    )
