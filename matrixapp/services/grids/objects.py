"""The grid of objects: what it shows, and saving what is typed into it."""

from collections.abc import Iterable
from typing import Any

from matrixapp import models
from matrixapp.services.grids.cells import (
    DELETE,
    Cells,
    Edit,
    Fault,
    Outcome,
    Row,
    Shown,
    amount_cell,
    by_row,
)
from matrixapp.services.locks import locked
from matrixapp.services.matrix.layout import Layout, flag_for_review
from matrixapp.services.store import bulk
from matrixapp.services.store.names import Names
from matrixapp.services.store.revisions import facts_changed
from matrixapp.services.store.storing import OBJECT_FIELDS
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.format.sizes import check_counts
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.numerals import typed, typed_share
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import OUTSIDE

YES, NO = {"yes", "y", "true", "1", "x"}, {"", "no", "n", "false", "0"}


def _matching(text: str, names: Iterable[str]) -> str | None:
    """The name that was meant: the same, or else the only one that differs in case and padding alone."""
    alike = [name for name in names if name.strip().casefold() == text.casefold()]
    if text in alike:
        return text
    return alike[0] if len(alike) == 1 else None


def is_ticked(text: str) -> bool:
    if text.casefold() not in YES | NO:
        raise StudyError(f"{quoted(text)} is neither yes nor no.")
    return text.casefold() in YES


class ObjectGrid:
    def __init__(self, study: models.Study) -> None:
        self.study = study
        self.layout = Layout(study)
        self.names = Names(study)
        self.ratings: dict[int, dict[str, Number]] = {}  # of the objects being edited

    def _coordinate_cell(self, key: str, number: Number | None, band: int | None) -> Shown:
        blank = "to be rated" if self.layout.criteria.get(key) else ""
        return Shown(self.layout.labels[band], blank) if band else amount_cell(number, blank)

    def cells(self, item: models.Object) -> Cells:
        area = self.names.areas[item.area_id]
        return {
            "name": Shown(item.name),
            "short_name": Shown(item.short_name),
            "x": self._coordinate_cell("x", item.x, item.x_band_id),
            "y": self._coordinate_cell("y", item.y, item.y_band_id),
            "area": Shown(hint=area or "") if item.on_axes else Shown(area or "", OUTSIDE),
            "group": Shown(item.group),
            "variant_of": Shown(item.variant_of),
            "size": amount_cell(None if item.size == 1 else item.size, 1),
            "required": Shown("yes" if item.required else ""),
        }

    def coordinate(self, key: str, text: str) -> tuple[Any, int | None]:
        """A number or a band, for the axis `key`."""
        if key not in self.layout.axes:
            raise StudyError("This study has no matrix.")
        bands = {band.label: band.pk for band in self.layout.bands[key] if band.label}
        if not text:
            return None, None
        if label := _matching(text, bands):
            return None, bands[label]
        if self.layout.axes[key].scale == models.Axis.Scale.CATEGORIES:
            raise StudyError(f"{quoted(text)} is not one of {listing(list(bands))}.")
        return typed_share(text) if holds_ratios(self.layout.axis(key)) else typed(text), None

    def area(self, text: str) -> int | None:
        known = [name for name in self.names.area_keys if name is not None]
        name = _matching(text, known)
        if name is None and text.casefold() not in ("", OUTSIDE.casefold()):
            raise StudyError(f"There is no area {quoted(text)}.{suggestion(text, known)}")
        return self.names.area_keys[name]


class _RowEditor:
    """Applies one row's edits to an object in memory."""

    def __init__(self, grid: ObjectGrid, taken: dict[str, int], row: str, texts: dict[str, str]) -> None:
        self.grid, self.taken, self.row, self.texts = grid, taken, row, texts
        self.faults: list[Fault] = []

    def fault(self, column: str, message: str, *, waiting: bool = False) -> None:
        self.faults.append(Fault(self.row, column, message, waiting))

    def hold(self, columns: Iterable[str], message: str) -> None:
        """Keep the cells that are fine in themselves waiting for another."""
        faulty = {fault.column for fault in self.faults}
        for column in columns:
            if self.texts.get(column) is not None and column not in faulty:
                self.fault(column, message, waiting=True)

    def apply(self, item: models.Object) -> bool:
        """Returns whether the object may be stored. If not, the row's good cells are left waiting."""
        for column, text in self.texts.items():
            try:
                self._set(item, column, text)
            except StudyError as error:
                self.fault(column, str(error))
        self._place(item)
        if "area" in self.texts:
            self._set_area(item, self.texts["area"])

        # Under a refused name the other cells belong to some other object, and a new row is added whole.
        wrong = {fault.column for fault in self.faults if not fault.waiting}
        is_refused = "name" in wrong if item.pk else bool(wrong)
        if item.name and not is_refused:
            return True
        reason = "the rest of the row is right" if wrong else "the row has a name"
        self.hold([column for column, text in self.texts.items() if text or item.pk], f"Saved once {reason}.")
        if not item.pk:
            self.taken.pop(item.name, None)
        return False

    def _set(self, item: models.Object, column: str, text: str) -> None:
        if column == "name" and text != item.name:
            if not text:
                raise StudyError("A name is needed. To remove the row, use its delete button.")
            if text in self.taken:
                raise StudyError(f"{quoted(text)} is in the list already.")
            self.taken.pop(item.name, None)
            self.taken[text], item.name = item.pk, text
        elif column in ("short_name", "group", "variant_of"):
            setattr(item, column, text)
        elif column == "size":
            if (size := typed(text or "1")) < 0:
                raise StudyError("A size cannot be negative.")
            item.size = size
        elif column == "required":
            item.required = is_ticked(text)

    def _place(self, item: models.Object) -> None:
        if not self.texts.keys() & {"x", "y"}:
            return
        layout = self.grid.layout
        position = {"x": (item.x, item.x_band_id), "y": (item.y, item.y_band_id)}
        for key in sorted(self.texts.keys() & position.keys()):
            try:
                position[key] = self.grid.coordinate(key, self.texts[key])
                if layout.score(key, self.grid.ratings.get(item.pk, {})) not in (None, position[key][0]):
                    raise StudyError("This is the score of its ratings. Change those under Criteria.")
            except StudyError as error:
                self.fault(key, str(error))
        blank = [key for key, given in position.items() if given == (None, None)]
        if any(fault.column in position for fault in self.faults):
            self.hold(position, "Saved once the other coordinate is right.")
        elif len(blank) == 1 and not any(layout.criteria.values()):
            self.hold(position, f"Saved once {layout.axes[blank[0]].name} is given too, or both are blank.")
        else:
            if not blank:
                item.area_id = layout.area_at(*position["x"], *position["y"])
            elif item.on_axes:
                item.area_id = None
            (item.x, item.x_band_id), (item.y, item.y_band_id) = position.values()

    def _set_area(self, item: models.Object, text: str) -> None:
        try:
            area = self.grid.area(text)
            if not item.on_axes:
                item.area_id = area
            elif text and area != item.area_id:
                here = quoted(self.grid.names.areas[item.area_id])
                raise StudyError(f"Its coordinates put it in {here}. Change or clear them first.")
        except StudyError as error:
            self.fault("area", str(error))


def _values(item: models.Object) -> list[Any]:
    return [item.serializable_value(name) for name in OBJECT_FIELDS]


@locked
def edit_objects(*, study: models.Study, edits: list[Edit], grid: ObjectGrid | None = None) -> Outcome:
    """Add, change and delete objects. A `grid` must have been made under the same lock."""
    grid = grid or ObjectGrid(study)
    outcome = Outcome()
    rows = by_row(edits)
    keys = [int(row) for row in rows if row.isdecimal()]
    grid.ratings = grid.layout.ratings(keys)
    stored = study.object_set.in_bulk(keys)
    taken = dict(grid.names.object_keys) if any("name" in texts for texts in rows.values()) else {}
    kept: dict[str, models.Object] = {}
    changed, deleted, moved = [], [], []
    for row, texts in rows.items():
        if DELETE in texts:
            if row.isdecimal() and int(row) in stored:
                deleted.append(int(row))
            outcome.rows[row] = Row(None)
            continue
        item = stored[int(row)] if row.isdecimal() else models.Object(study=study)
        old_values, old_area = _values(item), item.area_id
        editor = _RowEditor(grid, taken, row, texts)
        if editor.apply(item):
            kept[row] = item
            if item.pk and _values(item) != old_values:
                changed.append([*_values(item), item.pk])
                if item.area_id != old_area:
                    moved.append(item.pk)
        outcome.faults += editor.faults

    added = [item for item in kept.values() if not item.pk]
    if added:
        check_counts(study.object_set.count() + len(added))
    study.object_set.filter(pk__in=deleted).delete()
    bulk.update(models.Object, OBJECT_FIELDS, changed)
    bulk.insert(models.Object, OBJECT_FIELDS, map(_values, added))
    flag_for_review(study, moved)
    if added or changed or deleted:
        facts_changed(study)
    newest = dict(study.object_set.order_by("-pk").values_list("name", "pk")[: len(added)])
    outcome.rows |= {row: Row(item.pk or newest[item.name], grid.cells(item)) for row, item in kept.items()}
    return outcome


@locked
def mark_reviewed(*, study: models.Study, key: int | None) -> None:
    """Clear the flag of one object, or of all."""
    flagged = study.object_set.filter(needs_review=True)
    (flagged.filter(pk=key) if key else flagged).update(needs_review=False)
