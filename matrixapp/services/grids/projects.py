"""The list of projects: what it shows, and saving what is typed into it. A cell holds for every pot."""

from collections.abc import Collection, Sequence
from typing import Any

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Shown, amount_cell
from matrixapp.services.grids.moves import MoveGrid, Place
from matrixapp.services.grids.objects import ObjectGrid, edit_objects, is_ticked
from matrixapp.services.history.journal import note
from matrixapp.services.limits import keep_variants_exclusive
from matrixapp.services.locks import locked
from matrixapp.services.store.loading import load_figures
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import editable
from matrixapp.study.schema import Amount, Shares
from matrixapp.study.selection.shares import PRICE, RETURN, terms

BOTH = "It cannot be both a must-have and never chosen."
MOVE_COLUMNS = ("cost", "value", "never")  # stored in a project's moves, as is each resource's column


def use_column(resource: models.Resource) -> str:
    return f"use-{resource.pk}"


class ProjectGrid:
    def __init__(self, scenario: models.Scenario, objects: Collection[int]) -> None:
        self.grid = MoveGrid(scenario, "cost", objects)
        self.pots = list(scenario.study.areas.values_list("pk", flat=True))
        self.resources = {use_column(resource): resource.pk for resource in scenario.study.resources.all()}
        self.changed: dict[Place, None] = {}

    def _moves(self, key: int) -> list[models.Move]:
        return [
            self.grid.moves.setdefault((key, pot), models.Move(object_id=key, to_id=pot)) for pot in self.pots
        ]

    def is_never(self, key: int) -> bool:
        return not any(move.allowed for move in self._moves(key))

    def cells(self, item: models.Object) -> Cells:
        def common(amounts: list[Amount | None], blank: str = "0", *, cents: bool = False) -> Shown:
            is_common = bool(amounts) and amounts.count(amounts[0]) == len(amounts)
            return amount_cell(amounts[0], blank, cents=cents) if is_common else Shown(hint="by pot")

        moves = self._moves(item.pk)
        unpriced = "already in" if item.area_id else "needed"
        cells = {
            "cost": common([move.cost for move in moves], unpriced, cents=self.grid.cents),
            "value": common([move.value for move in moves]),
            "never": Shown("yes" if self.is_never(item.pk) else ""),
        }
        uses = [self.grid.uses.get((item.pk, pot), {}) for pot in self.pots]
        for column, resource in self.resources.items():
            cells[column] = common([each.get(resource) for each in uses])
        return cells

    def read(self, column: str, text: str) -> Any:
        if column == "never":
            return is_ticked(text)
        if column == "value":
            return self.grid.value(text)
        return self.grid.cost(text) if column == "cost" else self.grid.use(text)

    def set(self, key: int, column: str, given: Any) -> None:
        for move in self._moves(key):
            place = key, move.to_id
            if column == "never":
                move.allowed = not given
            elif column in ("cost", "value"):
                setattr(move, column, given)
            elif given is None:
                self.grid.uses.get(place, {}).pop(self.resources[column], None)
            else:
                self.grid.uses.setdefault(place, {})[self.resources[column]] = given
            self.changed[place] = None

    def save(self) -> None:
        if self.changed:
            self.grid.save(self.changed)
            facts_changed(self.grid.study)


def project_cells(scenario: models.Scenario, items: Sequence[models.Object]) -> list[Cells]:
    objects = ObjectGrid(scenario.study)
    projects = ProjectGrid(scenario, [item.pk for item in items])
    return [objects.cells(item) | projects.cells(item) for item in items]


@locked
def edit_projects(*, scenario: models.Scenario, edits: list[Edit]) -> Outcome:
    """Add, change and delete projects. One with no cost yet cannot be chosen."""
    study = scenario.study
    texts = {(edit.row, edit.column): edit.text.strip() for edit in edits}
    before = ProjectGrid(scenario, {int(edit.row) for edit in edits if edit.row.isdecimal()})

    def stays_never(row: str) -> bool:
        return row.isdecimal() and (row, "never") not in texts and before.is_never(int(row))

    # A must-have that is never chosen is refused at whichever of the two ticks comes second.
    must_haves = [edit for edit in edits if edit.column == "required" and edit.text.strip()]
    refused = [edit for edit in must_haves if stays_never(edit.row)]
    outcome = edit_objects(study=study, edits=[edit for edit in edits if edit not in refused])
    outcome.faults += [Fault(edit.row, edit.column, BOTH) for edit in refused]
    objects = study.object_set.in_bulk([row.key for row in outcome.rows.values() if row.key])
    grid = ProjectGrid(scenario, objects)
    for (row, column), text in texts.items():
        item = objects.get(outcome.rows[row].key) if row in outcome.rows else None
        if item and column in (*MOVE_COLUMNS, *grid.resources):
            try:
                if column == "never" and is_ticked(text) and item.required:
                    raise StudyError(BOTH)
                grid.set(item.pk, column, grid.read(column, text))
            except StudyError as error:
                outcome.faults.append(Fault(row, column, str(error)))
    grid.save()
    if any(text for (_, column), text in texts.items() if column == "variant_of"):
        keep_variants_exclusive(study)
    for saved in outcome.rows.values():
        if saved.key:
            saved.cells = saved.cells | grid.cells(objects[saved.key])
    return outcome


@locked
def reprice_shares(*, scenario: models.Scenario, shares: Shares) -> None:
    """Work out each share's cost and value again from its mean price and expected return."""
    study = scenario.study
    figures = {key: given for key, given in load_figures(study).items() if given.keys() >= {PRICE, RETURN}}
    grid = ProjectGrid(scenario, figures)
    for key, given in figures.items():
        for column, amount in zip(("cost", "value"), terms(shares, given), strict=True):
            grid.set(key, column, amount)
    grid.save()
    models.Study.objects.filter(pk=study.pk).update(share_objective=shares.objective, lot=shares.lot)
    note(study, "Shares", f"Recalculated for {shares.objective}, in lots of {editable(shares.lot)}")
    facts_changed(study)
