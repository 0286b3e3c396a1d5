"""Where one object is after a period: by its drift, its actions and its move, or as it was reported."""

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.actions.effects import Effects, Taken
from matrixapp.study.actions.takers import Takers
from matrixapp.study.matrix.criteria import scorings, times, total
from matrixapp.study.matrix.placement import area_of, band_of
from matrixapp.study.numbers.exact import Number, places_of, shifted
from matrixapp.study.numbers.thirds import POSITION_PLACES
from matrixapp.study.review.actuals import ObjectActual
from matrixapp.study.schema import Action, Adds, Axis, Object, Study

Bands = dict[str, int]
"""By the key of the axis."""


def by_area_alone(item: Object, area: str | None) -> Object:
    return replace(item, x=None, y=None, ratings=None, area=area, drift=None)


def nearest_in_band(axis: Axis, band: int, at: Number, start: Number) -> Number:
    """A band ends below its upper threshold, by one more decimal place than that or `start` has."""
    thresholds, now = axis.thresholds or [], band_of(axis, at)
    if now <= band:
        return at if now == band else thresholds[band - 1]
    places = max(map(places_of, [start, *thresholds]))
    places += places < POSITION_PLACES  # a score in thirds is rounded to those
    return total([thresholds[band], shifted(-1, -places)])


class Positions:
    """An object that comes from here may have an x or a y that its ratings do not give."""

    def __init__(self, study: Study) -> None:
        self.matrix, self.axes = study.matrix, study.axes()
        self.has_position = Takers(study).has_position
        self._effects, self._scorings = Effects(study), scorings(study)
        self._actions = [action.adds for action in study.actions]

    def bands(self, item: Object) -> Bands:
        return {key: band_of(axis, getattr(item, key)) for key, axis in self.axes.items()}

    def target(self, item: Object, goal: str | None) -> Bands | None:
        """The goal's nearest cell. None if the object has no position, or the goal no cell."""
        if self.matrix is None or not self.has_position(item):
            return None
        rows, now = self.matrix.cells, self.bands(item)
        cells = [
            {"x": column, "y": len(rows) - 1 - row}
            for row, areas in enumerate(rows)
            for column, area in enumerate(areas)
            if area == goal
        ]
        return min(cells, key=lambda cell: sum(abs(cell[key] - now[key]) for key in now), default=None)

    def after(self, item: Object, actions: list[Taken]) -> Object:
        """Those actions and one period's drift."""
        taken = [*actions, (Action("", item.drift), 1)] if item.drift else actions
        if not taken or not self.has_position(item):
            return item
        after = self._effects.after(item, taken)
        return replace(after, area=None, ratings=self._with_surplus(item, after, taken))

    def _with_surplus(self, item: Object, after: Object, taken: list[Taken]) -> dict[str, Number] | None:
        """What went past the end of a scale is kept where something could take it off again."""
        ratings = dict(after.ratings or {})
        for name, before in (item.ratings or {}).items():
            uncut = total([before, *(times(count, each.adds.ratings.get(name, 0)) for each, count in taken)])
            if uncut != ratings[name]:
                to_come = (adds.ratings.get(name, 0) for adds in [*self._actions, item.drift or Adds()])
                if any(amount and (amount < 0) == (uncut > ratings[name]) for amount in to_come):
                    ratings[name] = uncut
        return ratings or None

    def _without_ratings(self, ratings: dict[str, Number] | None, keys: list[str]) -> dict[str, Number]:
        dropped = {name for key in keys for name in self._scorings[key].weights}
        return {name: rating for name, rating in (ratings or {}).items() if name not in dropped}

    def kept_in(self, start: Object, item: Object, cell: Bands) -> Object:
        """At the nearest point of the cell."""
        point = {
            key: nearest_in_band(axis, cell[key], getattr(item, key), getattr(start, key))
            for key, axis in self.axes.items()
        }
        return replace(item, **point)

    def arrived(self, start: Object, item: Object, cell: Bands, reported: ObjectActual) -> Object:
        """The axes that the move had to change drift no more, and lose their old ratings."""
        held = [key for key, band in self.bands(start).items() if band != cell[key]]
        unrated = [key for key in held if not self._is_rated_anew(key, reported)]
        ratings = self._without_ratings(item.ratings, unrated) or None
        drift = item.drift or Adds()
        drift = replace(drift, ratings=self._without_ratings(drift.ratings, held), **dict.fromkeys(held, 0))
        drifts = bool(drift.x or drift.y or any(drift.ratings.values()))
        inside = self.kept_in(start, item, cell)
        point = {key: getattr(item if self._is_rated_anew(key, reported) else inside, key) for key in cell}
        return replace(item, ratings=ratings, drift=drift if drifts else None, **point)

    def _is_rated_anew(self, key: str, reported: ObjectActual) -> bool:
        return bool(self._scorings[key].weights.keys() & reported.ratings.keys())

    def rated(self, item: Object, reported: ObjectActual) -> Object:
        """Each axis shifts by as much as the new ratings change its score."""
        if not reported.ratings:
            return item
        ratings, point = (item.ratings or {}) | reported.ratings, {}
        for key, scoring in self._scorings.items():
            old, new = scoring.of(item.ratings), scoring.of(ratings)
            if new is not None:
                point[key] = new if old is None else total([getattr(item, key), new, -old])
        return self._placed(replace(item, ratings=ratings, **point))

    def located(self, item: Object, reported: ObjectActual) -> Object:
        """A coordinate overrides the ratings. An area that the position is not in overrides both."""
        point = {key: at for key in self.axes if (at := getattr(reported, key)) is not None}
        labelled = [key for key, at in point.items() if isinstance(at, str)]
        if point:
            ratings = self._without_ratings(item.ratings, labelled) or None
            item = self._placed(replace(item, ratings=ratings, **point))
        if reported.area is UNSET or reported.area == area_of(self.matrix, item):
            return item
        return by_area_alone(item, reported.area)

    def _placed(self, item: Object) -> Object:
        return item if item.x is None or item.y is None else replace(item, area=None)
