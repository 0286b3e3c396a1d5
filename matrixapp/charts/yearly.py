"""Each period's spending against its budget, and its score against doing nothing, as columns for a page."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.yearly import Year


class _Heights:
    """In per cent of a scale that holds 0 and all of the amounts."""

    def __init__(self, amounts: Iterable[Number | None]) -> None:
        known = [Fraction(0), *(Fraction(amount) for amount in amounts if amount is not None)]
        self._low, self._span = min(known), max(known) - min(known) or 1

    def of(self, amount: Number) -> float:
        return float(100 * (Fraction(amount) - self._low) / self._span)

    def between(self, first: Number, second: Number | None) -> str:
        """The style of a bar from one amount to the other, if there is one."""
        if second is None:
            return ""
        low, high = sorted((self.of(first), self.of(second)))
        return f"bottom: {low:.1f}%; height: {high - low:.1f}%"


@dataclass(frozen=True)
class Column:
    """The styles of one period's bars. A bar that it lacks has none."""

    year: Year
    no_money: str  # the line at 0
    budget: str
    carried_in: str
    spent: str
    no_value: str
    value: str
    idle_value: str

    @property
    def figures(self) -> dict[str, tuple[str, str]]:
        """Each amount that the period has, in few digits and exactly."""
        amounts = {
            name: getattr(self.year, name)
            for name in ("spent", "budget", "carried_in", "value", "idle_value")
        }
        return {name: (short(each), shown(each)) for name, each in amounts.items() if each is not None}


@dataclass(frozen=True)
class YearlyChart:
    columns: list[Column]
    has_budget: bool
    carries_over: bool
    has_idle_value: bool
    has_income: bool  # some period brings in more than it spends


def yearly_chart(years: list[Year]) -> YearlyChart | None:
    if not years:
        return None
    money = _Heights(amount for year in years for amount in (year.budget, year.available, year.spent))
    worth = _Heights(amount for year in years for amount in (year.value, year.idle_value))
    columns = [
        Column(
            year,
            no_money=money.between(0, 0),
            budget=money.between(0, year.budget),
            carried_in=money.between(year.budget or 0, year.available) if year.carried_in else "",
            spent=money.between(0, year.spent),
            no_value=worth.between(0, 0),
            value=worth.between(0, year.value),
            idle_value=worth.between(0, year.idle_value),
        )
        for year in years
    ]
    return YearlyChart(
        columns,
        has_budget=any(year.budget is not None for year in years),
        carries_over=any(year.carried_in is not None for year in years),
        has_idle_value=any(year.idle_value for year in years),
        has_income=any(year.spent < 0 for year in years),
    )
