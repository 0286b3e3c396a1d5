"""The form beside the plan: each limit's gauge and bounds, and the confidence."""

from dataclasses import dataclass
from itertools import groupby

from matrixapp.models import Scenario
from matrixapp.services.runs.unpacked import UnpackedRun
from matrixapp.services.store.loading import load_choices, load_limits
from matrixapp.services.store.names import Names
from matrixapp.study.numbers.exact import Number, plain, shown
from matrixapp.study.periods.pins import pins_in
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.plan.gauges import Gauge, gauges, left_by, since
from matrixapp.study.schema import Limit
from matrixapp.study.uncertain import caution, confidence_of
from matrixapp.views.plan.storing import Typed, TypedIn, field_name

ROWS = 40
PERIOD_ROWS = 200  # in all, where limits have one for each period
PERIOD_LINES = 8  # rows in sight, in a study with periods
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
    opens_limit: bool = True  # a limit by period has a row for each, under its name
    carried_in: Number | None = None
    is_budget: bool = False  # of one period, so that more of it can be asked about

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
    has_periods: bool = False

    @property
    def in_sight(self) -> list[LimitRow]:
        """As many as leave the first moves in sight too, on a projector."""
        if self.has_periods:
            ends = [k for k, row in enumerate(self.rows) if k and row.opens_limit] + [len(self.rows)]
            return self.rows[: max(end for end in ends if end <= max(PERIOD_LINES, ends[0]))]
        row_lines = 2 + self.has_long_rows + bool(self.confidence)  # a rough amount has its range below it
        free_lines = LINES - (SLIDER_LINES if self.confidence else 0)
        return self.rows[: free_lines // row_lines]

    @property
    def folded(self) -> list[LimitRow]:
        """The other rows, which are shown when asked for."""
        return self.rows[len(self.in_sight) :]

    @property
    def folded_limits(self) -> int:
        return sum(row.opens_limit for row in self.folded)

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
        name = max(
            (len(row.gauge.limit.title) for row in self.rows if not row.gauge.limit.is_dated), default=0
        )
        bound = max((len(box.was) for row in self.rows for box in row.boxes), default=0)
        return name + DIGIT * bound > ONE_LINE


def _boxes(gauge: Gauge, solved: Limit, key: int | None, stored: Limit, typed_in: TypedIn) -> list[BoundBox]:
    """`stored` is the limit as it is now, under that `key`."""
    period = gauge.limit.period if gauge.limit.is_dated else None
    boxes = []
    for side, label in SIDES.items():
        is_here = isinstance(getattr(solved, side), dict) == gauge.limit.is_dated
        if not is_here or (bound := bound_in(solved, side, period)) is None:
            continue
        field = field_name(key, side, period)
        # A user whose number came back has been told of any change to what is stored.
        was = bound_in(stored, side, period) if field in typed_in else bound
        typed = typed_in.get(field, Typed(shown(bound)))
        boxes.append(BoundBox(field, label, shown(was or 0), typed.text, typed.fault))
    return boxes


def _row(number: int, gauge: Gauge, before: Gauge | None, boxes: list[BoundBox]) -> LimitRow:
    """`before` is the gauge of the same limit in the row above."""
    span = gauge.limit
    if not span.is_dated:
        return LimitRow(number, gauge, boxes, before is None)
    is_budget = span.measure == "cost" and span.max is not None
    if before is None or not span.carry_over:
        return LimitRow(number, gauge, boxes, before is None, is_budget=is_budget)
    return LimitRow(number, since(before, gauge), boxes, False, left_by(before, gauge), is_budget)


def _slider(scenario: Scenario, solved_at: Number, typed_in: TypedIn) -> Slider:
    typed = typed_in.get("confidence", Typed(plain(solved_at)))
    # A user whose level came back has been told of any change to what is stored.
    was = confidence_of(load_choices(scenario, ranks_only=True)) if typed.fault else solved_at
    is_on_a_step = 20 * solved_at == int(20 * solved_at)  # a slider would round a finer level
    return Slider(typed.text, was, typed.fault, caution(solved_at), "0.05" if is_on_a_step else "any")


def _by_limit(unpacked: UnpackedRun) -> list[list[Gauge]]:
    """Budgets come first, so that they stay in sight. Pins have a card of their own."""
    pins = pins_in(unpacked.content)
    listed = gauges(unpacked.content, unpacked.result.limits if unpacked.result else [])
    listed.sort(key=lambda gauge: gauge.limit.measure != "cost")
    return [list(own) for name, own in groupby(listed, lambda gauge: gauge.limit.name) if name not in pins]


def limits_form(scenario: Scenario, unpacked: UnpackedRun, typed_in: TypedIn) -> LimitsForm:
    content, listed = unpacked.content, _by_limit(unpacked)
    solved = {limit.name: limit for limit in content.limits}
    keys = dict(scenario.limits.values_list("name", "pk"))
    stored = load_limits(scenario, Names(scenario.study)) if typed_in else {}
    rows: list[LimitRow] = []
    for own in listed[:ROWS]:
        if len(rows) + len(own) > PERIOD_ROWS:
            break
        limit = solved[own[0].limit.name]
        key = keys.get(limit.name)
        for before, gauge in zip([None, *own], own, strict=False):
            boxes = _boxes(gauge, limit, key, stored.get(key or 0, limit), typed_in)
            rows.append(_row(len(rows) + 1, gauge, before, boxes))
    slider = _slider(scenario, confidence_of(content), typed_in) if unpacked.uncertain else None
    more = len(listed) - sum(row.opens_limit for row in rows)
    return LimitsForm(rows, more, slider, bool(content.periods))
