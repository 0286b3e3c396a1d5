"""What each way costs and uses: its move or stay, its actions and its bonus."""

from functools import cached_property

import numpy as np

from matrixapp.study.model.amounts import Amounts, is_rough, one_end
from matrixapp.study.model.measures import Measure, name_of
from matrixapp.study.model.move_table import MoveTable
from matrixapp.study.model.ways.layout import NONE, Ways
from matrixapp.study.model.ways.offers import OfferAmounts, Offers
from matrixapp.study.numbers.exact import Column, added
from matrixapp.study.schema import MEASURES, Amount
from matrixapp.study.uncertain import Words, words_of
from solver.arrays import Index, Ints, integers, places_in, product, sums


class _Listed:
    def __init__(self, amounts: list[Amount], words: Words) -> None:
        self._amounts, self._words = amounts, words
        self.are_rough = is_rough(amounts)

    def at(self, end: int) -> Column:
        return one_end(self._amounts, end, self._words)


def _picked(column: Column, numbers: Index) -> Column:
    """With 0 for NONE."""
    amounts, places = column
    return np.append(amounts, np.zeros(1, dtype=amounts.dtype))[numbers], places


class WayAmounts:
    """Of the cost, of a resource, or of the part of any measure that some actions bring."""

    def __init__(
        self, measure: Measure, ways: Ways, offers: Offers, moves: MoveTable, owed: list[bool]
    ) -> None:
        """`owed` says of each bonus whether it would cost anything: one that holds today does not."""
        study, name = offers.study, name_of(measure)
        self._measure, self._ways, self._offers, self._moves = measure, ways, offers, moves
        self._of_offers = OfferAmounts(offers, name)
        # The moves' part and the bonuses' follow, unless the measure is of actions alone.
        self.parts: list[Amounts] = [self._of_offers]
        if isinstance(measure, str):
            costs = [
                (each.cost or 0) if is_owed else 0 for each, is_owed in zip(study.bonuses, owed, strict=True)
            ]
            self.parts.append(moves.amounts(measure))
            self.parts.append(_Listed(costs if name == "cost" else [0] * len(costs), words_of(study)))

    @property
    def are_rough(self) -> bool:
        return any(part.are_rough for part in self.parts)

    @cached_property
    def _base(self) -> Index:
        """Each way's place among the moves' amounts."""
        users = self._moves.users(self._measure)
        return self._ways.base if users is None else places_in(users, self._ways.base)

    def _of_bundles(self, of_offers: Ints) -> Ints:
        bundles = self._ways.bundles
        counted = (of_offers * self._offers.counted_in(self._measure))[bundles.offer]
        return sums(product(integers(counted), bundles.times), bundles.starts)

    @cached_property
    def users(self) -> Index | None:
        """The ways that have an amount of a resource. None for any other measure, which all have."""
        if self._measure in MEASURES or not isinstance(self._measure, str):
            return None
        by_actions = self._of_bundles(self._of_offers.are_given.astype(np.int64)) > 0
        return np.flatnonzero(by_actions | (self._base != NONE))

    def joined(self, parts: list[Column]) -> Column:
        """From an amount for all that the `parts` have."""
        (of_offers, places), *others = parts
        columns = [(self._of_bundles(of_offers), places)]
        if isinstance(self._measure, str):
            columns += map(_picked, others, (self._base, self._ways.bonus))
        amounts, places = added(columns)
        return amounts if self.users is None else amounts[self.users], places

    def at(self, end: int) -> Column:
        return self.joined([part.at(end) for part in self.parts])
