"""Each measure's ledger with its amounts, by entry and by option."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from matrixapp.study.model.amounts import Amounts
from matrixapp.study.model.measures import OfActions
from matrixapp.study.model.routes.ledger import Ledger
from matrixapp.study.model.routes.outlays import Outlays, Prices
from matrixapp.study.numbers.exact import Column
from matrixapp.study.schema import Study
from solver.arrays import integers, product


@dataclass(frozen=True)
class _Plain:
    column: Column
    are_rough: bool = False

    def at(self, end: int) -> Column:
        return self.column


@dataclass(frozen=True, eq=False)
class Account:
    """Amounts that follow from `prices`, of which each is drawn once for all the entries that have it."""

    ledger: Ledger
    prices: Amounts
    priced: Callable[[Column], Column]

    @property
    def are_rough(self) -> bool:
        return self.prices.are_rough

    def at(self, end: int) -> Column:
        return self.priced(self.prices.at(end))

    def by_option(self, options: int) -> "Account":
        return Account(
            self.ledger, self.prices, lambda each: self.ledger.by_option(self.priced(each), options)
        )


def plain_account(ledger: Ledger, amounts: Column) -> Account:
    numbers, places = amounts
    kept = np.flatnonzero(numbers)
    return Account(ledger.only(kept), _Plain((integers(numbers[kept]), places)), lambda column: column)


def outlay_account(study: Study, outlays: Outlays, prices: Prices, measure: str | OfActions) -> Account:
    is_counted = prices.are_given[outlays.item]
    if isinstance(measure, OfActions):
        is_named = np.array([*(each.name in measure.actions for each in study.actions), False])
        is_counted = is_counted & is_named[outlays.action]
    item, times = outlays.item[is_counted], outlays.times[is_counted]

    def priced(column: Column) -> Column:
        return product(integers(column[0][item]), times), column[1]

    return Account(outlays.ledger.only(is_counted), prices, priced)
