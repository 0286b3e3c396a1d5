"""The grid of what is added to each object's position and ratings in every period."""

from collections.abc import Collection
from functools import partial

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Outcome, Shown, by_row, set_cells
from matrixapp.services.grids.timed_rows import edit_rows
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout
from matrixapp.services.store.names import Names
from matrixapp.services.store.periods import load_drifts, store_drifts
from matrixapp.study import schema
from matrixapp.study.actions.effects import Effects
from matrixapp.study.actions.typed_adds import TypedAdds
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.results import place

END = "end"  # the column that only shows where drift alone leads


def _signed(amount: Number | None) -> str:
    return f"{'+' * (amount > 0)}{editable(amount)}" if amount else ""


class DriftGrid:
    def __init__(self, study: models.Study, keys: Collection[int]) -> None:
        self.names, layout = Names(study), Layout(study)
        self.items = study.object_set.in_bulk(keys)
        self.drifts, self._ratings = load_drifts(self.names, keys), layout.ratings(keys)
        matrix = layout.matrix(self.names.areas)
        self._outline = schema.Study(format=schema.FORMAT, name="", matrix=matrix, areas=[], objects=[])
        axes = self._outline.axes()
        self._adds, self._effects = TypedAdds(axes), Effects(self._outline)
        self.criteria = {f"rating-{c.pk}": c.name for each in layout.criteria.values() for c in each}
        self.labels = {key: axis.name or key for key, axis in axes.items()} | self.criteria

    def _end(self, item: models.Object, drift: schema.Adds) -> Shown:
        if item.x is None or item.y is None:
            return Shown(hint="it has no position")
        today = schema.Object(item.name, item.x, item.y, ratings=self._ratings.get(item.pk))
        last = self._effects.after(today, [(schema.Action("", drift), len(self.names.periods))])
        start, end = (place(area_of(self._outline.matrix, each)) for each in (today, last))
        return Shown(hint=f"stays in {start}") if start == end else Shown(arrow(start, end))

    def cells(self, key: int) -> Cells:
        drift = self.drifts.get(key, schema.Adds())
        amounts = {"x": drift.x, "y": drift.y} | {c: drift.ratings.get(n) for c, n in self.criteria.items()}
        cells = {column: Shown(_signed(amount)) for column, amount in amounts.items()}
        return cells | {END: self._end(self.items[key], drift)}

    def _set(self, key: int, column: str, text: str) -> None:
        if column == END:
            return
        if column not in self.labels:
            raise StudyError("This column has been deleted. Load the page again.")
        criterion = self.criteria.get(column, "")
        amount = self._adds.amount("" if criterion else column, criterion, text) if text.strip("-–— ") else 0
        item, drift = self.items[key], self.drifts.setdefault(key, schema.Adds())
        if amount and (item.x is None or item.y is None):
            raise StudyError("It has no position in numbers, so it cannot drift.")
        if not criterion:
            setattr(drift, column, amount)
        elif not amount:
            drift.ratings.pop(criterion, None)
        elif criterion not in self._ratings.get(key, {}):
            raise StudyError("It has no rating there that could drift.")
        else:
            drift.ratings[criterion] = amount

    def has(self, key: int) -> bool:
        return key in self.items and bool(self.names.periods)

    def set(self, key: int, texts: dict[str, str]) -> dict[str, str]:
        return set_cells(texts, partial(self._set, key))

    def save(self, keys: Collection[int]) -> None:
        drifts = {key: self.drifts.get(key) for key in keys}
        store_drifts(
            self.names, {key: None if each == schema.Adds() else each for key, each in drifts.items()}
        )


@locked
def edit_drift(*, study: models.Study, edits: list[Edit]) -> Outcome:
    rows = by_row(edits)
    grid = DriftGrid(study, [int(row) for row in rows if row.isdecimal()])
    return edit_rows(study, grid, rows)
