"""A member's ratings of one object: a row of buttons for each criterion, or a box if its scale is long."""

from dataclasses import dataclass

from django.http import QueryDict

from matrixapp import models
from matrixapp.services.panel.answers import GONE
from matrixapp.services.panel.sitting import Sitting
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number, editable
from matrixapp.study.numbers.numerals import typed
from matrixapp.study.panel.scales import steps_of

CANNOT = "?"
PREFIX = "rating-"  # of a field's name, before its criterion's key


@dataclass
class Row:
    criterion: models.Criterion
    low: Number
    high: Number
    text: str  # a rating, CANNOT, or nothing
    is_hidden: bool  # the member has answered, and this is an editor
    fault: str = ""

    @property
    def name(self) -> str:
        return f"{PREFIX}{self.criterion.pk}"

    @property
    def steps(self) -> list[str]:
        """None for a rating that no button holds, such as an imported 3.5."""
        steps = list(map(editable, steps_of(self.low, self.high)))
        return steps if self.text in ("", CANNOT, *steps) else []


class RatingForm:
    def __init__(self, sitting: Sitting, item: models.Object, posted: QueryDict | None) -> None:
        self.sitting, self.item, self.posted = sitting, item, posted or QueryDict()
        seen, answered = sitting.ratings(item), sitting.rated_criteria(item)
        texts = {key: CANNOT if rating is None else editable(rating) for key, rating in seen.items()}
        self.rows = [
            Row(
                each,
                *sitting.questions.scale(each),
                texts.get(each.pk, ""),
                each.pk in answered - seen.keys(),
            )
            for each in sitting.questions.criteria
        ]

    @property
    def axes(self) -> list[tuple[models.Axis, list[Row]]]:
        axes = self.sitting.questions.by_axis
        return [(axis, [row for row in self.rows if row.criterion.axis == axis]) for axis in axes]

    def save(self) -> None:
        """Every rating that is right is saved, even if others are not."""
        given: dict[models.Criterion, Number | None] = {}
        cleared = []
        for row in self.rows:
            if row.name not in self.posted or (text := self._text(row)) == row.text:
                continue
            row.text = text
            try:
                if text:
                    given[row.criterion] = self._rating(row)
                else:
                    cleared.append(row.criterion)
            except StudyError as error:
                row.fault = str(error)
        if given or cleared:
            self.sitting.rate(self.item, given, tuple(cleared))
        faults = [row.fault for row in self.rows if row.fault]
        if {name for name in self.posted if name.startswith(PREFIX)} - {row.name for row in self.rows}:
            faults.append(GONE)
        if faults:
            raise StudyError(*faults)

    def _text(self, row: Row) -> str:
        """A box and its tick for "I can't judge" share a name, and the tick comes last."""
        return self.posted.getlist(row.name)[-1].strip()

    def _rating(self, row: Row) -> Number | None:
        if row.text == CANNOT:
            return None
        self.sitting.check_rating(row.criterion, rating := typed(row.text))
        return rating
