"""Each pair of a chooser and an action that it may take, and what taking it once costs and uses."""

from functools import cached_property
from itertools import chain

import numpy as np

from matrixapp.study.actions.takers import Takers
from matrixapp.study.format.sizes import MOST_OFFERS, TooLargeError
from matrixapp.study.model.amounts import is_rough, one_end
from matrixapp.study.model.measures import Measure, OfActions
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.numbers.exact import Column, added, scaled
from matrixapp.study.schema import Amount, Study
from matrixapp.study.uncertain import words_of
from solver.arrays import Ints, Mask, product, starts_of


class Offers:
    """Sorted by `owner` and then by `action`. The choosers of shared actions come after the objects.

    An object's offer of a shared action is `felt`: it changes the object, and its chooser pays.
    """

    def __init__(self, study: Study, numbering: Numbering) -> None:
        self.study = study
        self._numbering = numbering
        self.objects = len(study.objects)
        self.shared = [k for k, action in enumerate(study.actions) if action.shared]
        takers = self._takers()
        counts = index([len(each) for each in takers])
        owner = np.fromiter(chain(*takers, self.objects + np.arange(len(self.shared))), dtype=np.int64)
        action = np.append(np.repeat(np.arange(len(takers)), counts), index(self.shared))
        order = np.argsort(owner, kind="stable")
        self.owner, self.action = owner[order], action[order]
        self.starts = starts_of(np.bincount(owner, minlength=self.objects + len(self.shared)))
        self.times = index([each.times for each in study.actions])[self.action]
        is_shared = np.array([each.shared for each in study.actions], dtype=bool)
        self.felt: Mask = is_shared[self.action] & (self.owner < self.objects)
        self.is_acting: Mask = np.diff(self.starts)[: self.objects] > 0

    def _takers(self) -> list[list[int]]:
        takers, found, count = Takers(self.study), [], 0
        for action in self.study.actions:
            found.append(takers.of(action))
            if (count := count + len(found[-1])) > MOST_OFFERS:
                raise TooLargeError(
                    f"This study is too large to solve. Its {self.study.noun.many} have over "
                    f"{MOST_OFFERS:,} actions open to them in all. Keep some actions to fewer of them."
                )
        return found

    def __len__(self) -> int:
        return len(self.owner)

    def counted_in(self, measure: Measure) -> Mask:
        """The offers that add to it."""
        if isinstance(measure, str):
            return ~self.felt
        assert isinstance(measure, OfActions)  # the others are of periods
        is_named = np.array([each.name in measure.actions for each in self.study.actions], dtype=bool)
        return ~self.felt & is_named[self.action]

    def figure(self, name: str) -> Column:
        """That of each offer's object."""
        figures = [(item.figures or {}).get(name, 0) for item in self.study.objects]
        return self._of_objects(scaled(figures))

    @cached_property
    def size(self) -> Column:
        return self._of_objects(self._numbering.sizes)

    def _of_objects(self, column: Column) -> Column:
        numbers, places = column
        return np.append(numbers, np.zeros(len(self.shared), dtype=numbers.dtype))[self.owner], places


class OfferAmounts:
    """What each offer adds, each time, to the cost, to a resource or to the count of actions."""

    def __init__(self, offers: Offers, name: str) -> None:
        self._offers = offers
        self._words = words_of(offers.study)
        self._rates: list[tuple[list[Amount], Column]] = []  # by action, with what it is a rate of
        actions = offers.study.actions
        self._flat: list[Amount] = [1 if name == "count" else each.uses.get(name, 0) for each in actions]
        if name == "cost":
            self._flat = [each.cost or 0 for each in actions]
            if any(each.cost_per_size for each in actions):
                self._rates.append(([each.cost_per_size or 0 for each in actions], offers.size))
            for figure in dict.fromkeys(name for each in actions for name in each.cost_per_figure):
                rates = [each.cost_per_figure.get(figure, 0) for each in actions]
                self._rates.append((rates, offers.figure(figure)))

    @property
    def are_rough(self) -> bool:
        return is_rough(self._flat) or any(is_rough(rates) for rates, _ in self._rates)

    @property
    def are_given(self) -> Mask:
        """For a resource: which offers use it."""
        return np.array([amount != 0 for amount in self._flat], dtype=bool)[self._offers.action]

    def _of_actions(self, amounts: list[Amount], end: int) -> tuple[Ints, int]:
        numbers, places = one_end(amounts, end, self._words)
        return numbers[self._offers.action], places

    def at(self, end: int) -> Column:
        parts = [self._of_actions(self._flat, end)]
        for rates, (factors, factor_places) in self._rates:
            numbers, places = self._of_actions(rates, end)
            parts.append((product(numbers, factors), places + factor_places))
        return added(parts)
