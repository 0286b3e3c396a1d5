"""Each object's options, and what each option adds to every measure."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property

import numpy as np

from matrixapp.study.format.sizes import LONG, OPTION, Part, allowed_points, check_points
from matrixapp.study.model.amounts import ENDS, Costs, Resources, Spread, Uses, in_one_unit
from matrixapp.study.model.destinations import Destinations, Picks
from matrixapp.study.model.numbering import Numbering, Place
from matrixapp.study.model.values import Values
from matrixapp.study.numbers.exact import Column, Number, added, scaled, unscaled
from matrixapp.study.schema import MEASURES, Study
from matrixapp.study.uncertain import LIKELY, weights_at
from solver.arrays import ROOM, Index, Mask, integers, largest, places_in, product

FEW_OPTIONS = 100_000  # so many take little memory, however long their numbers are
ROUGH_OPTION = 1  # points more, for a cost's three ends


class Options:
    """The options of a valid study, sorted by object and then area. Area number `outside` is outside.

    Those that default costs give are spelt out when first needed, which may raise a TooLargeError. Today's
    and the ideal value do not need them.
    """

    def __init__(self, study: Study) -> None:
        self.study = study

        # 1. Names become numbers.
        self._numbering = Numbering(study)
        self.area_names = self._numbering.area_names
        self.area_number = self._numbering.area_number
        self.object_number = self._numbering.object_number
        self.outside = self._numbering.outside
        self.current = self._numbering.current
        self.key = self._numbering.key

        # 2. Each place where an object may end is one option.
        self._destinations = Destinations(study, self._numbering)
        self.starts = self._destinations.starts
        self.count = self._destinations.count

        # 3. Each option gets a value, a cost and its uses, one measure at a time as they are asked for.
        self._values = Values(study, self._numbering)
        self._measures: dict[str, Column] = {}
        self._spreads: dict[str, Spread | None] = {}

    # Where objects may end

    @cached_property
    def _all(self) -> Picks:
        if not self._destinations.are_all_listed:
            check_points([self.size], allowed_points(len(self.study.moves)))
        return self._destinations.spelt_out()

    @property
    def owner(self) -> Index:
        return self._all.owner

    @property
    def area(self) -> Index:
        return self._all.area

    @cached_property
    def keys(self) -> Index:
        return self.key(self.owner, self.area)

    def find(self, places: Iterable[Place]) -> Index:
        """The option for each place, or -1 where the object may not end there."""
        return places_in(self.keys, self._numbering.keys_of(places))

    def permits(self, places: Iterable[Place]) -> Mask:
        """Whether each place is an option, however many there are."""
        return self._destinations.permits(self._numbering.keys_of(places))

    @property
    def stranded(self) -> list[str]:
        """The objects that have no option at all."""
        return [self.study.objects[k].name for k in np.flatnonzero(np.diff(self.starts) == 0)]

    @cached_property
    def today(self) -> dict[str, str | None]:
        areas = (self.area_names[k] for k in self.current.tolist())
        return dict(zip(self.object_number, areas, strict=True))

    # What they are worth

    @property
    def ranks(self) -> Column:
        return self._values.ranks

    @property
    def borderline(self) -> dict[int, dict[str, int]]:
        return self._values.borderline

    def values_at(self, ranks: Column) -> Column:
        """Each option's value if the areas, and then outside, had these ranks."""
        return self._values.of(self._all, ranks)

    @cached_property
    def staying(self) -> Column:
        """Each object's value where it is today, whether or not it may stay."""
        return self._values.of(self._destinations.stays, self.ranks)

    @property
    def current_value(self) -> Number:
        values, places = self.staying
        return unscaled(values.sum(), places)

    @cached_property
    def ideal_value(self) -> Number:
        return self._values.ideal(self._destinations)

    # What they add to each measure

    def measure(self, name: str) -> Column:
        """What each option adds to a built-in measure, or each user to a resource, at its likely amount."""
        if name not in self._measures:
            column, places = self._measure(name)
            self._measures[name] = integers(column), places
        return self._measures[name]

    def _measure(self, name: str) -> Column:
        if name == "count":
            return (self.area != self.outside).astype(np.int64), 0
        if name == "changes":
            return (self.area != self.current[self.owner]).astype(np.int64), 0
        if name == "size":
            sizes, places = self._numbering.sizes
            return np.where(self.area != self.outside, sizes[self.owner], 0), places
        if name == "value":
            return self.values_at(self.ranks)
        if spread := self.spread(name):
            ends, places = spread
            return ends[LIKELY], places
        return self._amounts(name).at(LIKELY)

    def _costs(self, picks: Picks) -> Costs:
        return Costs(self.study, self._numbering, self._destinations.defaults, picks)

    @cached_property
    def _resources(self) -> Resources:
        return Resources(self.study, self._all)

    def _amounts(self, name: str) -> Costs | Uses:
        return self._costs(self._all) if name == "cost" else self._resources.uses_of(name)

    def users(self, name: str) -> Index | None:
        """The options that have an amount of a resource. None for a built-in measure, which all have."""
        return None if name in MEASURES else self._resources.uses_of(name).users

    def spread(self, name: str) -> Spread | None:
        """The measure's three ends, or None if it has only plain numbers."""
        if name not in self._spreads:
            self._spreads[name] = self._spread(name)
        return self._spreads[name]

    def _spread(self, name: str) -> Spread | None:
        if name in MEASURES and name != "cost":
            return None
        amounts = self._amounts(name)
        return in_one_unit([amounts.at(end) for end in ENDS]) if amounts.are_rough else None

    def measure_at(self, name: str, confidence: Number) -> Column:
        """The measure with each uncertain amount counted so that it holds with this credibility."""
        spread = self.spread(name)
        if spread is None:
            return self.measure(name)
        ends, places = spread
        shares, share_places = scaled(weights_at(confidence))
        weighted = zip(ends, shares.tolist(), strict=True)
        return added([(product(end, share), places + share_places) for end, share in weighted if share])

    def fixed_at(self, measures: dict[str, Column]) -> "Options":
        """The same options with plain amounts in place of those measures."""
        fixed = copy(self)
        fixed._measures = self._measures | measures
        fixed._spreads = self._spreads | dict.fromkeys(measures)
        return fixed

    # How much memory they would take

    @cached_property
    def size(self) -> Part:
        """What the options add to the model's size."""
        points: float = OPTION
        remark = ""
        if self.count > FEW_OPTIONS and self.study.default_costs:
            extremes = Picks.joined(self._destinations.listed, self._destinations.of_largest_objects())
            costs = self._costs(extremes)
            if costs.are_rough:
                points += ROUGH_OPTION
            if self._largest_amount(extremes, costs) * self.count >= ROOM:
                points *= LONG
                remark = ", with very long numbers"
        return Part(
            self.count * points,
            f"Its {len(self.study.objects):,} {self.study.noun.many} have {self.count:,} options between them"
            f"{remark}. Remove some default costs or areas, or split the study.",
        )

    def _largest_amount(self, picks: Picks, costs: Costs) -> int:
        """Of any value or cost."""
        values, _ = self._values.of(picks, self.ranks)
        ends, _ = in_one_unit([costs.at(end) for end in ENDS])
        return max(map(largest, [values, *ends]))

    @property
    def are_too_many(self) -> bool:
        return self.size.points > allowed_points(len(self.study.moves))
