"""A study's stored matrix, and where it puts each object."""

from collections.abc import Collection

from matrixapp import models
from matrixapp.services.store import bulk
from matrixapp.study import schema
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import Scoring
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.numbers.exact import Number


class Layout:
    """The axes, bands and cells, with the criteria, read in four queries. A study with no matrix has no
    axes.
    """

    def __init__(self, study: models.Study) -> None:
        self.study = study
        self.axes = {
            axis.key: axis for axis in study.axes.order_by("key").prefetch_related("bands", "criteria")
        }
        self.bands = {key: list(axis.bands.all()) for key, axis in self.axes.items()}
        self.criteria = {key: list(axis.criteria.all()) for key, axis in self.axes.items()}
        self.labels = {band.pk: band.label for bands in self.bands.values() for band in bands}
        cells = models.Cell.objects.filter(column__axis__study=study).values_list("column", "row", "area")
        self.cells = {(column, row): area for column, row, area in cells}
        self._axes = {key: self._axis(key) for key in self.axes}
        self._scorings = {key: Scoring(axis) for key, axis in self._axes.items()}
        if self.axes and not self._is_complete():
            raise StudyError("Matrix: it needs two axes, and an area for each cell.")

    def _is_complete(self) -> bool:
        if len(self.axes) != 2 or not self.cells:
            return False
        return self.cells.keys() == {(x.pk, y.pk) for x in self.bands["x"] for y in self.bands["y"]}

    def _axis(self, key: str) -> schema.Axis:
        axis, bands = self.axes[key], self.bands[key]
        is_numeric = axis.scale != axis.Scale.CATEGORIES
        return schema.Axis(
            name=axis.name,
            thresholds=[band.threshold for band in bands[1:]] if is_numeric else None,
            labels=[band.label for band in bands] if any(band.label for band in bands) else None,
            scale="log" if axis.scale == axis.Scale.LOG else "linear",
            reversed=axis.reversed,
            margins=[band.margin for band in bands[1:]] if any(band.margin for band in bands) else None,
            criteria=[
                schema.Criterion(each.name, each.weight, each.min, each.max) for each in self.criteria[key]
            ],
        )

    def axis(self, key: str) -> schema.Axis:
        return self._axes[key]

    def matrix(self, area_names: dict[int | None, str | None]) -> schema.Matrix | None:
        if not self.axes:
            return None
        cells = [[str(area_names[self.cells[x.pk, y.pk]]) for x in self.bands["x"]] for y in self.bands["y"]]
        return schema.Matrix(self._axes["x"], self._axes["y"], cells[::-1])

    def _band(self, key: str, number: Number | None, band: int | None) -> int:
        return band or self.bands[key][band_of(self._axes[key], number or 0)].pk

    def area_at(self, x: Number | None, x_band: int | None, y: Number | None, y_band: int | None) -> int:
        return self.cells[self._band("x", x, x_band), self._band("y", y, y_band)]

    def ratings(self, objects: Collection[int] | None = None) -> dict[int, dict[str, Number]]:
        """Each rated object's ratings by criterion: of the given objects, or of all."""
        names = {criterion.pk: criterion.name for each in self.criteria.values() for criterion in each}
        stored = models.Rating.objects.filter(criterion__in=names).order_by("criterion")
        found: dict[int, dict[str, Number]] = {}
        chosen = stored if objects is None else stored.filter(object__in=objects)
        for key, criterion, value in chosen.values_list("object", "criterion", "value"):
            found.setdefault(key, {})[names[criterion]] = value
        return found

    def score(self, key: str, ratings: dict[str, Number]) -> Number | None:
        return self._scorings[key].of(ratings)

    def score_objects(self, objects: Collection[int] | None = None) -> None:
        """Put each fully rated object at its score. Any other stays where it is."""
        ratings = self.ratings(objects)
        for key in self.axes:
            scores = ((self.score(key, given), None, owner) for owner, given in ratings.items())
            bulk.update(models.Object, [key, f"{key}_band"], (row for row in scores if row[0] is not None))

    def place_objects(self, objects: Collection[int] | None = None) -> list[int]:
        """Bring today's areas up to date, and flag the move costs of each object whose area changes."""
        if not self.axes:
            return []
        placed = self.study.object_set.exclude(x=None, x_band=None).exclude(y=None, y_band=None)
        placed = placed if objects is None else placed.filter(pk__in=objects)
        moved = []
        for key, old, *position in placed.values_list("pk", "area", "x", "x_band", "y", "y_band"):
            new = self.area_at(*position)
            if new != old:
                moved.append((new, key))
        bulk.update(models.Object, ["area"], moved)
        keys = [key for _, key in moved]
        flag_for_review(self.study, keys)
        return keys


def flag_for_review(study: models.Study, objects: list[int]) -> None:
    """Flag those of the objects that have any move priced."""
    if objects:
        within = models.Move.objects.filter(
            object__study=study, object__pk__range=(min(objects), max(objects))
        )
        priced = set(within.values_list("object", flat=True).distinct())
        bulk.update(models.Object, ["needs_review"], ((True, key) for key in objects if key in priced))
