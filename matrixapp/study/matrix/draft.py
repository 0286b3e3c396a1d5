"""A matrix while it is being edited: every field is text as typed, and every part has a lasting key.

A stored band's or area's key is its primary key; a new one's begins with "new".
"""

from collections.abc import Collection
from itertools import count, product

from msgspec import Struct

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import length_fault
from matrixapp.study.matrix.softness import margin_faults
from matrixapp.study.numbers.exact import editable
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.numbers.thirds import typed_threshold
from matrixapp.study.schema import Axis
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.results import unused_name

MOST_BANDS = 12


class BandDraft(Struct):
    key: str
    label: str = ""
    threshold: str = ""
    margin: str = ""


class AxisDraft(Struct):
    key: str
    name: str
    scale: str
    reversed: bool
    bands: list[BandDraft]


class AreaDraft(Struct):
    key: str
    name: str
    rank: str = "0"


class Draft(Struct):
    axes: list[AxisDraft]  # x and y, or none
    areas: list[AreaDraft]
    cells: dict[str, str]  # from `cell_key` to an area's key
    merged: dict[str, str] = {}  # from an area that is gone to the one that took its place
    basis: str = ""  # identifies what was stored when the editing began
    made: int = 0

    def _key(self) -> str:
        self.made += 1
        return f"new{self.made}"

    def add_area(self, rank: str = "0", like: str = "") -> str:
        names = {area.name for area in self.areas}
        numbered = (f"Area {number}" for number in count(len(self.areas) + 1))
        name = unused_name(like, names) if like else next(each for each in numbered if each not in names)
        self.areas.append(AreaDraft(self._key(), name, rank))
        return self.areas[-1].key

    def remove_area(self, key: str) -> None:
        if key not in self.cells.values():
            self.areas = [area for area in self.areas if area.key != key]

    def add_matrix(self) -> None:
        """Two bands each way. The areas that there are already fill the cells."""
        if not self.axes:
            for key, name in (("x", "Strength"), ("y", "Attractiveness")):
                bands = [BandDraft(self._key()), BandDraft(self._key(), threshold="50")]
                self.axes.append(AxisDraft(key, name, "linear", False, bands))
            self._fill([area.key for area in self.areas])

    def add_band(self, axis: AxisDraft) -> None:
        if len(axis.bands) >= MOST_BANDS:
            raise StudyError(f"An axis can have up to {MOST_BANDS} bands.")
        try:
            edges = [0, *(typed_threshold(band.threshold, axis.scale) for band in axis.bands[1:])]
            guess = editable(edges[-1] + (edges[-1] - edges[-2] or 1)) if len(edges) > 1 else ""
        except StudyError:
            guess = ""
        axis.bands.append(BandDraft(self._key(), threshold=guess))
        self._fill([])

    def _fill(self, spare: list[str]) -> None:
        x, y = self.axes
        for key in (cell_key(column, row) for row in y.bands for column in x.bands):
            if key not in self.cells:
                self.cells[key] = spare.pop(0) if spare else self.add_area()

    def remove_band(self, axis: AxisDraft, key: str, in_use: Collection[str]) -> None:
        """An area that loses its last cell goes too, unless it is `in_use`."""
        if len(axis.bands) > 1:
            axis.bands = [band for band in axis.bands if band.key != key]
            lost = [self.cells.pop(cell) for cell in list(self.cells) if key in cell.split("-")]
            for area in set(lost) - set(in_use) - set(self.merged.values()):
                self.remove_area(area)

    def merge(self, cells: list[str]) -> None:
        """Put the cells in the area of the first. An area that loses its last cell is merged into it."""
        areas = [self.cells[cell] for cell in cells]
        if len(set(areas)) < 2:
            raise StudyError("Tick cells of at least two areas to merge them.")
        self.cells.update(dict.fromkeys(cells, areas[0]))
        for area in set(areas) - set(self.cells.values()):
            self.remove_area(area)
            self.merged = {old: areas[0] if new == area else new for old, new in self.merged.items()}
            self.merged[area] = areas[0]

    def split(self, cells: list[str]) -> None:
        """Give each cell an area of its own, with the rank that it has now."""
        areas = {area.key: area for area in self.areas}
        before = len(self.areas)
        for cell in reversed(cells):
            if list(self.cells.values()).count(self.cells[cell]) > 1:
                shared = areas[self.cells[cell]]
                self.cells[cell] = self.add_area(shared.rank, shared.name)
        if len(self.areas) == before:
            raise StudyError("Tick a cell that shares its area with another to split it off.")

    def changes_from(self, old: "Draft") -> list[str]:
        """What differs, as sentences."""
        before, after = old._settings(), self._settings()
        found = []
        for key in before | after:
            label, _ = before.get(key) or after[key]
            _, was = before.get(key, ("", ""))
            _, now = after.get(key, ("", ""))
            if was != now:
                found.append(f"{label}: {arrow(was or 'none', now or 'none')}")
        if self.cells != old.cells:
            found.append("The cells changed")
        return found

    def _settings(self) -> dict[tuple[str, str], tuple[str, str]]:
        """Each one's label and text."""
        found: dict[tuple[str, str], tuple[str, str]] = {}
        for area in self.areas:
            found["area", area.key] = "Area", area.name
            found["rank", area.key] = f"Rank of {area.name}", area.rank
        for axis in self.axes:
            scale = f"{axis.scale}, reversed" if axis.reversed else axis.scale
            found["axis", axis.key] = "Axis", f"{axis.name} ({scale})"
            for band, part in product(axis.bands, ("label", "threshold", "margin")):
                found[part, band.key] = f"A {part} of {axis.name}", getattr(band, part)
        return found

    def faults(self) -> dict[str, str]:
        """What is wrong, by the name of the field."""
        faults: dict[str, str] = {}
        _check_names(faults, {f"area-name-{area.key}": area.name for area in self.areas})
        for area in self.areas:
            try:
                typed(area.rank or "0")
            except StudyError as error:
                faults[f"area-rank-{area.key}"] = str(error)
        for axis in self.axes:
            if fault := length_fault(axis.name):
                faults[f"axis-name-{axis.key}"] = fault
            if axis.scale == "categories" or any(band.label for band in axis.bands):
                _check_names(faults, {f"band-label-{band.key}": band.label for band in axis.bands})
            if axis.scale != "categories":
                _check_thresholds(faults, axis)
                _check_margins(faults, axis)
        return faults


def cell_key(column: BandDraft, row: BandDraft) -> str:
    return f"{column.key}-{row.key}"


def _check_names(faults: dict[str, str], names: dict[str, str]) -> None:
    seen = set()
    for field, name in names.items():
        if not name.strip():
            faults[field] = "Give this one a name too."
        elif fault := length_fault(name):
            faults[field] = fault
        elif name in seen:
            faults[field] = f"{quoted(name)} is used twice."
        seen.add(name)


def _check_thresholds(faults: dict[str, str], axis: AxisDraft) -> None:
    previous = None
    for band in axis.bands[1:]:
        field = f"band-threshold-{band.key}"
        try:
            number = typed_threshold(band.threshold, axis.scale)
        except StudyError as error:
            faults[field] = str(error) if band.threshold else "Give the number at which this band begins."
            continue
        if previous is not None and number <= previous:
            faults[field] = f"This must be above the previous threshold, {editable(previous)}."
        elif axis.scale == "log" and number <= 0:
            faults[field] = "On a log scale a threshold must be above 0."
        previous = number


def _check_margins(faults: dict[str, str], axis: AxisDraft) -> None:
    """Against each other only if every threshold and margin is right in itself."""
    bands = axis.bands[1:]
    margins = []
    for band in bands:
        try:
            margins.append(typed_threshold(band.margin or "0", axis.scale))
        except StudyError as error:
            faults[f"band-margin-{band.key}"] = str(error)
    if not any(f"band-{part}-{band.key}" in faults for band in bands for part in ("threshold", "margin")):
        whole = Axis(
            "",
            [typed_threshold(band.threshold, axis.scale) for band in bands],
            scale="log" if axis.scale == "log" else "linear",
            margins=margins,
        )
        faults |= {f"band-margin-{bands[k].key}": fault for k, fault in margin_faults(whole).items()}
