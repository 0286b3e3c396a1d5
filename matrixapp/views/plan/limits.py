"""The form beside the plan: each limit's gauge and bounds, and the confidence."""

from dataclasses import dataclass

from matrixapp.models import Limit, Scenario
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.services.store.loading import load_choices
from matrixapp.study.numbers.exact import Number, plain, shown
from matrixapp.study.plan.gauges import Gauge, gauges
from matrixapp.study.uncertain import caution, confidence_of
from matrixapp.views.plan.storing import Typed, TypedIn

ROWS = 40
LINES = 10  # of text, which the form may take beside the chart
SLIDER_LINES = 4
ONE_LINE = 40  # letters' widths, past which a name takes a line of its own
DIGIT = 3  # letters' widths that each digit of a bound takes: in its box, and in the bold amount used
SIDES = {"min": "at least", "max": "at most"}


@dataclass(frozen=True)
class BoundBox:
    field: str
    label: str
    was: str  # the stored number that this page has seen, by which a clash is found
    text: str
    fault: str


@dataclass(frozen=True)
class LimitRow:
    number: int
    gauge: Gauge
    boxes: list[BoundBox]

    @property
    def has_fault(self) -> bool:
        return any(box.fault for box in self.boxes)


@dataclass(frozen=True)
class Slider:
    level: str
    was: Number  # as in BoundBox
    clash: str
    caution: str  # the level of the plan on show, in words
    step: str


@dataclass(frozen=True)
class LimitsForm:
    rows: list[LimitRow]
    more: int  # limits that have no row
    confidence: Slider | None  # if the study has rough amounts

    @property
    def in_sight(self) -> list[LimitRow]:
        """As many as leave the first moves in sight too, on a projector."""
        row_lines = 2 + self.has_long_rows + bool(self.confidence)  # a rough amount has its range below it
        free_lines = LINES - (SLIDER_LINES if self.confidence else 0)
        return self.rows[: free_lines // row_lines]

    @property
    def folded(self) -> list[LimitRow]:
        """The other rows, which are shown when asked for."""
        return self.rows[len(self.in_sight) :]

    @property
    def folded_full(self) -> int:
        return sum(row.gauge.state == "full" for row in self.folded)

    @property
    def folded_at_risk(self) -> int:
        return sum(row.gauge.at_risk for row in self.folded)

    @property
    def is_unfolded(self) -> bool:
        return any(row.has_fault for row in self.folded)

    @property
    def has_long_rows(self) -> bool:
        name = max((len(row.gauge.limit.name) for row in self.rows), default=0)
        bound = max((len(box.was) for row in self.rows for box in row.boxes), default=0)
        return name + DIGIT * bound > ONE_LINE


def _boxes(gauge: Gauge, stored: Limit | None, typed_in: TypedIn) -> list[BoundBox]:
    """`stored` is the limit as it is now. The gauge has it as it was solved."""
    boxes = []
    for side, label in SIDES.items():
        if (bound := getattr(gauge.limit, side)) is None:
            continue
        field = f"{side}-{stored.pk if stored else None}"
        # A user whose number came back has been told of any change to what is stored.
        was = getattr(stored, side) if field in typed_in else bound
        typed = typed_in.get(field, Typed(shown(bound)))
        boxes.append(BoundBox(field, label, shown(was), typed.text, typed.fault))
    return boxes


def _slider(scenario: Scenario, solved_at: Number, typed_in: TypedIn) -> Slider:
    typed = typed_in.get("confidence", Typed(plain(solved_at)))
    # A user whose level came back has been told of any change to what is stored.
    was = confidence_of(load_choices(scenario, ranks_only=True)) if typed.fault else solved_at
    is_on_a_step = 20 * solved_at == int(20 * solved_at)  # a slider would round a finer level
    return Slider(typed.text, was, typed.fault, caution(solved_at), "0.05" if is_on_a_step else "any")


def limits_form(scenario: Scenario, unpacked: UnpackedRun, typed_in: TypedIn) -> LimitsForm:
    listed = gauges(unpacked.content, unpacked.result.limits if unpacked.result else [])
    listed.sort(key=lambda gauge: gauge.limit.measure != "cost")  # so that the budgets stay in sight
    stored = {limit.name: limit for limit in scenario.limits.all()}
    rows = [
        LimitRow(number, gauge, _boxes(gauge, stored.get(gauge.limit.name), typed_in))
        for number, gauge in enumerate(listed[:ROWS], 1)
    ]
    slider = _slider(scenario, confidence_of(unpacked.content), typed_in) if unpacked.uncertain else None
    return LimitsForm(rows, len(listed) - len(rows), slider)
