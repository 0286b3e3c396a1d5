"""The boxes of the combination's form, and the question that they put."""

from dataclasses import dataclass
from decimal import Decimal

from django.http import HttpRequest

from matrixapp.questions.combination import BestCombination
from matrixapp.questions.efficiency_range import BestAtEachBudget, budgets_between
from matrixapp.study.efficiency import Units
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.numerals import typed
from matrixapp.views.workspace import seed_of


@dataclass
class Box:
    field: str
    name: str
    text: str
    whole: Number | None  # the sum over all objects
    amount: Decimal | None = None
    fault: str = ""


def _box(request: HttpRequest, field: str, name: str, whole: Number | None = None) -> Box:
    box = Box(field, name, request.GET.get(field, "").strip(), whole)
    try:
        box.amount = Decimal(typed(box.text)) if box.text else None
    except StudyError as error:
        box.fault = str(error)
    return box


def _filled(boxes: list[Box]) -> tuple[tuple[str, Decimal], ...]:
    return tuple((box.name, box.amount) for box in boxes if box.amount is not None)


class Limits:
    """`each` holds the limits that could be read. `question` is None until the whole form can."""

    def __init__(self, request: HttpRequest, units: Units) -> None:
        wholes = dict(zip(units.columns, units.totals(units.names), strict=True))
        self.most = [_box(request, f"most-{k}", name, wholes[name]) for k, name in enumerate(units.inputs)]
        self.least = [_box(request, f"least-{k}", name, wholes[name]) for k, name in enumerate(units.outputs)]
        for box in self.least:
            if box.amount is not None and box.amount < 0:
                box.amount, box.fault = None, "A least total cannot be negative."
        self.ends = [_box(request, field, field.capitalize()) for field in ("from", "to", "step")]
        self.varied = next((box for box in self.most if box.field == request.GET.get("vary")), self.most[0])
        self.is_range = "range" in request.GET
        search = request.GET.get("method") == "search"
        self.each = BestCombination(_filled(self.most), seed_of(request), search, _filled(self.least))
        self.question: BestCombination | BestAtEachBudget | None = None
        self.fault = ""
        in_use = self.most + self.least + (self.ends if self.is_range else [])
        if any(box.fault for box in in_use):
            return
        try:
            self.question = self._range() if self.is_range else self._single(asked="seed" in request.GET)
        except StudyError as error:
            self.fault = str(error)

    @property
    def has_least(self) -> bool:
        return any(box.text for box in self.least)

    def _single(self, *, asked: bool) -> BestCombination | None:
        if asked and not self.each.budgets:
            raise StudyError("Give a limit for at least one input.")
        return self.each if self.each.budgets else None

    def _range(self) -> BestAtEachBudget:
        low, high, step = (box.amount for box in self.ends)
        if low is None or high is None:
            raise StudyError("Give the lowest and the highest budget.")
        return BestAtEachBudget(self.each, self.varied.name, budgets_between(low, high, step))
