"""Each object's options, and what each option adds to every measure."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from matrixapp.study.format.sizes import LONG, OPTION, Part, allowed_points, check_points
from matrixapp.study.matrix import softness
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model import amounts
from matrixapp.study.model.default_costs import Defaults
from matrixapp.study.numbers.exact import Column, Number, added, scaled, unscaled
from matrixapp.study.schema import MEASURES, Amount, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, weights_at, words_of
from solver.arrays import ROOM, Index, Ints, Mask, integers, largest, maxima, places_in, product, starts_of

Spread = tuple[list[Ints], int]
"""The low, likely and high amounts in one unit, and that unit's decimal places."""

FEW_OPTIONS = 100_000  # so many take little memory, however long their numbers are
ROUGH_OPTION = 1  # points more, for a cost's three ends


class Picks(NamedTuple):
    """Some places where objects may end. `move` is the number after the last where no move lists it."""

    owner: Index
    area: Index
    move: Index

    def where(self, kept: Mask) -> "Picks":
        return Picks(self.owner[kept], self.area[kept], self.move[kept])


class Options:
    """The options of a valid study, sorted by object and then area. Area number `outside` is outside.

    Those that default costs give are spelt out when first needed, which may raise a TooLargeError. Today's
    and the ideal value do not need them.
    """

    def __init__(self, study: Study) -> None:
        self.study, self.words = study, words_of(study)
        self.area_names: list[str | None] = [*(area.name for area in study.areas), None]
        self.area_number = {name: k for k, name in enumerate(self.area_names)}
        self.object_number = {item.name: k for k, item in enumerate(study.objects)}
        self.outside = len(study.areas)
        self.current = _index([self.area_number[area_of(study.matrix, item)] for item in study.objects])
        self.defaults = Defaults(
            _index([self.area_number[each.from_] for each in study.default_costs]),
            _index([self.area_number[each.to] for each in study.default_costs]),
            self.outside + 1,
        )

        everyone = np.arange(len(study.objects))
        self._move_owner = _index([self.object_number[move.object] for move in study.moves])
        self._move_area = _index([self.area_number[move.to] for move in study.moves])
        leavers = everyone[study.withdrawal | self._has_default(everyone, self.outside)]
        # Moves come first, so that they take the place of a free stay or a withdrawal.
        keys = [self.key(self._move_owner, self._move_area), self.key(everyone, self.current)]
        key, first = np.unique(np.concatenate([*keys, self.key(leavers, self.outside)]), return_index=True)
        owner, area = np.divmod(key, self.outside + 1)
        self._listed = Picks(owner, area, np.minimum(first, len(study.moves)))  # moves, stays and withdrawals
        required = np.array([item.required for item in study.objects], dtype=bool)
        allowed = np.array([*(move.allowed for move in study.moves), True])
        self._kept = allowed[self._listed.move] & ~(required[owner] & (area == self.outside))

        by_default = self.defaults.counts[self.current]
        replaced = np.bincount(owner[self._has_default(owner, area)], minlength=len(everyone))
        self.starts = starts_of(
            np.bincount(owner[self._kept], minlength=len(everyone)) + by_default - replaced
        )
        self.count = int(self.starts[-1])
        self._measures: dict[str, Column] = {}
        self._spreads: dict[str, Spread | None] = {}
        self._users: dict[str, tuple[Index, Index]] = {}

    def _has_default(self, owner: Index, area: Any) -> Mask:
        return self.defaults.number(self.current[owner], area) < len(self.study.default_costs)

    @cached_property
    def size(self) -> Part:
        """What the options add to the model's size."""
        is_large = self.count > FEW_OPTIONS and bool(self.study.default_costs)
        is_long = is_large and self._largest_amount() * self.count >= ROOM
        is_rough = is_large and any(map(amounts.is_rough, amounts.costs_given(self.study)))
        return Part(
            self.count * (OPTION + ROUGH_OPTION * is_rough) * (LONG if is_long else 1),
            f"Its {len(self.study.objects):,} {self.study.noun.many} have {self.count:,} options between them"
            f"{', with very long numbers' * is_long}. "
            "Remove some default costs or areas, or split the study.",
        )

    @property
    def are_too_many(self) -> bool:
        return self.size.points > allowed_points(len(self.study.moves))

    def _largest_amount(self) -> int:
        """Of any value or cost. Those by default are at their largest for the largest object of an area."""
        by_size = np.argsort(-self.sizes[0], kind="stable")
        giants = by_size[np.unique(self.current[by_size], return_index=True)[1]]
        owner, area = np.divmod(self.defaults.keys(giants, self.current[giants]), self.outside + 1)
        picks = _joined([self._listed, Picks(owner, area, np.full_like(owner, len(self.study.moves)))])
        lists = amounts.costs_given(self.study)
        costs = [amounts.costs(self, picks, lists, which) for which in (LOW, LIKELY, HIGH)]
        return max(map(largest, [self._value(picks, self.ranks)[0], *_in_one_unit(costs)[0]]))

    @cached_property
    def _all(self) -> Picks:
        listed, moves = self._listed.where(self._kept), len(self.study.moves)
        if len(listed.owner) == self.count:
            return listed
        check_points([self.size], allowed_points(moves))
        keys = self.defaults.keys(np.arange(len(self.current)), self.current)
        replaced = places_in(keys, self.key(self._listed.owner, self._listed.area))
        keys, own = np.delete(keys, replaced[replaced >= 0]), self.key(listed.owner, listed.area)
        before = np.searchsorted(keys, own)
        owner, area = np.divmod(np.insert(keys, before, own), self.outside + 1)
        move = np.full(self.count, moves, dtype=np.int32)
        move[before + np.arange(len(own))] = listed.move
        return Picks(owner, area, move)  # type: ignore[arg-type]

    @property
    def owner(self) -> Index:
        return self._all.owner

    @property
    def area(self) -> Index:
        return self._all.area

    @property
    def move(self) -> Index:
        return self._all.move

    def key(self, owner: Any, area: Any) -> Any:
        """One number for each (object, area) pair, ascending in the order of the options."""
        return owner * (self.outside + 1) + area

    def _keys_of(self, places: Iterable[tuple[str, str | None]]) -> Index:
        return _index([self.key(self.object_number[name], self.area_number[area]) for name, area in places])

    @cached_property
    def keys(self) -> Index:
        return self.key(self.owner, self.area)

    def find(self, places: Iterable[tuple[str, str | None]]) -> Index:
        """The option for each (object, area), or -1 where the object may not end there."""
        return places_in(self.keys, self._keys_of(places))

    def permits(self, places: Iterable[tuple[str, str | None]]) -> Mask:
        """Whether each (object, area) is an option, however many there are."""
        wanted = self._keys_of(places)
        found = places_in(self.key(self._listed.owner, self._listed.area), wanted)
        return np.where(
            found >= 0, self._kept[found], self._has_default(*np.divmod(wanted, self.outside + 1))
        )

    @property
    def stranded(self) -> list[str]:
        """The objects that have no option at all."""
        return [self.study.objects[k].name for k in np.flatnonzero(np.diff(self.starts) == 0)]

    @cached_property
    def today(self) -> dict[str, str | None]:
        areas = (self.area_names[k] for k in self.current.tolist())
        return dict(zip(self.object_number, areas, strict=True))

    @cached_property
    def _uses(self) -> dict[str, amounts.Uses]:
        return amounts.uses_given(self.study)

    @cached_property
    def _option_of_move(self) -> Index:
        """-1 for a move that is not allowed."""
        found, listed = np.full(len(self.study.moves), -1), np.flatnonzero(self.move < len(self.study.moves))
        found[self.move[listed]] = listed
        return found

    def _using(self, resource: str) -> tuple[Index, Index]:
        """The options that use it, ascending, and the place of each in its list of uses."""
        if resource not in self._users:
            options = self._option_of_move[_index(self._uses.get(resource, ([], []))[0])]
            order = np.argsort(options)
            order = order[options[order] >= 0]
            self._users[resource] = options[order], order
        return self._users[resource]

    def users(self, name: str) -> Index | None:
        """The options that have an amount of a resource. None for a built-in measure, which all have."""
        return None if name in MEASURES else self._using(name)[0]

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
            sizes, places = self.sizes
            return np.where(self.area != self.outside, sizes[self.owner], 0), places
        if name == "value":
            return self.values_at(self.ranks)
        if spread := self.spread(name):
            return spread[0][LIKELY], spread[1]
        return self._end(name, self._given(name), LIKELY)

    def _given(self, name: str) -> list[Sequence[Amount]]:
        return amounts.costs_given(self.study) if name == "cost" else [self._uses.get(name, ([], []))[1]]

    def _end(self, name: str, lists: list[Sequence[Amount]], which: int) -> Column:
        if name == "cost":
            return amounts.costs(self, self._all, lists, which)
        used, places = amounts.one_end(lists[0], which, self.words)
        return used[self._using(name)[1]], places

    def spread(self, name: str) -> Spread | None:
        """The measure's three ends, or None if it has only plain numbers."""
        if name not in self._spreads:
            lists = [] if name in MEASURES[1:] else self._given(name)
            ends = (LOW, LIKELY, HIGH) if any(map(amounts.is_rough, lists)) else ()
            columns = [self._end(name, lists, which) for which in ends]
            self._spreads[name] = _in_one_unit(columns) if columns else None
        return self._spreads[name]

    def measure_at(self, name: str, confidence: Number) -> Column:
        """The measure with each uncertain amount counted so that it holds with this credibility."""
        if (spread := self.spread(name)) is None:
            return self.measure(name)
        shares, places = scaled(weights_at(confidence))
        ends = zip(spread[0], shares.tolist(), strict=True)
        return added([(product(end, share), spread[1] + places) for end, share in ends if share])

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
        return self._value(self._all, ranks)

    def _value(self, picks: Picks, at: Column, soft: Mask | bool = True) -> Column:
        """Where `soft`, a borderline object's own area is worth the ranks weighted by its memberships."""
        (owner, area, move), (ranks, places) = picks, at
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
        listed = self._listed
        return self._value(listed.where(listed.area == self.current[listed.owner]), self.ranks)

    @property
    def current_value(self) -> Number:
        values, places = self.staying
        return unscaled(values.sum(), places)

    def _best_unpriced(self, priced: Picks) -> Picks:
        """Each object's best-ranked area among those for which no move gives it a value of its own."""
        best_first = np.argsort(-self.ranks[0][:-1], kind="stable")
        keys = np.sort(self.key(priced.owner, np.argsort(best_first)[priced.area]))
        owner, rank = np.divmod(keys, self.outside + 1)
        counts = np.bincount(owner, minlength=len(self.current))
        is_unbroken = rank == np.arange(len(keys)) - starts_of(counts)[owner]  # all better areas are priced
        passed = np.bincount(owner[is_unbroken], minlength=len(counts))
        free = np.flatnonzero(passed < self.outside)
        return Picks(free, best_first[passed[free]], np.full_like(free, len(self.study.moves)))

    @cached_property
    def ideal_value(self) -> Number:
        """The sum of each object's highest value in any area or permitted option, ignoring limits."""
        moves = Picks(self._move_owner, self._move_area, np.arange(len(self.study.moves)))
        priced = moves.where(self._own_values[0][:-1] & (moves.area != self.outside))
        permitted = self._listed.where(self._kept)  # no other option beats the best unpriced area
        picks = _joined([permitted, priced, self._best_unpriced(priced)])
        values, places = self._value(picks, self.ranks, np.arange(len(picks.owner)) < len(permitted.owner))
        counts = np.bincount(picks.owner)
        best = maxima(values[np.argsort(picks.owner, kind="stable")], starts_of(counts[counts > 0]))
        return unscaled(best.sum(), places)


def _joined(parts: list[Picks]) -> Picks:
    return Picks(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _in_one_unit(ends: list[Column]) -> Spread:
    common = max(places for _, places in ends)
    return [product(end, 10 ** (common - places)) for end, places in ends], common


def _index(numbers: list[int]) -> Index:
    return np.array(numbers, dtype=np.int64)
