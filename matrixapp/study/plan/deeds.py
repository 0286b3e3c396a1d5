"""The actions of a way, each with its cost and what it changes."""

from functools import cached_property
from typing import NamedTuple

from matrixapp.study.actions.effects import Change, Effects, Taken
from matrixapp.study.model.options import Options
from matrixapp.study.model.ways.offers import OfferAmounts
from matrixapp.study.numbers.exact import Column, Number, unscaled
from matrixapp.study.schema import Object
from matrixapp.study.uncertain import LIKELY


class Deed(NamedTuple):
    """An action as one object takes it. A shared one costs that object nothing."""

    action: str
    times: int
    cost: Number
    changes: list[Change]
    is_shared: bool
    period: str | None = None


class Deeds:
    """For options that have ways."""

    def __init__(self, options: Options) -> None:
        assert options.ways is not None
        self._options, self._ways = options, options.ways
        self._effects = Effects(options.study)

    @cached_property
    def _costs(self) -> Column:
        return OfferAmounts(self._ways.offers, "cost").at(LIKELY)

    def _taken(self, offer: int, times: int) -> Taken:
        return self._options.study.actions[self._ways.offers.action[offer]], times

    def _object(self, way: int) -> Object:
        return self._options.study.objects[self._options.owner[way]]

    def after(self, way: int) -> Object:
        """The way's object, where its actions take it."""
        return self._effects.after(self._object(way), [self._taken(*each) for each in self._ways.bundle(way)])

    def of(self, way: int, *, even_idle: bool = False) -> list[Deed]:
        """Shared actions come first, and each change is from where those before it left off.

        A shared one that changes nothing for this object is left out, unless `even_idle`.
        """
        felt, (costs, places) = self._ways.offers.felt, self._costs
        deeds, earlier = [], list[Taken]()
        for offer, times in sorted(self._ways.bundle(way), key=lambda each: not felt[each[0]]):
            action, _ = taken = self._taken(offer, times)
            cost = 0 if action.shared else unscaled(int(costs[offer]) * times, places)
            changes = self._effects.changes(self._object(way), earlier, taken)
            deeds.append(Deed(action.name, times, cost, changes, action.shared))
            earlier.append(taken)
        return [deed for deed in deeds if even_idle or deed.changes or not deed.is_shared]
