"""Planned against actual: the steps, the places, the totals and the limits."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, brief, shown
from matrixapp.study.numbers.money import money
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import STOCKS, bound_in
from matrixapp.study.review.actuals import StepActual
from matrixapp.study.review.limits_left import is_on_all_periods
from matrixapp.study.review.naming import Key
from matrixapp.study.review.outcome import Ending, Outcome, Progress
from matrixapp.study.review.usage import Usage
from matrixapp.study.schema import Limit
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted


class StepRow(NamedTuple):
    key: Key
    planned: Progress | None
    actual: Progress

    @property
    def differs(self) -> bool:
        return self.planned != self.actual

    @property
    def went_as_planned(self) -> bool:
        """Whatever it cost."""
        planned, actual = self.planned, self.actual
        return planned is not None and (planned.status, planned.times) == (actual.status, actual.times)


class PlaceRow(NamedTuple):
    name: str
    planned: Ending
    actual: Ending

    @property
    def differs(self) -> bool:
        return _place_fields(self.planned) != _place_fields(self.actual)


class TotalRow(NamedTuple):
    measure: str
    planned: Number
    actual: Number

    @property
    def difference(self) -> Number:
        return total([self.actual, -self.planned])


class LimitRow(NamedTuple):
    limit: Limit
    subject: str | None
    planned: Number
    actual: Number
    most: Number  # in the period, or in the whole plan
    is_last: bool  # the period

    @property
    def left(self) -> Number:
        return total([self.most, -self.actual])

    @property
    def name(self) -> str:
        return self.limit.name + (f": {self.subject}" if self.subject else "")

    @property
    def is_carried(self) -> bool:
        """Whether what is left, or lacking, goes on to the later periods."""
        is_running = self.limit.carry_over and isinstance(self.limit.max, dict)
        return is_running or is_on_all_periods(self.limit, "max")

    @property
    def balance(self) -> str:
        """What becomes of what is left or lacking, such as "40 carries over"."""
        amount = shown(max(self.left, total([self.actual, -self.most])))
        if self.left < 0:
            return f"{amount} over" + ", taken from later periods" * (self.is_carried and not self.is_last)
        if not self.left or self.is_last or (self.limit.measure in STOCKS and not self.is_carried):
            return ""
        if is_on_all_periods(self.limit, "max"):
            return f"{amount} left for later periods"
        return f"{amount} {'carries over' if self.is_carried else 'lapses'}"


def figure_words(value: Number | str | None) -> str:
    return "" if value is None else value if isinstance(value, str) else brief(value)


def point_words(ending: Ending) -> str:
    x, y = ending.item.x, ending.item.y
    return "" if ending.is_nominal or x is None or y is None else f"{figure_words(x)} · {figure_words(y)}"


def _place_fields(ending: Ending) -> dict[str, Any]:
    x, y = (None, None) if ending.is_nominal else (ending.item.x, ending.item.y)
    return {"area": ending.area, "x": x, "y": y}


def _step_fields(step: Progress | None) -> dict[str, Any] | None:
    if step is None:
        return None
    used = {name: amount for name, amount in step.amounts.items() if name != "cost"}
    return {"status": step.status, "times": step.times, "spent": step.spent, "used": used}


class Comparison:
    def __init__(self, planned: Outcome, actual: Outcome) -> None:
        self.planned, self.actual = planned, actual
        self.study, self.period = planned.study, planned.setting.period

    @cached_property
    def steps(self) -> list[StepRow]:
        return [StepRow(key, self.planned.steps.get(key), step) for key, step in self.actual.steps.items()]

    @cached_property
    def places(self) -> list[PlaceRow]:
        return [PlaceRow(name, self.planned.endings[name], end) for name, end in self.actual.endings.items()]

    @cached_property
    def totals(self) -> list[TotalRow]:
        """The cost, each resource and the period's closing value."""
        planned, actual = self.planned.totals, self.actual.totals
        measures = ["cost", *self.study.resource_names(), "value"]
        return [TotalRow(each, planned.get(each, 0), actual.get(each, 0)) for each in measures]

    @cached_property
    def limits(self) -> list[LimitRow]:
        """Each that has a max for the period. Of one with `per`, only the sums that differ from the plan."""
        return list(self._limits(Usage(self.planned), Usage(self.actual)))

    def _limits(self, planned: Usage, actual: Usage) -> Iterator[LimitRow]:
        for limit in self.study.limits:
            most = bound_in(limit, "max", self.period)
            if most is None or not limit.enabled or limit.measure == "value" or pin_of(limit):
                continue
            expected = planned.of(limit)
            for subject, used in actual.of(limit).items():
                if (used != expected[subject]) if limit.per else (used or most):
                    yield LimitRow(
                        limit, subject, expected[subject], used, most, len(self.study.periods) == 1
                    )

    @property
    def headline(self) -> str:
        """Such as "2027: 1 step went otherwise and €40 less was spent"."""
        parts, noun, extra = [], self.study.noun, self.totals[0].difference
        if steps := sum(not row.went_as_planned for row in self.steps):
            parts.append(f"{counted(steps, 'step')} did not go as planned")
        if self.study.kind != "selection" and (
            strays := sum(row.planned.area != row.actual.area for row in self.places)
        ):
            parts.append(f"{counted(strays, noun.one, noun.many)} ended in another area")
        if extra:
            amount = money(max(extra, -extra), self.study.currency)
            parts.append(f"spending was {amount} {'over' if extra > 0 else 'under'} the plan")
        if parts:
            return f"In {isolated(self.period)}, {listing(parts, 'and')}"
        is_same = not any(row.differs for row in self.steps) and not any(row.differs for row in self.places)
        is_same = is_same and not any(row.difference for row in self.totals)
        return f"{isolated(self.period)} went {'as planned' if is_same else 'nearly as planned'}"

    def fields(self) -> dict[str, Any]:
        """For JSON. It has every step, and the objects that differ."""
        steps = [
            {"step": StepActual.of(key), "planned": _step_fields(planned), "actual": _step_fields(actual)}
            for key, planned, actual in self.steps
        ]
        objects = [
            {"name": row.name, "planned": _place_fields(row.planned), "actual": _place_fields(row.actual)}
            for row in self.places
            if row.differs
        ]
        limits = [
            {"name": row.limit.name, "for": row.subject, "max": row.most}
            | {"planned": row.planned, "actual": row.actual, "carried": row.is_carried}
            for row in self.limits
        ]
        totals = {row.measure: {"planned": row.planned, "actual": row.actual} for row in self.totals}
        head = {"period": self.period, "headline": self.headline, "actuals": self.actual.actuals}
        return head | {"totals": totals, "steps": steps, "objects": objects, "limits": limits}
