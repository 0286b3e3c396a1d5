"""The least change in an object's ratings, or in its position, that takes it to another area."""

import math
from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from matrixapp.study.actions.effects import Change
from matrixapp.study.actions.points import scale_of
from matrixapp.study.matrix.criteria import Scoring, total
from matrixapp.study.matrix.placement import area_of, band_of
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.numbers.thirds import meant
from matrixapp.study.schema import Axis, Object, Study

PLACES = (2, 4, 6, 9, 15)  # a change has the fewest of these decimal places that land in the band
ONLY_JUST = Fraction(1, 20)  # of an axis's span


class Nudge(NamedTuple):
    area: str
    changes: list[Change]
    effort: Fraction  # the changes together, each as a share of its scale
    distance: Fraction  # likewise, of the position

    @property
    def is_slight(self) -> bool:
        return self.distance <= ONLY_JUST


class _Shift(NamedTuple):
    """Along one axis."""

    changes: list[Change]
    effort: Fraction
    distance: Fraction


class _Along:
    def __init__(self, study: Study, key: str, axis: Axis) -> None:
        self.key, self.axis, self.scoring = key, axis, Scoring(axis)
        names = self.scoring.weights.keys()
        ratings = [r for item in study.objects for name, r in (item.ratings or {}).items() if name in names]
        ends = min(ratings, default=0), max(ratings, default=0)
        self.scales = {each.name: scale_of(each, *ends) for each in axis.criteria}
        points = [at for item in study.objects if not isinstance(at := getattr(item, key), str | None)]
        points += axis.thresholds or ()
        self.span = Fraction(total([max(points, default=0), -min(points, default=0)])) or Fraction(1)
        self._sway = {each.name: abs(meant(each.weight)) * self._span_of(each.name) for each in axis.criteria}
        self.rated_span = sum(self._sway.values(), Fraction()) or Fraction(1)

    def _span_of(self, criterion: str) -> Fraction:
        bottom, top = self.scales[criterion]
        return Fraction(total([top, -bottom])) or Fraction(1)

    def _by_ratings(self, item: Object, gap: Fraction, sign: int, places: int) -> _Shift:
        """The weightiest criterion goes first, as far as its scale allows. Going down takes a little more."""
        ratings, changes, effort = self.scoring.counted(item.ratings or {}), [], Fraction()
        left = gap
        for name, weight in sorted(self.scoring.weights.items(), key=lambda each: -self._sway[each[0]]):
            if not weight or left < 0 or (left == 0 and sign > 0):
                break
            way, pull = (sign if weight > 0 else -sign), abs(meant(weight))
            room = max(way * total([self.scales[name][way > 0], -ratings[name]]), 0)
            needed = left / pull * 10**places
            step = min(room, unscaled(math.ceil(needed) if sign > 0 else math.floor(needed) + 1, places))
            if step:
                changes.append(Change(name, ratings[name], total([ratings[name], way * step])))
                left, effort = left - pull * Fraction(step), effort + Fraction(step) / self._span_of(name)
        return _Shift(changes, effort, gap / self.rated_span)

    def shift(self, item: Object, band: int) -> _Shift | None:
        """Into that band, if the scales allow it."""
        at, thresholds = getattr(item, self.key), self.axis.thresholds or []
        if band == (now := band_of(self.axis, at)):
            return _Shift([], Fraction(), Fraction())
        if isinstance(at, str):
            return None
        sign = 1 if band > now else -1
        edge = thresholds[band - 1 if sign > 0 else band]
        gap = abs(Fraction(edge) - Fraction(at))
        for places in PLACES:
            if self.scoring.of(item.ratings) is None:
                end = edge if sign > 0 else total([edge, -unscaled(1, places)])
                found = _Shift(
                    [Change(self.axis.name or self.key, at, end)], gap / self.span, gap / self.span
                )
            else:
                found = self._by_ratings(item, gap, sign, places)
                ratings = {**(item.ratings or {}), **{each.name: each.after for each in found.changes}}
                end = self.scoring.of(ratings) or 0
            if band_of(self.axis, end) == band:
                return found
        return None


class Nudges:
    def __init__(self, study: Study) -> None:
        self._matrix = study.matrix
        self._ranks = {area.name: area.value for area in study.areas}
        self._axes = [_Along(study, key, axis) for key, axis in study.axes().items()]

    def _all(self, item: Object, areas: Collection[str]) -> Iterator[Nudge]:
        if self._matrix is None or item.x is None or item.y is None:
            return
        across, up = ([each.shift(item, band) for band in range(each.axis.bands)] for each in self._axes)
        for second, row in zip(up, reversed(self._matrix.cells), strict=True):
            for first, area in zip(across, row, strict=True):
                if area in areas and first and second:
                    efforts = first.effort + second.effort, first.distance + second.distance
                    yield Nudge(area, first.changes + second.changes, *efforts)

    def least(self, item: Object, areas: Collection[str]) -> Nudge | None:
        """To any of the areas. None if the object has no position, or the scales end first."""
        return min(self._all(item, areas), key=lambda each: each.effort, default=None)

    def slip(self, item: Object) -> Nudge | None:
        """The least that would take it to an area of lower rank."""
        here = area_of(self._matrix, replace(item, area=None))
        rank: Number = self._ranks.get(here or "", 0)
        return self.least(item, [name for name, own in self._ranks.items() if own < rank])
