"""Where actions take one object, in plain exact arithmetic. Every plan's steps are played through this."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import on_scale, scorings, times, total
from matrixapp.study.numbers.exact import Number, rounded
from matrixapp.study.numbers.thirds import POSITION_PLACES
from matrixapp.study.schema import Action, Object, Study

Taken = tuple[Action, int]
"""An action, and how many times."""


class Change(NamedTuple):
    """Of a rating, or of a position on an axis."""

    name: str
    before: Number
    after: Number


def _sum(taken: list[Taken], key: str) -> Number:
    return total(times(count, getattr(action.adds, key)) for action, count in taken)


class Effects:
    def __init__(self, study: Study) -> None:
        self._axes = study.axes()
        self._scorings = scorings(study)
        self._criteria = {each.name: each for each in study.criteria()}

    def after(self, item: Object, actions: Iterable[Taken]) -> Object:
        """The object, which has a position, with its new position and its ratings as they then count."""
        if not (taken := list(actions)):
            return item
        ratings = dict(item.ratings or {})
        for action, count in taken:
            for name in action.adds.ratings.keys() & ratings.keys():
                ratings[name] = total([ratings[name], times(count, action.adds.ratings[name])])
        ratings = {name: on_scale(self._criteria[name], rating) for name, rating in ratings.items()}
        position = {}
        for key, scoring in self._scorings.items():
            score = scoring.of(ratings)
            position[key] = total([getattr(item, key) if score is None else score, _sum(taken, key)])
            if score is not None and scoring.whole_weights[1] != 1:
                position[key] = rounded(position[key], POSITION_PLACES)
        return replace(item, ratings=ratings or None, **position)

    def changes(self, item: Object, earlier: list[Taken], latest: Taken) -> list[Change]:
        """What the `latest` action changes, once the `earlier` ones are taken."""
        action, _ = latest
        before, after = self.after(item, earlier), self.after(item, [*earlier, latest])
        was, now = before.ratings or {}, after.ratings or {}
        rated = (name for name in action.adds.ratings if name in was)
        found = [Change(name, on_scale(self._criteria[name], was[name]), now[name]) for name in rated]
        for key, axis in self._axes.items():
            if getattr(action.adds, key):
                found.append(Change(axis.name or key, getattr(before, key), getattr(after, key)))
        return [change for change in found if change.before != change.after]
