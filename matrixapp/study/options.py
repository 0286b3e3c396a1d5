"""Each object's options, and what each option adds to every measure."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from msgspec import UNSET

from matrixapp.study.numbers import Number, scaled, unscaled
from matrixapp.study.placement import area_of
from matrixapp.study.schema import Study
from solver.arrays import Index, Ints, integers, maxima, product, starts_of

Column = tuple[Ints, int]
"""Integers, and the decimal places of their unit."""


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
        self._defaults = _index([self.key(origin, to) for origin, to in ends])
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
        """What each option adds to a built-in measure or a resource."""
        if name not in self._measures:
            amounts, places = self._measure(name)
            self._measures[name] = integers(amounts), places
        return self._measures[name]

    def _measure(self, name: str) -> Column:
        inside = self.area != self.outside
        if name == "count":
            return inside.astype(np.int64), 0
        if name == "changes":
            return (self.area != self.current[self.owner]).astype(np.int64), 0
        if name == "size":
            sizes, places = self._sizes
            return np.where(inside, sizes[self.owner], 0), places
        if name == "value":
            return self._value(self.owner, self.area, self.move)
        if name == "cost":
            return self._cost()
        amounts, places = scaled([*((move.uses or {}).get(name, 0) for move in self.study.moves), 0])
        return amounts[self.move], places

    def _cost(self) -> Column:
        moves, defaults = self.study.moves, self.study.default_costs
        amounts, places = scaled([*(move.cost or 0 for move in moves), 0])
        if not defaults:
            return amounts[self.move], places
        order, pair = np.argsort(self._defaults), self.key(self.current[self.owner], self.area)
        found = order[np.searchsorted(self._defaults[order], pair).clip(max=len(order) - 1)]
        inherits = np.array([*(move.cost is UNSET for move in moves), True])[self.move]
        default = np.where(inherits & (self._defaults[found] == pair), found, len(defaults))
        flat, flat_places = scaled([*(each.cost or 0 for each in defaults), 0])
        rate, rate_places = scaled([*(each.cost_per_size or 0 for each in defaults), 0])
        by_size = product(rate[default], self._sizes[0][self.owner]), rate_places + self._sizes[1]
        parts = [(amounts[self.move], places), (flat[default], flat_places), by_size]
        common = max(places for _, places in parts)
        own, fixed, varying = (product(part, 10 ** (common - places)) for part, places in parts)
        return own + fixed + varying, common

    @cached_property
    def _sizes(self) -> Column:
        return scaled([item.size for item in self.study.objects])

    @cached_property
    def _ranks(self) -> Column:
        return scaled([*(area.value for area in self.study.areas), 0])

    @cached_property
    def _own_values(self) -> tuple[Ints, Column]:
        """Which moves give a value, and those values."""
        values = [move.value for move in self.study.moves]
        return np.array([*(v is not None for v in values), False]), scaled([*(v or 0 for v in values), 0])

    def _value(self, owner: Index, area: Index, move: Index) -> Column:
        ranks, places = self._ranks
        value = ranks[area]
        if self.study.weight_by_size:
            value, places = product(value, self._sizes[0][owner]), places + self._sizes[1]
        given, (own, own_places) = self._own_values
        common = max(places, own_places)
        own = product(own[move], 10 ** (common - own_places))
        return integers(np.where(given[move], own, product(value, 10 ** (common - places)))), common

    @cached_property
    def staying(self) -> Column:
        """Each object's value where it is today, whether or not it may stay."""
        owner, area, move = self._listed
        here = area == self.current[owner]
        return self._value(owner[here], area[here], move[here])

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
        order = np.argsort(-self._ranks[0][:-1], kind="stable")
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
        values, places = self._value(owner, area, move)
        counts = np.bincount(owner)
        best = maxima(values[np.argsort(owner, kind="stable")], starts_of(counts[counts > 0]))
        return unscaled(best.sum(), places)


def _index(numbers: list[int]) -> Index:
    return np.array(numbers, dtype=np.int64)
