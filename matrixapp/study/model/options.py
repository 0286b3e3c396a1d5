"""Each object's options, and what each option adds to every measure."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from copy import copy
from functools import cached_property

import numpy as np

from matrixapp.study.format.sizes import Part, TooLargeError, allowed_points
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.amounts import Spread, spread_of
from matrixapp.study.model.measures import Measure
from matrixapp.study.model.move_table import Draw, MoveTable
from matrixapp.study.model.numbering import Numbering, Place
from matrixapp.study.model.routes.table import RouteTable
from matrixapp.study.model.values import Values
from matrixapp.study.model.ways.pruning import packed
from matrixapp.study.model.ways.table import WayTable, holds
from matrixapp.study.numbers.exact import Column, Number, added, scaled, unscaled
from matrixapp.study.schema import MEASURES, Condition, Step, Study
from matrixapp.study.uncertain import LIKELY, weights_at
from solver.arrays import Index, Mask, entries_of, integers, places_in, product


class Options:
    """The options of a valid study, sorted by object and then area. Area number `outside` is outside.

    With actions, an object may have several `ways` to one area. Each shared action and each bonus is then one
    more chooser, after the objects, whose options are in the area `nowhere`. With periods, an object's
    options are `routes`, whose area is their last, and its actions are choosers too.

    Options that default costs or actions give are built when first needed, which may raise a TooLargeError.
    Today's and the ideal value do not need them. Given one plan's `steps`, only its actions are built.
    """

    def __init__(self, study: Study, steps: list[Step] | None = None) -> None:
        self.study = study

        # 1. Names become numbers.
        self._numbering = numbering = Numbering(study)
        self.area_names = numbering.area_names
        self.area_number = numbering.area_number
        self.object_number = numbering.object_number
        self.outside, self.nowhere = numbering.outside, numbering.nowhere
        self.current = numbering.current
        self.key = numbering.key

        # 2. Each place where an object may end is one option. Actions, bonuses and periods add to those.
        self._values = Values(study, numbering)
        self._moves = MoveTable(study, numbering, self._values)
        has_actions = study.actions or any(limit.actions is not None for limit in study.limits)
        self.ways = self.routes = None
        if study.periods:
            self.routes = RouteTable(study, numbering, self._values, self._moves.destinations)
        elif has_actions or study.bonuses:
            self.ways = WayTable(study, numbering, self._values, self._moves, steps)
        self._table = self.routes or self.ways or self._moves

        # 3. Each option gets a value, a cost and its uses, one measure at a time as they are asked for.
        self._measures: dict[Measure, Column] = {}
        self._spreads: dict[Measure, Spread | None] = {}

    # Where objects may end

    @property
    def starts(self) -> Index:
        """Of each chooser's options."""
        return self._table.starts

    @property
    def count(self) -> int:
        return int(self.starts[-1])

    @property
    def likely_count(self) -> int:
        """The count, judged from a sample where working it out would take long."""
        return self._table.likely_count

    @property
    def owner(self) -> Index:
        return self._table.picks.owner

    @property
    def area(self) -> Index:
        return self._table.picks.area

    @cached_property
    def chooser_names(self) -> list[str]:
        if self.routes:
            periods, choosers = self.study.period_names(), self.routes.details.choosers
            return [*self.object_number, *(f"{each.caption} ({periods[each.period]})" for each in choosers)]
        shared = (action.name for action in self.study.actions if action.shared)
        return [*self.object_number, *shared, *(bonus.name for bonus in self.study.bonuses)]

    @property
    def of_objects(self) -> slice:
        """The options that are not those of a shared action or a bonus."""
        return slice(int(self.starts[len(self.current)]))

    @cached_property
    def keys(self) -> Index:
        """The place of each of those."""
        return self.key(self.owner[self.of_objects], self.area[self.of_objects])

    def ends(self, choice: Index) -> Index:
        """Each object's area number in a plan."""
        return self.area[choice[: len(self.current)]]

    @cached_property
    def trails(self) -> Index:
        """A number for each option of an object, which is the same where its area is in every period."""
        if self.routes is None or not len(self.routes.ends):
            return self.area[self.of_objects]
        return packed(list(self.routes.ends.T.copy()))

    def find(self, places: Iterable[Place]) -> Index:
        """The first option for each place, or -1 where the object may not end there."""
        return places_in(self.keys, self._numbering.keys_of(places))

    def leading_to(self, places: Iterable[Place]) -> Index:
        """All the options for the places, ascending."""
        keys = np.unique(self._numbering.keys_of(places))
        edges = np.column_stack([self.keys.searchsorted(keys), self.keys.searchsorted(keys + 1)]).ravel()
        return entries_of(edges, 2 * np.arange(len(keys)))

    def meeting(self, condition: Condition) -> list[int]:
        """The options that meet it, ascending."""
        owner, areas = self.object_number[condition.object], self.area.data
        first, end = self.starts.data[owner : owner + 2]
        found: list[int] = []
        for area in sorted({self.area_number[name] for name in condition.areas}):
            found += range(bisect_left(areas, area, first, end), bisect_right(areas, area, first, end))
        return found

    def permits(self, places: Iterable[Place]) -> Mask:
        """Whether each place may be an option, however many there are. Actions may lead to any area."""
        keys = self._numbering.keys_of(places)
        if self.routes:
            return places_in(self.keys, keys) >= 0
        owner, area = self._numbering.split(keys)
        by_actions = self.ways.offers.is_acting[owner] & (area != self.outside) if self.ways else False
        return self._moves.destinations.permits(keys) | by_actions

    @property
    def stranded(self) -> list[str]:
        """The objects that have no option at all."""
        if self.routes is None and np.diff(self._moves.starts).all():
            return []
        return [self.study.objects[k].name for k in np.flatnonzero(np.diff(self.starts) == 0)]

    @property
    def today(self) -> dict[str, str | None]:
        return self._numbering.today

    # What they are worth

    @property
    def ranks(self) -> Column:
        return self._values.ranks

    @property
    def borderline(self) -> dict[int, dict[str, int]]:
        return self._values.borderline

    def values_at(self, ranks: Column) -> Column:
        """Each option's value if the areas, and then outside, had these ranks."""
        return self._table.values(ranks)

    @cached_property
    def staying(self) -> Column:
        """Each object's value where it is today, whether or not it may stay."""
        return self._values.of(self._moves.destinations.stays, self.ranks)

    @cached_property
    def idle(self) -> Column:
        """Each object's value if no step is taken, in the unit of the options' values."""
        if self.routes is None:
            return self.staying
        values, places = self.routes.idle_values(weighted=True)
        return values.sum(axis=1), places

    @property
    def current_value(self) -> Number:
        values, places = self.staying
        bonuses = (bonus.value for bonus in self.study.bonuses if holds(bonus, self.today))
        return total([unscaled(values.sum(), places), *bonuses])

    @cached_property
    def ideal_value(self) -> Number:
        """With every bonus that adds anything, though they may exclude each other."""
        bonuses = (max(bonus.value, 0) for bonus in self.study.bonuses)
        return total([self._values.ideal(self._moves.destinations), *bonuses])

    # What they add to each measure

    def measure(self, name: Measure) -> Column:
        """What each option adds to a built-in measure, or each user to a resource, at its likely amount."""
        if name not in self._measures:
            column, places = self._measure(name)
            self._measures[name] = integers(column), places
        return self._measures[name]

    def _of_owners(self, by_object: Index) -> Index:
        """For each option. That of a shared action or a bonus gets 0."""
        extras = np.zeros(len(self.starts) - 1 - len(by_object), dtype=by_object.dtype)
        return np.append(by_object, extras)[self.owner]

    def _measure(self, name: Measure) -> Column:
        if name == "value":
            return self.values_at(self.ranks)
        if name in ("count", "changes", "size") and self.routes:
            return self.routes.amounts(name).at(LIKELY)
        if name == "count":
            return (self.area < self.outside).astype(np.int64), 0
        if name == "changes":
            return ((self.area != self._of_owners(self.current)) & (self.area != self.nowhere)).astype(
                np.int64
            ), 0
        if name == "size":
            sizes, places = self._numbering.sizes
            return np.where(self.area < self.outside, self._of_owners(sizes), 0), places
        if spread := self.spread(name):
            ends, places = spread
            return ends[LIKELY], places
        return self._table.amounts(name).at(LIKELY)

    def users(self, name: Measure) -> Index | None:
        """The option of each amount, for a resource or a `Booked` measure. None where all have one."""
        return self._table.users(name)

    def spread(self, name: Measure) -> Spread | None:
        """The measure's three ends, or None if it has only plain numbers."""
        if name not in self._spreads:
            self._spreads[name] = self._spread(name)
        return self._spreads[name]

    def _spread(self, name: Measure) -> Spread | None:
        if name in MEASURES and name != "cost":
            return None
        amounts = self._table.amounts(name)
        return spread_of(amounts) if amounts.are_rough else None

    def measure_at(self, name: Measure, confidence: Number) -> Column:
        """The measure with each uncertain amount counted so that it holds with this credibility."""
        spread = self.spread(name)
        if spread is None:
            return self.measure(name)
        ends, places = spread
        shares, share_places = scaled(weights_at(confidence))
        weighted = zip(ends, shares.tolist(), strict=True)
        return added([(product(end, share), places + share_places) for end, share in weighted if share])

    def drawn(self, measures: Iterable[Measure], draw: Draw) -> dict[Measure, Column]:
        """Those of the measures that are uncertain, with a plain amount in place of each range."""
        return self._table.drawn(filter(self.spread, measures), draw)

    def fixed_at(self, measures: dict[Measure, Column]) -> "Options":
        """The same options with plain amounts in place of those measures."""
        fixed = copy(self)
        fixed._measures = self._measures | measures
        fixed._spreads = self._spreads | dict.fromkeys(measures)
        return fixed

    # How much memory they would take

    @property
    def size(self) -> Part:
        """What the options add to the model's size."""
        return self._table.size

    @property
    def are_too_many(self) -> bool:
        try:
            return self.size.points > allowed_points(len(self.study.moves))
        except TooLargeError:
            return True
