"""Each period's spending against its budget, and its score against doing nothing, as columns for a page."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.plan.roadmap import Cash
from matrixapp.study.plan.yearly import Year, years_of

NARROW = 5  # the most periods that fit beside the timeline


class _Heights:
    """In per cent of a scale that holds 0 and all of the amounts."""

    def __init__(self, amounts: Iterable[Number | None]) -> None:
        known = [Fraction(0), *(Fraction(amount) for amount in amounts if amount is not None)]
        self._low, self._span = min(known), max(known) - min(known) or 1

    def of(self, amount: Number) -> float:
        return float(100 * (Fraction(amount) - self._low) / self._span)

    def between(self, first: Number, second: Number) -> str:
        """The style of a bar from one amount to the other."""
        low, high = sorted((self.of(first), self.of(second)))
        return f"bottom: {low:.1f}%; height: {high - low:.1f}%"


class Money(NamedTuple):
    """One period's spending and income, both from 0 upwards."""

    year: Year
    cash: Cash

    @property
    def income(self) -> Number:
        return times(self.cash.income, -1)

    @property
    def spent(self) -> Number:
        return total([self.year.spent, self.income])

    @property
    def means(self) -> Number:
        """All that may be spent, or without a budget the income alone."""
        return total([self.year.available or 0, self.income])


class Column(NamedTuple):
    """One period's bars, from back to front, each as its kind and its style."""

    period: str
    money: list[tuple[str, str]]
    worth: list[tuple[str, str]]


class Row(NamedTuple):
    """The figures under the columns."""

    title: str
    kind: str  # of the bars that show them, if any do
    amounts: list[Number | None]


@dataclass(frozen=True)
class YearlyChart:
    columns: list[Column]
    money: list[Row]
    values: list[Number]
    idle_values: list[Number]  # none if doing nothing is worth nothing
    income: Number  # in all

    @property
    def is_wide(self) -> bool:
        return len(self.columns) > NARROW


def _money_bars(scale: _Heights, money: Money) -> list[tuple[str, str]]:
    """What is spent stands before a stack of what pays for it."""
    year = money.year
    spans = {
        "budget": (0, year.budget or 0),
        "carried": (year.budget or 0, year.available or 0),
        "income": (year.available or 0, money.means),
        "spent": (0, money.spent),
    }
    bars = [(kind, scale.between(low, high)) for kind, (low, high) in spans.items() if low != high]
    return [*bars, ("zero", scale.between(0, 0))]


def _worth_bars(scale: _Heights, year: Year) -> list[tuple[str, str]]:
    heights = {"idle": year.idle_value, "value": year.value, "zero": 0}
    return [(kind, scale.between(0, height)) for kind, height in heights.items()]


def _money_rows(flows: list[Money]) -> list[Row]:
    """Only those that say something. What is spent on no part named here is on the timeline."""
    rows = [Row("Spent", "spent", [each.spent for each in flows])]
    parts = [
        Row("on staying", "portion", [each.cash.running for each in flows]),
        Row("on bonuses", "portion", [each.cash.bonuses for each in flows]),
    ]
    rows += [row for row in parts if any(row.amounts)]
    if any(each.income for each in flows):
        rows.append(Row("Income", "income", [each.income for each in flows]))
        rows.append(Row("Net cost", "", [each.year.spent for each in flows]))
    given = [
        Row("Budget", "budget", [each.year.budget for each in flows]),
        Row("Carried in", "carried", [each.year.carried_in for each in flows]),
    ]
    return rows + [row for row in given if any(amount is not None for amount in row.amounts)]


def yearly_chart(plan: PlayedPlan | None) -> YearlyChart | None:
    if plan is None or plan.roadmap is None:
        return None
    years = years_of(plan)
    flows = list(map(Money, years, plan.roadmap.cash))
    values, idle_values = plan.roadmap.values, plan.roadmap.idle_values
    money = _Heights(
        amount for each in flows for amount in (each.year.budget, each.year.available, each.means, each.spent)
    )
    worth = _Heights(values + idle_values)
    return YearlyChart(
        [Column(each.year.period, _money_bars(money, each), _worth_bars(worth, each.year)) for each in flows],
        _money_rows(flows),
        values,
        idle_values if any(idle_values) else [],
        total(each.income for each in flows),
    )
