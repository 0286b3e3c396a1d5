"""A workbook to fill in: the plan, and beside it all that has been entered so far."""

from collections.abc import Iterator

from msgspec import UNSET

from matrixapp.sheets.review.layout import WHOLE_PERIOD, header_of
from matrixapp.sheets.workbook.escaping import quote_invisible
from matrixapp.sheets.workbook.output_sheet import Value, Writer
from matrixapp.study.review.comparison import Comparison
from matrixapp.study.review.editing import (
    AREA,
    STATUS,
    Field,
    Sayings,
    Subject,
    amount_fields,
    object_fields,
    step_fields,
    title_of,
)
from matrixapp.study.review.naming import what_is_done
from matrixapp.study.wording.results import place

STEPS_HINT = (
    "Status is done, under way or not started. Fill in only what differs from the plan. "
    "Add a row for a step that was not planned."
)
PLACES_HINT = "Fill in only what differs from the plan, at the end of the period."


class _Sheets:
    def __init__(self, comparison: Comparison) -> None:
        self.comparison, self.study = comparison, comparison.study
        self.sayings = Sayings(comparison.actual.actuals)
        self.amounts = amount_fields(self.study)
        self.measures = [field.name or "cost" for field in self.amounts]

    def entered(self, subject: Subject, field: Field) -> Value:
        value = field.of(self.sayings.about(subject))
        return None if value is UNSET else place(value) if field == AREA else value

    def steps(self, fields: list[Field]) -> Iterator[list[Value]]:
        for key, planned, actual in self.comparison.steps:
            entered = [actual.status if each == STATUS else self.entered(key, each) for each in fields]
            plan: list[Value] = []
            if planned:
                often = f", {planned.times} times" if planned.times > 1 else ""
                plan = [planned.status + often, *map(planned.amounts.get, self.measures)]
            yield [key.object, what_is_done(self.study, key), *entered, *plan]
        entered = [self.entered(None, each) if each in self.amounts else None for each in fields]
        yield [None, WHOLE_PERIOD, *entered, None, *map(self.comparison.planned.totals.get, self.measures)]

    def places(self, fields: list[Field]) -> Iterator[list[Value]]:
        for name, planned, _ in self.comparison.places:
            point = [None if planned.is_nominal else getattr(planned.item, key) for key in self.study.axes()]
            yield [name, *(self.entered(name, each) for each in fields), place(planned.area), *point]


def review_workbook(comparison: Comparison) -> bytes:
    study, sheets, writer = comparison.study, _Sheets(comparison), Writer(quote_invisible)
    fields = step_fields(study)
    header = ["Name", "Step", *(header_of(study, each) for each in fields), "Planned status"]
    header += [f"Planned {measure}" for measure in sheets.measures]
    writer.sheet("Steps", STEPS_HINT, header, sheets.steps(fields), "ttt" + "n" * (len(fields) - 1) + "tn")
    if fields := object_fields(study):
        header = ["Name", *(header_of(study, each) for each in fields), "Planned area"]
        header += [f"Planned {title_of(study, Field(key))}" for key in study.axes()]
        writer.sheet(
            "Positions", PLACES_HINT, header, sheets.places(fields), "tt" + "n" * (len(fields) - 1) + "tn"
        )
    return writer.finish()
