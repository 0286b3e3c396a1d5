"""The grid of objects by areas: what it shows, and saving what is typed into it."""

from collections.abc import Collection, Iterable
from functools import partial

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Row, Shown, amount_cell
from matrixapp.services.locks import locked
from matrixapp.services.store.loading import load_words
from matrixapp.services.store.matching import match
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import load_timings
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.store.storing import MOVE_FIELDS, store_uses
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import times
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import has_cents
from matrixapp.study.numbers.numerals import typed, typed_share
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import typed_amount

OUT = "out"  # the column for being in no area
COST_ADVICE = " Type a cost, a range such as 30/40/70, x to forbid it, or nothing."
Place = tuple[int, int | None]  # an object and an area, by primary key
Sheet = str | models.Resource  # "cost", "value" or a resource


def column_of(area: int | None) -> str:
    return OUT if area is None else str(area)


class MoveGrid:
    """One sheet of the grid, for some objects."""

    def __init__(self, scenario: models.Scenario, sheet: Sheet, objects: Collection[int]) -> None:
        self.study, self.sheet = scenario.study, sheet
        defaults = self.study.default_costs.values_list("origin", "to", "cost", "cost_per_size")
        self.blank_costs = BlankCosts(defaults, self.study.withdrawal)
        self.cents = has_cents(self.study.currency)
        self.words = load_words(self.study)
        self.ranks = dict(scenario.ranks.values_list("area", "value"))
        stored = models.Move.objects.filter(object__in=objects)
        self.moves = {(move.object_id, move.to_id): move for move in stored}
        uses = models.Use.objects.filter(move__object__in=objects)
        self.uses: dict[Place, dict[int, Amount]] = {}
        for owner, to, resource, amount in uses.values_list("move__object", "move__to", "resource", "amount"):
            self.uses.setdefault((owner, to), {})[resource] = amount

    def is_possible(self, item: models.Object, area: int | None) -> bool:
        move = self.moves.get((item.pk, area)) or models.Move()
        priced = move.cost is not None or self.blank_costs.allows(item.area_id, area)
        return move.allowed and priced and not (area is None and item.required)

    def _cost_cell(self, item: models.Object, area: int | None, cost: Amount | None) -> Shown:
        cell = partial(amount_cell, cost, cents=self.cents)
        if (area is None and item.required) or not self.blank_costs.allows(item.area_id, area):
            return cell("–")
        if (default := self.blank_costs.default(item.area_id, area, item.size, self.words)) is not None:
            return cell(default, label="default ")
        return cell("stays" if area == item.area_id else "free")

    def cell(self, item: models.Object, area: int | None) -> Shown:
        move = self.moves.get((item.pk, area)) or models.Move()
        if self.sheet == "cost":
            return self._cost_cell(item, area, move.cost if move.allowed else "x")
        possible = self.is_possible(item, area)
        if isinstance(self.sheet, models.Resource):
            return amount_cell(self.uses.get((item.pk, area), {}).get(self.sheet.pk), 0 if possible else "–")
        rank = self.ranks.get(area, 0) if area else 0
        inherited = times(rank, item.size) if self.study.weight_by_size else rank
        return amount_cell(move.value, inherited if possible else "–")

    def cells(self, item: models.Object, areas: Iterable[int | None]) -> Cells:
        return {column_of(area): self.cell(item, area) for area in areas}

    def value(self, text: str) -> Number | None:
        """The values of shares can be rates of return, in which 5% is 0.05."""
        figure = typed_share if self.study.share_objective == models.Study.Objective.RATES else typed
        return figure(text) if text else None

    def use(self, text: str) -> Amount | None:
        return typed_amount(text, self.words, typed) if text else None

    def cost(self, text: str, advice: str = "") -> Amount | None:
        try:
            return typed_amount(text, self.words) if text else None
        except StudyError as error:
            raise StudyError(str(error) + (advice if str(error).endswith("not a number.") else "")) from None

    def set(self, item: models.Object, area: int | None, text: str) -> None:
        """Change one cell in memory."""
        move = self.moves.get((item.pk, area)) or models.Move(object_id=item.pk, to_id=area)
        dashes = bool(text) and not text.strip("-–—−")
        if dashes and (self.sheet != "cost" or area == item.area_id):
            text = ""  # tables put a dash where there is no amount, and where the object already is
        if self.sheet == "cost" and text and (dashes or text.casefold() in ("x", "×")):
            move.allowed = False
        elif self.sheet == "cost":
            move.cost = self.cost(text, COST_ADVICE)
            move.allowed = True
        elif not isinstance(self.sheet, models.Resource):
            move.value = self.value(text)
        elif (amount := self.use(text)) is None:
            self.uses.get((item.pk, area), {}).pop(self.sheet.pk, None)
        else:
            self.uses.setdefault((item.pk, area), {})[self.sheet.pk] = amount
        self.moves[item.pk, area] = move

    def _timed(self, objects: Collection[int]) -> Collection[Place]:
        timings = load_timings(Names(self.study), objects)
        return {place for place, move in self.moves.items() if move.pk in timings}

    def save(self, places: Collection[Place], timed: Collection[Place] | None = None) -> None:
        """Write the given cells' moves. One that says nothing is deleted, unless it is `timed`."""
        moves = {place: self.moves[place] for place in places}
        objects = {owner for owner, _ in places}
        timed = self._timed(objects) if timed is None else timed
        said = {
            place: move
            for place, move in moves.items()
            if (move.cost, move.value, move.allowed) != (None, None, True)
            or self.uses.get(place)
            or place in timed
        }
        stored = models.Move.objects.filter(object__in=objects)
        rows = ((*place, move.cost, move.value, move.allowed) for place, move in said.items())
        match(stored, MOVE_FIELDS[:2], MOVE_FIELDS[2:], rows, only=moves.__contains__)
        keys = {key: (owner, to) for key, owner, to in stored.values_list("pk", "object", "to")}
        written = {key for key, place in keys.items() if place in said}
        uses = ((key, *use) for key in sorted(written) for use in self.uses.get(keys[key], {}).items())
        store_uses(models.Use.objects.filter(move__object__in=objects), written, uses)


@locked
def edit_moves(*, scenario: models.Scenario, sheet: Sheet, edits: list[Edit]) -> Outcome:
    study = scenario.study
    outcome = Outcome()
    objects = study.object_set.in_bulk({int(edit.row) for edit in edits if edit.row.isdecimal()})
    areas = {column_of(key): key for key in [*study.areas.values_list("pk", flat=True), None]}
    grid = MoveGrid(scenario, sheet, objects)
    changed: dict[Place, None] = {}  # a set that keeps its order
    for edit in edits:
        item = objects.get(int(edit.row)) if edit.row.isdecimal() else None
        try:
            if item is None or edit.column not in areas:
                raise StudyError("This row or column has been deleted. Load the page again.")
            area = areas[edit.column]
            grid.set(item, area, edit.text.strip())
        except StudyError as error:
            outcome.faults.append(Fault(edit.row, edit.column, str(error)))
            continue
        changed[item.pk, area] = None
        row = outcome.rows.setdefault(edit.row, Row(item.pk))
        row.cells[edit.column] = grid.cell(item, area)
    if changed:
        grid.save(changed)
        facts_changed(study)
    return outcome
