"""The rows of the review's tables, a page of each at a time."""

from typing import Any, NamedTuple

from django.core.paginator import Page
from django.http import HttpRequest

from matrixapp.study.numbers.exact import editable
from matrixapp.study.review.actuals import StepActual
from matrixapp.study.review.comparison import Comparison, PlaceRow, StepRow, figure_words, point_words
from matrixapp.study.review.editing import (
    AREA,
    STATUS,
    TIMES,
    TO_PAY,
    Field,
    amount_fields,
    object_fields,
    step_fields,
    title_of,
)
from matrixapp.study.review.naming import what_is_done
from matrixapp.study.review.outcome import Ending
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording.results import place
from matrixapp.views.review.boxes import Box, Boxes
from matrixapp.views.workspace import paged

ROWS = 25


class Table(NamedTuple):
    titles: list[str]  # of the boxes
    listed: Page
    rows: list[dict[str, Any]]


class Tables:
    def __init__(self, request: HttpRequest, comparison: Comparison, boxes: Boxes) -> None:
        self.request, self.comparison, self.boxes = request, comparison, boxes
        self.study, self.actual = comparison.study, comparison.actual
        self.query, self.only_differing = request.GET.get("q", "").strip(), "differing" in request.GET

    def _is_wanted(self, row: StepRow | PlaceRow, name: str | None, step: str = "") -> bool:
        if self.only_differing and not row.differs:
            return False
        group = None if name is None else self.actual.setting.objects[name].group
        return any(self.query.casefold() in (each or "").casefold() for each in (name, group, step))

    def _step_box(self, row: StepRow, field: Field) -> Box | None:
        """Its hint is what the step comes to with that box left blank."""
        key, _, actual = row
        setting = self.actual.setting
        if field == TIMES:
            is_repeated = key.action is not None and setting.actions[key.action].times > 1
            return self.boxes.box(key, field, str(setting.planned.get(key, 1))) if is_repeated else None
        if field == TO_PAY:
            return self.boxes.box(key, field, amount_text(actual.rest[0].cost) if actual.rest else "")
        said = StepActual.of(key)
        said.status, said.times = actual.status, actual.times
        expected = setting.progress(said).amounts.get(field.name or "cost", 0)
        return self.boxes.box(key, field, "" if field == STATUS else editable(expected))

    def steps(self) -> Table:
        fields, study = step_fields(self.study), self.study
        says_step = study.kind != "selection" or len(study.areas) > 1
        every = ((row, what_is_done(study, row.key)) for row in self.comparison.steps)
        wanted = [(row, step) for row, step in every if self._is_wanted(row, row.key.object, step)]
        listed = paged(
            self.request, sorted(wanted, key=lambda each: each[0].planned is not None), ROWS, "steps"
        )
        rows = [
            {
                "name": row.key.object or step,
                "step": "Shared" if row.key.object is None else step * (says_step or row.key.to is None),
                "row": row,
                "boxes": [(field == TO_PAY, self._step_box(row, field)) for field in fields],
            }
            for row, step in listed
        ]
        return Table([title_of(study, field) for field in fields], listed, rows)

    def _place_row(self, row: PlaceRow, expected: Ending) -> dict[str, Any]:
        boxes, ratings = [], []
        for field in object_fields(self.study):
            if field == AREA:
                hint = f"({place(row.actual.area if self._follows(row.name) else expected.area)})"
                boxes.append(self.boxes.box(row.name, field, hint))
            elif field.name:
                rating = (expected.item.ratings or {}).get(field.name)
                ratings.append((field.name, self.boxes.box(row.name, field, figure_words(rating))))
            else:
                at = None if row.actual.is_nominal else getattr(row.actual.item, field.attribute)
                boxes.append(self.boxes.box(row.name, field, figure_words(at)))
        is_open = any(box.value for _, box in ratings)
        planned = {"area": place(row.planned.area), "point": point_words(row.planned)}
        return planned | {"row": row, "boxes": boxes, "ratings": ratings, "is_open": is_open}

    def _follows(self, name: str) -> bool:
        """Whether its area follows from its figures, and was not given."""
        said = self.actual.reported.get(name)
        return said is None or AREA.of(said) != self.actual.places[name]

    def places(self) -> Table | None:
        if not (fields := object_fields(self.study)):
            return None
        wanted = [row for row in self.comparison.places if self._is_wanted(row, row.name)]
        listed = paged(self.request, wanted, ROWS, "places")
        rows = [self._place_row(row, self.actual.unreported.endings[row.name]) for row in listed]
        return Table([title_of(self.study, field) for field in fields if not field.name], listed, rows)

    def totals(self) -> list[dict[str, Any]]:
        """The amounts, each with the box that overrides the sum of its parts."""
        units = {each.name: each.unit for each in self.study.resources}
        itemised = self.actual.itemised_totals
        return [
            {
                "title": title_of(self.study, field),
                "unit": units.get(field.name) if field.name else self.study.currency,
                "row": row,
                "box": self.boxes.box(None, field, editable(itemised.get(row.measure, 0))),
            }
            for field, row in zip(amount_fields(self.study), self.comparison.totals, strict=False)
        ]
