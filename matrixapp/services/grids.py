"""Saving any grid's cells so that no edit is lost: a cell that someone else has changed is kept."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from matrixapp import models
from matrixapp.services.cells import DELETE, Edit, Fault, Outcome, Shown
from matrixapp.services.criteria import RatingGrid, criterion_cells, edit_criteria, edit_ratings
from matrixapp.services.defaults import edit_defaults, stored_defaults
from matrixapp.services.figures import edit_figures, figure_cells, figure_column
from matrixapp.services.journal import note
from matrixapp.services.loading import load_choices
from matrixapp.services.locks import lock
from matrixapp.services.moves import MoveGrid, Sheet, column_of, edit_moves
from matrixapp.services.names import Names
from matrixapp.services.objects import ObjectGrid, edit_objects
from matrixapp.services.pots import edit_pots, pot_cells
from matrixapp.services.projects import ProjectGrid, edit_projects, use_column
from matrixapp.services.words import edit_words, word_cells
from matrixapp.study.errors import quoted
from matrixapp.study.sizes import LONGEST_NAME
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording import place

Rows = dict[str, tuple[str, dict[str, Shown]]]
"""Each row's name and stored cells."""


@dataclass(frozen=True)
class Grid:
    study: models.Study
    title: str
    save: Callable[..., Outcome]  # takes the `edits`
    read: Callable[[list[int]], Rows]  # at least the rows with these keys
    labels: Callable[[], dict[str, str]] = dict  # of the columns whose keys are no words


def _refusal(edit: Edit, rows: Rows) -> Fault | None:
    if "\x00" in edit.text or len(edit.text) > LONGEST_NAME:
        return Fault(edit.row, edit.column, f"A cell holds up to {LONGEST_NAME} characters, and no NUL.")
    now = rows[edit.row][1].get(edit.column) if edit.row in rows else None
    if (
        now is None
        or edit.was is None
        or "".join(now.text.split()) in ("".join(t.split()) for t in (edit.was, edit.text))
    ):
        return None
    change = f"changed this to {quoted(now.text)}" if now.text else "cleared this"
    return Fault(edit.row, edit.column, f"Someone has just {change}.", theirs=now.text)


def _described(
    edits: Iterable[Edit], before: Rows, outcome: Outcome, labels: dict[str, str]
) -> Iterable[str]:
    faulty = {(fault.row, fault.column) for fault in outcome.faults}
    for edit in (e for e in edits if e.row in outcome.rows and (e.row, e.column) not in faulty):
        now = outcome.rows[edit.row].cells.get(edit.column, Shown()).text
        if edit.row not in before:
            yield from [f"Added {now}"] * (edit.column == "name")
            continue
        name, cells = before[edit.row]
        if edit.column == DELETE:
            yield f"Deleted {name}"
        elif (was := cells.get(edit.column, Shown()).text) != now:
            yield (
                f"{name}, {labels.get(edit.column, edit.column.replace('_', ' '))}: "
                f"{was or 'blank'} → {now or 'blank'}"
            )


def save_grid(grid: Grid, edits: list[Edit]) -> Outcome:
    with lock(grid.study.pk):
        before = grid.read([int(row) for row in {edit.row for edit in edits} if row.isdecimal()])
        refusals = [_refusal(edit, before) for edit in edits]
        edits = [edit for edit, refusal in zip(edits, refusals, strict=True) if refusal is None]
        outcome = grid.save(edits=edits)
        note(grid.study, grid.title, *_described(edits, before, outcome, grid.labels()))
    outcome.faults += filter(None, refusals)
    return outcome


def _rows(items: Iterable[Any], cells: Callable[[Any], dict[str, Shown]]) -> Rows:
    return {str(item.pk): (item.name, cells(item)) for item in items}


def _areas(study: models.Study) -> dict[str, str]:
    return {column_of(key): place(name) for key, name in Names(study).areas.items()}


def objects(study: models.Study) -> Grid:
    def read(keys: list[int]) -> Rows:
        return _rows(study.object_set.filter(pk__in=keys), ObjectGrid(study).cells)

    title, save = study.noun_many.capitalize(), partial(edit_objects, study=study)
    return Grid(study, title, save, read, lambda: dict(study.axes.values_list("key", "name")))


def moves(scenario: models.Scenario, sheet: Sheet) -> Grid:
    study = scenario.study

    def read(keys: list[int]) -> Rows:
        grid, areas = MoveGrid(scenario, sheet, keys), Names(study).areas
        return _rows(
            study.object_set.filter(pk__in=keys),
            lambda item: {column_of(a): grid.cell(item, a) for a in areas},
        )

    title = {"cost": "Move costs", "value": "Values"}[sheet] if isinstance(sheet, str) else sheet.name
    return Grid(
        study, title, partial(edit_moves, scenario=scenario, sheet=sheet), read, partial(_areas, study)
    )


def defaults(study: models.Study, amount: str) -> Grid:
    def read(_: list[int]) -> Rows:
        stored, areas = stored_defaults(study), _areas(study)
        return {
            row: (
                f"From {name}",
                {to: Shown(amount_text(getattr(stored.get((row, to)), amount, None))) for to in areas},
            )
            for row, name in areas.items()
        }

    title = "Default costs" + " per size" * (amount != "cost")
    return Grid(
        study, title, partial(edit_defaults, study=study, amount=amount), read, partial(_areas, study)
    )


def criteria(axis: models.Axis) -> Grid:
    return Grid(
        axis.study,
        "Criteria",
        partial(edit_criteria, axis=axis),
        lambda _: _rows(axis.criteria.all(), criterion_cells),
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
    )


def projects(scenario: models.Scenario) -> Grid:
    study = scenario.study

    def read(keys: list[int]) -> Rows:
        general, own = ObjectGrid(study), ProjectGrid(scenario, keys)
        return _rows(study.object_set.filter(pk__in=keys), lambda item: general.cells(item) | own.cells(item))

    title, save = study.noun_many.capitalize(), partial(edit_projects, scenario=scenario)
    return Grid(
        study, title, save, read, lambda: {use_column(each): each.name for each in study.resources.all()}
    )


def pots(scenario: models.Scenario) -> Grid:
    def read(_: list[int]) -> Rows:
        return _rows(scenario.study.areas.all(), partial(pot_cells, load_choices(scenario)))

    return Grid(scenario.study, "Pots", partial(edit_pots, scenario=scenario), read)


def figures(study: models.Study) -> Grid:
    def read(keys: list[int]) -> Rows:
        cells = figure_cells(study, keys)
        return _rows(
            study.object_set.filter(pk__in=keys), lambda item: {"name": Shown(item.name)} | cells[item.pk]
        )

    return Grid(
        study,
        "Figures",
        partial(edit_figures, study=study),
        read,
        lambda: {figure_column(each.pk): each.name for each in study.indicators.all()},
    )


def words(study: models.Study) -> Grid:
    return Grid(
        study, "Words", partial(edit_words, study=study), lambda _: _rows(study.words.all(), word_cells)
    )
