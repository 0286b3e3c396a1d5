"""Each object's options, and what each option adds to every measure."""

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from matrixapp.study import amounts, softness
from matrixapp.study.numbers import Column, Number, added, scaled, unscaled
from matrixapp.study.placement import area_of
from matrixapp.study.schema import MEASURES, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, weights_at
from solver.arrays import Index, Ints, Mask, integers, maxima, product, starts_of


class Options:
    """The options of a valid study, sorted by object and then area. Area number `outside` is outside."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.area_names: list[str | None] = [*(area.name for area in study.areas), None]
        self.area_number = {name: k for k, name in enumerate(self.area_names)}
        self.object_number = {item.name: k for k, item in enumerate(study.objects)}
        self.outside = len(study.areas)
        self.current = _index([self.area_number[area_of(study.matrix, item)] for item in study.objects])

        everyone = np.arange(len(study.objects))
        self._move_owner = _index([self.object_number[move.object] for move in study.moves])
        self._move_area = _index([self.area_number[move.to] for move in study.moves])
        leavers = everyone if study.withdrawal else everyone[:0]
        ends = [(self.area_number[each.from_], self.area_number[each.to]) for each in study.default_costs]
        self.default_keys = _index([self.key(origin, to) for origin, to in ends])
        # Moves come first, so that they take the place of a default, a free stay or a free withdrawal.
        keys = [self.key(self._move_owner, self._move_area), self.key(everyone, self.current)]
        keys += [self.key(np.flatnonzero(self.current == origin), to) for origin, to in ends]
        key, first = np.unique(np.concatenate([*keys, self.key(leavers, self.outside)]), return_index=True)
        move = np.minimum(first, len(study.moves))  # len(moves) stands for "no move"
        owner, area = np.divmod(key, self.outside + 1)
        required = np.array([item.required for item in study.objects], dtype=bool)
        allowed = np.array([*(move.allowed for move in study.moves), True])
        kept = allowed[move] & ~(required[owner] & (area == self.outside))

        self.owner: Index = owner[kept]
        self.area: Index = area[kept]
        self.move: Index = move[kept]
        self.starts = starts_of(np.bincount(self.owner, minlength=len(everyone)))
        self._listed = (owner, area, move)
        self._measures: dict[str, Column] = {}
        self._spreads: dict[str, tuple[list[Ints], int] | None] = {}

    def key(self, owner: Any, area: Any) -> Any:
        """One number for each (object, area) pair, ascending in the order of the options."""
        return owner * (self.outside + 1) + area

    def find(self, places: Iterable[tuple[str, str | None]]) -> Index:
        """The option for each (object, area), or -1 where the object may not end there."""
        wanted = _index([self.key(self.object_number[name], self.area_number[area]) for name, area in places])
        keys = np.append(self.key(self.owner, self.area), -1)
        found = np.searchsorted(keys[:-1], wanted)
        return np.where(keys[found] == wanted, found, -1)

    @property
    def stranded(self) -> list[str]:
        """The objects that have no option at all."""
        return [self.study.objects[k].name for k in np.flatnonzero(np.diff(self.starts) == 0)]

    @cached_property
    def today(self) -> dict[str, str | None]:
        areas = (self.area_names[k] for k in self.current.tolist())
        return dict(zip(self.object_number, areas, strict=True))

    def measure(self, name: str) -> Column:
        """What each option adds to a built-in measure or a resource, at its likely amount."""
        if name not in self._measures:
            column, places = self._measure(name)
            self._measures[name] = integers(column), places
        return self._measures[name]

    def _measure(self, name: str) -> Column:
        inside = self.area != self.outside
        if name == "count":
            return inside.astype(np.int64), 0
        if name == "changes":
            return (self.area != self.current[self.owner]).astype(np.int64), 0
        if name == "size":
            sizes, places = self.sizes
            return np.where(inside, sizes[self.owner], 0), places
        if name == "value":
            return self.values_at(self.ranks)
        if spread := self.spread(name):
            return spread[0][LIKELY], spread[1]
        return amounts.column(self, amounts.given(self, name), LIKELY)

    def spread(self, name: str) -> tuple[list[Ints], int] | None:
        """The low, likely and high amounts of a measure in one unit, or None if it has only plain numbers."""
        if name not in self._spreads:
            lists = [] if name in MEASURES[1:] else amounts.given(self, name)
            self._spreads[name] = None
            if any(map(amounts.is_rough, lists)):
                ends = [amounts.column(self, lists, which) for which in (LOW, LIKELY, HIGH)]
                common = max(places for _, places in ends)
                self._spreads[name] = [product(end, 10 ** (common - places)) for end, places in ends], common
        return self._spreads[name]

    def measure_at(self, name: str, confidence: Number) -> Column:
        """The measure with each uncertain amount counted so that it holds with this credibility."""
        if (spread := self.spread(name)) is None:
            return self.measure(name)
        shares, places = scaled(weights_at(confidence))
        return added(
            [
                (product(end, int(share)), spread[1] + places)
                for end, share in zip(spread[0], shares, strict=True)
            ]
        )

    def fixed_at(self, measures: dict[str, Column]) -> "Options":
        """The same options with plain amounts in place of those measures."""
        fixed = copy(self)
        fixed._measures, fixed._spreads = self._measures | measures, self._spreads | dict.fromkeys(measures)
        return fixed

    @cached_property
    def sizes(self) -> Column:
        return scaled([item.size for item in self.study.objects])

    @cached_property
    def ranks(self) -> Column:
        return scaled([*(area.value for area in self.study.areas), 0])

    @cached_property
    def _own_values(self) -> tuple[Ints, Column]:
        """Which moves give a value, and those values."""
        values = [move.value for move in self.study.moves]
        return np.array([*(v is not None for v in values), False]), scaled([*(v or 0 for v in values), 0])

    @cached_property
    def borderline(self) -> dict[int, dict[str, int]]:
        """The memberships of each object that lies within a soft threshold, by its number."""
        matrix, objects = self.study.matrix, self.study.objects if softness.is_soft(self.study.matrix) else []
        return {k: shares for k, item in enumerate(objects) if (shares := softness.memberships(matrix, item))}

    def values_at(self, ranks: Column) -> Column:
        """Each option's value if the areas, and then outside, had these ranks."""
        return self._value(self.owner, self.area, self.move, ranks)

    def _value(self, owner: Index, area: Index, move: Index, at: Column, soft: Mask | bool = True) -> Column:
        """Where `soft`, a borderline object's own area is worth the ranks weighted by its memberships."""
        ranks, places = at
        value = ranks[area]
        if self.borderline:
            listed = ranks.tolist()
            stays = [softness.WHOLE * listed[k] for k in self.current.tolist()]
            for k, shares in self.borderline.items():
                stays[k] = sum(share * listed[self.area_number[name]] for name, share in shares.items())
            staying = soft & (area == self.current[owner])
            value = integers(np.where(staying, integers(stays)[owner], product(value, softness.WHOLE)))
            places += softness.PLACES
        if self.study.weight_by_size:
            value, places = product(value, self.sizes[0][owner]), places + self.sizes[1]
        given, (own, own_places) = self._own_values
        common = max(places, own_places)
        own = product(own[move], 10 ** (common - own_places))
        return integers(np.where(given[move], own, product(value, 10 ** (common - places)))), common

    @cached_property
    def staying(self) -> Column:
        """Each object's value where it is today, whether or not it may stay."""
        owner, area, move = self._listed
        here = area == self.current[owner]
        return self._value(owner[here], area[here], move[here], self.ranks)

    @property
    def current_value(self) -> Number:
        values, places = self.staying
        return unscaled(values.sum(), places)

    @cached_property
    def ideal_value(self) -> Number:
        """The sum of each object's highest value in any area or permitted option, ignoring limits."""
        given = self._own_values[0][:-1] & (self._move_area != self.outside)
        priced = np.flatnonzero(given)
        # Each object's best-ranked area among those for which no move gives it a value of its own.
        order = np.argsort(-self.ranks[0][:-1], kind="stable")
        taken = self.key(self._move_owner[priced], self._move_area[priced])
        waiting = np.arange(len(self.study.objects))
        waiting = waiting[np.bincount(self._move_owner[priced], minlength=len(waiting)) < self.outside]
        parts = [
            (self.owner, self.area, self.move),
            (self._move_owner[priced], self._move_area[priced], priced),
        ]
        for area in order:
            if not len(waiting):
                break
            blocked = np.isin(self.key(waiting, area), taken)
            free, waiting = waiting[~blocked], waiting[blocked]
            parts.append((free, np.full_like(free, area), np.full_like(free, len(self.study.moves))))
        owner, area, move = (np.concatenate(column) for column in zip(*parts, strict=True))
        values, places = self._value(
            owner, area, move, self.ranks, soft=np.arange(len(owner)) < len(self.owner)
        )
        counts = np.bincount(owner)
        best = maxima(values[np.argsort(owner, kind="stable")], starts_of(counts[counts > 0]))
        return unscaled(best.sum(), places)


def _index(numbers: list[int]) -> Index:
    return np.array(numbers, dtype=np.int64)
