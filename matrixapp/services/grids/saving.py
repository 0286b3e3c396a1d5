"""Saving any grid's cells so that no edit is lost: a cell that someone else has changed is kept."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Model

from matrixapp import models
from matrixapp.services.grids.actions import ActionGrid, edit_actions
from matrixapp.services.grids.cells import DELETE, Cells, Edit, Fault, Outcome, Shown
from matrixapp.services.grids.criteria import RatingGrid, criterion_cells, edit_criteria, edit_ratings
from matrixapp.services.grids.default_costs import default_cells, edit_defaults, stored_defaults
from matrixapp.services.grids.figures import edit_figures, figure_cells, figure_column
from matrixapp.services.grids.moves import MoveGrid, Sheet, column_of, edit_moves
from matrixapp.services.grids.objects import ObjectGrid, edit_objects
from matrixapp.services.grids.point_costs import PointCosts, edit_point_costs
from matrixapp.services.grids.pots import edit_pots, pot_cells
from matrixapp.services.grids.projects import MOVE_COLUMNS, edit_projects, project_cells, use_column
from matrixapp.services.grids.words import edit_words, word_cells
from matrixapp.services.history.authors import Authors, Spot
from matrixapp.services.history.describing import WOULD, Description
from matrixapp.services.history.journal import note
from matrixapp.services.history.recording import so_far
from matrixapp.services.locks import lock
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.names import Names
from matrixapp.study.errors import quoted
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.numbers.styles import ungrouped
from matrixapp.study.selection.pots import capacity_of
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.results import place

Rows = dict[str, tuple[str, Cells]]
"""Each row's name and stored cells."""


SCALE_ENDS = {"min": "bottom of the scale", "max": "top of the scale"}


@dataclass(frozen=True)
class Grid:
    study: models.Study
    title: str
    save: Callable[..., Outcome]  # takes the `edits`
    read: Callable[[list[int]], Rows]  # at least the rows with these keys
    labels: Callable[[], dict[str, str]] = dict  # of the columns whose keys are no words
    model: type[Model] = models.Object  # of its rows
    spots: Callable[[Edit], list[Spot] | None] = lambda _: None  # of a cell that is not a field of its row


def _refusal(grid: Grid, edit: Edit, rows: Rows, authors: Authors) -> Fault | None:
    if "\x00" in edit.text or len(edit.text) > LONGEST_NAME:
        return Fault(edit.row, edit.column, f"A cell holds up to {LONGEST_NAME} characters, and no NUL.")
    if edit.row not in rows:
        if not edit.row.isdecimal() or edit.column == DELETE:
            return None
        who = authors.has_just(Spot(grid.model, "id", id=int(edit.row)))
        return Fault(edit.row, edit.column, f"{who} deleted this row. History can bring it back.")
    now = rows[edit.row][1].get(edit.column)
    if now is None or edit.was is None or _squeezed(now.text) in map(_squeezed, (edit.was, edit.text)):
        return None
    spots = grid.spots(edit) or [Spot(grid.model, edit.column, f"{edit.column}_band", id=int(edit.row))]
    change = f"changed this to {quoted(now.text)}" if now.text else "cleared this"
    return Fault(edit.row, edit.column, f"{authors.has_just(*spots)} {change}.", theirs=now.text)


def _squeezed(text: str) -> str:
    return "".join(ungrouped(text).split())


def _described(
    edits: Iterable[Edit], before: Rows, outcome: Outcome, labels: dict[str, str]
) -> Iterable[str]:
    faulty = {(fault.row, fault.column) for fault in outcome.faults}
    for edit in edits:
        if edit.row not in outcome.rows or (edit.row, edit.column) in faulty:
            continue
        now = outcome.rows[edit.row].cells.get(edit.column, Shown()).text
        if edit.row not in before:
            if edit.column == "name":
                yield f"Added {now}"
            continue
        name, cells = before[edit.row]
        if edit.column == DELETE:
            yield f"Deleted {name}"
        elif (was := cells.get(edit.column, Shown()).text) != now:
            label = labels.get(edit.column, edit.column.replace("_", " "))
            yield f"{name}, {label}: {arrow(was or 'blank', now or 'blank')}"


def as_one_change(study: models.Study, work: Callable[[], Outcome]) -> Outcome:
    """The outcome then names its change. The outer lock keeps anyone else's from coming between."""
    latest = study.changes.values_list("pk", flat=True).first
    with lock(study.pk, recorded=False):
        earlier = latest()
        with lock(study.pk):
            outcome = work()
        if (change := latest()) != earlier:
            outcome.change = change
    return outcome


def _save(grid: Grid, edits: list[Edit], *, dry_run: bool) -> Outcome:
    before = grid.read(list({int(edit.row) for edit in edits if edit.row.isdecimal()}))
    authors = Authors(grid.study.pk)
    refusals = [_refusal(grid, edit, before, authors) for edit in edits]
    edits = [edit for edit, refusal in zip(edits, refusals, strict=True) if refusal is None]
    outcome = grid.save(edits=edits) if edits else Outcome()
    if dry_run:
        outcome.effects = Description(grid.study.pk, so_far()).summary(WOULD)
        transaction.set_rollback(True)
    else:
        note(grid.study, grid.title, *_described(edits, before, outcome, grid.labels()))
    outcome.faults += filter(None, refusals)
    return outcome


def save_grid(grid: Grid, edits: list[Edit], *, dry_run: bool = False) -> Outcome:
    """A `dry_run` is saved and rolled back, to tell its `effects`."""
    return as_one_change(grid.study, partial(_save, grid, edits, dry_run=dry_run))


def _key(text: str) -> int | None:
    """The primary key in a row's or a column's key. Outside has none."""
    return int(number) if (number := text.rpartition("-")[2]).isdecimal() else None


def _move_spots(sheet: str | int | None, **where: Any) -> list[Spot]:
    """`sheet` is a field of the moves, or a resource's primary key."""
    if isinstance(sheet, str):
        fields = ["value"] if sheet == "value" else ["cost", "allowed"]
        return [Spot(models.Move, *fields, **where)]
    priced = Spot(models.Move, "id", **where)
    return [Spot(models.Use, move=priced.keys(), resource=sheet), priced]


def _rows(items: Iterable[Any], cells: Callable[[Any], Cells]) -> Rows:
    return {str(item.pk): (item.name, cells(item)) for item in items}


def _object_rows(
    study: models.Study, keys: list[int], cells: Callable[[list[models.Object]], list[Cells]]
) -> Rows:
    """For a grid that reads the cells of many objects at once."""
    items = list(study.object_set.filter(pk__in=keys))
    return {str(item.pk): (item.name, own) for item, own in zip(items, cells(items), strict=True)}


def _areas(study: models.Study) -> dict[str, str]:
    return {column_of(key): place(name, study.kind) for key, name in Names(study).areas.items()}


def objects(study: models.Study) -> Grid:
    grid: ObjectGrid  # each save reads first, and the matrix is fetched only then

    def read(keys: list[int]) -> Rows:
        nonlocal grid
        grid = ObjectGrid(study)
        return _rows(study.object_set.filter(pk__in=keys), grid.cells)

    return Grid(
        study,
        study.noun_many.capitalize(),
        lambda edits: edit_objects(study=study, edits=edits, grid=grid),
        read,
        lambda: {key: axis.name for key, axis in grid.layout.axes.items()},
    )


def moves(scenario: models.Scenario, sheet: Sheet) -> Grid:
    study = scenario.study

    def read(keys: list[int]) -> Rows:
        grid = MoveGrid(scenario, sheet, keys)
        return _rows(study.object_set.filter(pk__in=keys), partial(grid.cells, areas=Names(study).areas))

    def spots(edit: Edit) -> list[Spot]:
        stored_in = sheet if isinstance(sheet, str) else sheet.pk
        return _move_spots(stored_in, object=_key(edit.row), to=_key(edit.column))

    title = {"cost": "Move costs", "value": "Values"}[sheet] if isinstance(sheet, str) else sheet.name
    save = partial(edit_moves, scenario=scenario, sheet=sheet)
    return Grid(study, title, save, read, partial(_areas, study), spots=spots)


def defaults(study: models.Study, amount: str) -> Grid:
    def read(_: list[int]) -> Rows:
        stored = stored_defaults(study)
        areas = _areas(study)
        return {
            row: (f"From {name}", default_cells(stored, amount, row, areas)) for row, name in areas.items()
        }

    def spots(edit: Edit) -> list[Spot]:
        return [Spot(models.DefaultCost, amount, study=study.pk, origin=_key(edit.row), to=_key(edit.column))]

    title = "Default costs" if amount == "cost" else "Default costs per size"
    save = partial(edit_defaults, study=study, amount=amount)
    return Grid(study, title, save, read, partial(_areas, study), models.Area, spots)


def criteria(axis: models.Axis) -> Grid:
    return Grid(
        axis.study,
        "Criteria",
        partial(edit_criteria, axis=axis),
        lambda _: _rows(axis.criteria.all(), criterion_cells),
        lambda: SCALE_ENDS,
        model=models.Criterion,
    )


def ratings(axis: models.Axis) -> Grid:
    def read(keys: list[int]) -> Rows:
        grid = RatingGrid(axis, keys)
        return _rows(axis.study.object_set.filter(pk__in=keys), lambda item: grid.cells(item.pk))

    return Grid(
        axis.study,
        "Ratings",
        partial(edit_ratings, axis=axis),
        read,
        lambda: {str(each.pk): each.name for each in axis.criteria.all()},
        spots=lambda edit: [Spot(models.Rating, object=_key(edit.row), criterion=_key(edit.column))],
    )


def projects(scenario: models.Scenario) -> Grid:
    study = scenario.study

    def spots(edit: Edit) -> list[Spot] | None:
        sheet = edit.column if edit.column in MOVE_COLUMNS else _key(edit.column)
        return _move_spots(sheet, object=_key(edit.row)) if sheet else None

    return Grid(
        study,
        study.noun_many.capitalize(),
        partial(edit_projects, scenario=scenario),
        lambda keys: _object_rows(study, keys, partial(project_cells, scenario)),
        lambda: {use_column(each): each.name for each in study.resources.all()},
        spots=spots,
    )


def pots(scenario: models.Scenario) -> Grid:
    def read(_: list[int]) -> Rows:
        return _rows(scenario.study.areas.all(), partial(pot_cells, load_choices(scenario)))

    def spots(edit: Edit) -> list[Spot] | None:
        if edit.column != "capacity":
            return None
        limit = capacity_of(load_choices(scenario), scenario.study.areas.get(pk=edit.row).name)
        if limit is None:
            return [Spot(models.Limit, scenario=scenario.pk)]
        return [Spot(models.Limit, scenario=scenario.pk, name=[limit.name])]

    save = partial(edit_pots, scenario=scenario)
    return Grid(scenario.study, "Pots", save, read, model=models.Area, spots=spots)


def figures(study: models.Study) -> Grid:
    def spots(edit: Edit) -> list[Spot] | None:
        column = _key(edit.column)
        return [Spot(models.Figure, object=_key(edit.row), indicator=column)] if column else None

    return Grid(
        study,
        "Figures",
        partial(edit_figures, study=study),
        lambda keys: _object_rows(study, keys, partial(figure_cells, study)),
        lambda: {figure_column(each.pk): each.name for each in study.indicators.all()},
        spots=spots,
    )


def words(study: models.Study) -> Grid:
    return Grid(
        study,
        "Words",
        partial(edit_words, study=study),
        lambda _: _rows(study.words.all(), word_cells),
        model=models.Word,
    )


def actions(study: models.Study) -> Grid:
    def read(keys: list[int]) -> Rows:
        return {
            str(key): (action.name, cells) for key, (action, cells) in ActionGrid(study).rows(keys).items()
        }

    def labels() -> dict[str, str]:
        grid = ActionGrid(study)
        rates = {column: f"cost per {name}" for column, name in grid.rates.items()}
        return {"objects": "only for", "groups": "only in", **rates, **grid.uses}

    def spots(edit: Edit) -> list[Spot]:
        parts = (
            models.ActionEffect,
            models.ActionRate,
            models.ActionUse,
            models.ActionTaker,
            models.ActionStart,
        )
        return [
            Spot(models.Action, id=_key(edit.row)),
            *(Spot(part, action=_key(edit.row)) for part in parts),
        ]

    return Grid(study, "Actions", partial(edit_actions, study=study), read, labels, models.Action, spots)


def point_costs(study: models.Study) -> Grid:
    def read(_: list[int]) -> Rows:
        grid = PointCosts(study)
        return _rows(grid.criteria.values(), grid.cells)

    def spots(edit: Edit) -> list[Spot] | None:
        return [Spot(models.Action, "cost", study=study.pk)] if edit.column == "cost" else None

    labels = {"cost": "cost of one more point", **SCALE_ENDS}
    save = partial(edit_point_costs, study=study)
    return Grid(study, "Cost per point", save, read, lambda: labels, models.Criterion, spots)
