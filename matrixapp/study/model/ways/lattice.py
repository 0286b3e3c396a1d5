"""Ratings, positions and what actions add to them, as whole numbers.

A channel is one thing that actions add to: a criterion, or an axis itself. A position is its start plus each
channel's weight times the change in that channel.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

import numpy as np

from matrixapp.study.matrix.criteria import Scoring, scorings
from matrixapp.study.numbers.exact import Number, magnitude, places_of, shifted
from matrixapp.study.numbers.thirds import POSITION_PLACES
from matrixapp.study.schema import Action, Criterion, Object, Study
from solver.arrays import ROOM, Index, Ints

Rated = tuple[bool, ...]
"""For each axis, whether an object's position on it comes from its ratings."""


def by_rating(study: Study, numbers: Iterable[int]) -> dict[Rated, list[int]]:
    """Objects that can share a lattice."""
    found: dict[Rated, list[int]] = defaultdict(list)
    weights = [scoring.weights.keys() for scoring in scorings(study).values()]
    for number in numbers:
        rated = (study.objects[number].ratings or {}).keys()
        found[tuple(bool(each) and each <= rated for each in weights)].append(number)
    return found


class Channel(NamedTuple):
    axis: int
    criterion: Criterion | None  # None for the axis itself

    def added_by(self, action: Action) -> Number:
        if self.criterion is None:
            return (action.adds.x, action.adds.y)[self.axis]
        return action.adds.ratings.get(self.criterion.name, 0)


def _channels(study: Study) -> list[Channel]:
    """Axis by axis. Heavy criteria come first, so that an object's band is soon beyond doubt.

    Those that a shared action changes come last, since every bundle is then kept with it and without.
    """
    shared = {name for action in study.actions if action.shared for name in action.adds.ratings}
    channels = []
    for number, axis in enumerate(study.axes().values()):
        in_order = sorted(axis.criteria, key=lambda each: (each.name in shared, -magnitude(each.weight)))
        channels += [Channel(number, each) for each in [*in_order, None]]
    return channels


def _most_places(numbers: set[Number]) -> int:
    return max(map(places_of, numbers), default=0)


def _first_at(cut: Number, scale: int, *, rounds: bool) -> int:
    """The least whole position that is at the cut or above. A score from thirds `rounds` before it counts."""
    if not rounds:
        return math.ceil(Fraction(cut) * scale)
    unit = Fraction(1, 10**POSITION_PLACES)
    least = math.ceil(Fraction(cut) / unit)
    first = math.ceil((least - Fraction(1, 2)) * unit * scale)
    return first if round(Fraction(first, scale) / unit) >= least else first + 1


class Lattice:
    """For objects that are all `rated` on the same axes."""

    def __init__(
        self, study: Study, items: list[Object], rated: Rated, cuts: tuple[list[Number], ...]
    ) -> None:
        self._study, self._items = study, items
        self.channels = [each for each in _channels(study) if each.criterion is None or rated[each.axis]]
        self._places = self._rating_places()
        self.axis: Index = np.array([each.axis for each in self.channels])

        self._scales: list[int] = []
        self._weights: dict[str, int] = {}
        whole_cuts = []
        for number, scoring in enumerate(scorings(study).values()):
            denominator = scoring.whole_weights[1] if rated[number] else 1
            self._scale_axis(number, scoring if rated[number] else None, denominator)
            whole_cuts.append([_first_at(c, self._scales[-1], rounds=denominator != 1) for c in cuts[number]])

        weights = [1 if each is None else self._weights[each.name] for _, each in self.channels]
        adds = [
            [self._whole(each, each.added_by(action)) for each in self.channels] for action in study.actions
        ]
        ratings = [self._ratings_of(item) for item in items]
        given = [[0 if rated[k] else self._on_axis(k, at) for k, at in enumerate((o.x, o.y))] for o in items]
        ends = [[self._end_of(each.criterion, key) for each in self.channels] for key in ("min", "max")]

        # No rating or position can pass these, so `far` stands for a scale that has no end.
        reach = sum(
            max(map(abs, row)) * action.times for row, action in zip(adds, study.actions, strict=True)
        )
        far = 1 + reach + max(abs(number or 0) for number in chain(*ratings, *ends))
        widest = 2 * far * sum(map(abs, weights)) + max(
            abs(at) for row in [*given, *whole_cuts] for at in row
        )
        self.kind = np.int64 if 4 * widest < ROOM else object
        self.weights, self.adds, self.ratings = map(self._array, (weights, adds, ratings))
        self.low = self._array([-far if end is None else end for end in ends[0]])
        self.high = self._array([far if end is None else end for end in ends[1]])
        self.cuts = [self._array(each) for each in whole_cuts]
        self.start = self._array(given).T + self.on_axes(self.cut(self.ratings))

    def _array(self, numbers: object) -> Ints:
        return np.array(numbers, dtype=self.kind)

    def _end_of(self, criterion: Criterion | None, key: str) -> int | None:
        end = None if criterion is None else getattr(criterion, key)
        return None if end is None else int(shifted(end, self._places))

    def _rating_places(self) -> int:
        numbers = {rating for item in self._items for rating in (item.ratings or {}).values()}
        numbers |= {amount for action in self._study.actions for amount in action.adds.ratings.values()}
        numbers |= {end for each in self._study.criteria() for end in (each.min, each.max) if end}
        return _most_places(numbers)

    def _scale_axis(self, number: int, scoring: Scoring | None, denominator: int) -> None:
        """Choose the axis's unit, in which its positions and its criteria's weights are whole."""
        key = "xy"[number]
        places = _most_places({getattr(action.adds, key) for action in self._study.actions})
        if scoring is None:
            places = max(places, _most_places({getattr(item, key) for item in self._items}))
        else:
            numerators, _ = scoring.whole_weights
            places = max(places, self._places + _most_places(set(numerators)))
            for name, numerator in zip(scoring.weights, numerators, strict=True):
                self._weights[name] = int(shifted(numerator, places - self._places))
        self._scales.append(denominator * 10**places)

    def _on_axis(self, number: int, at: object) -> int:
        return int(Fraction(at) * self._scales[number]) if at else 0  # type: ignore[call-overload]

    def _whole(self, channel: Channel, amount: Number) -> int:
        if channel.criterion is None:
            return self._on_axis(channel.axis, amount)
        return int(shifted(amount, self._places))

    def _ratings_of(self, item: Object) -> list[int]:
        ratings = item.ratings or {}
        return [
            0 if each is None else int(shifted(ratings[each.name], self._places)) for _, each in self.channels
        ]

    def cut(self, ratings: Ints) -> Ints:
        """To their scales. The last dimension is the channels."""
        return np.minimum(np.maximum(ratings, self.low), self.high)

    def by_axis(self, shifts: Ints) -> Ints:
        """The sums of each axis's channels: from shape (n, channels) to (2, n)."""
        return np.array([shifts[:, self.axis == number].sum(axis=1) for number in (0, 1)], dtype=self.kind)

    def on_axes(self, changes: Ints) -> Ints:
        """Likewise, weighted."""
        return self.by_axis(changes * self.weights)
