"""How often each action is taken in each period, and the rows by which that decides an object's route.

They bind both ways, so that one set of steps is one plan of the problem, and every plan is a true one.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.routes.courses import Reach, Stretch, window
from matrixapp.study.model.routes.details import ONE, Chooser, Detail, Details, Sum, added, any_of, combined
from matrixapp.study.model.routes.plotting import Routes
from matrixapp.study.model.routes.tracks import Tracks
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.schema import Limit, Study

Schedule = dict[int, Sum]
"""The times that one action is taken, by period."""


def counts_changes(study: Study) -> bool:
    return any(limit.measure == "changes" and limit.actions is None for limit in study.limits)


def _counts_actions_by_area(limit: Limit) -> bool:
    is_by_area = limit.areas is not None or limit.moves is not None or limit.per == "area"
    is_of_places = limit.measure in ("value", "size", "changes") or (
        limit.measure == "count" and limit.actions is None
    )
    return is_by_area and not is_of_places


def shared_schedules(study: Study, details: Details) -> dict[int, Schedule]:
    """By the action's number."""
    found: dict[int, Schedule] = {}
    for number, action in enumerate(study.actions):
        if action.shared:
            found[number] = {}
            for period in window(study, action):
                chooser = Chooser(f"Shared: {action.name}", period, action=number)
                options = details.add(chooser, [Detail(f"{k} x", k) for k in range(action.times + 1)])
                found[number][period] = {option: times for times, option in enumerate(options) if times}
            details.at_most(action.name, added(found[number].values()), {ONE: action.times})
    return found


class Actor:
    """Adds the choosers and rows of one object with actions. Its `routes` are the options from `first` on."""

    def __init__(
        self,
        study: Study,
        details: Details,
        zones: Zones,
        number: int,
        reach: Reach,
        first: int,
        routes: Routes,
    ) -> None:
        self._study, self._details, self._zones = study, details, zones
        self._number, self._reach, self._first, self._routes = number, reach, first, routes
        self._name = study.objects[number].name
        self._periods = range(len(study.periods))
        self._is_by_area = any(map(_counts_actions_by_area, study.limits))
        self._set_out = [any_of(first, column) for column in routes.has_set_out.T]
        self.schedules: list[Schedule] = []  # one for each of the reach's actions

    def tie(self, tracks: Tracks, shared: dict[int, Schedule]) -> None:
        """`tracks` has one for each route."""
        self.schedules = [
            self._felt(action, shared[action]) if action in shared else self._own(action, periods)
            for action, periods in zip(self._reach.actions, self._reach.windows, strict=True)
        ]
        for period in self._periods:
            position = self._position(period)
            for axis in (0, 1):
                stretches = self._reach.bands(self._zones, axis, period + 1)
                bands = tracks.bands[:, period + 1, axis].tolist()
                self._confine(position[axis], self._first, [stretches[band] for band in bands])
            if is_soft(self._study.matrix):
                self._value_softly(period, position)
            if counts_changes(self._study):
                self._tell_the_cause(period, tracks)

    def _at_most(self, left: Sum, right: Sum) -> None:
        self._details.at_most(self._name, left, right)

    # How often

    def _digits(self, action: int, period: int, *, paid: bool) -> Sum:
        """A chooser for each binary digit of the times. A paid one also gives the area, if that counts."""
        name, ends = self._study.actions[action].name, self._routes.ends[:, period]
        areas = np.unique(ends).tolist() if paid and self._is_by_area else [NONE]
        count: Sum = {}
        for digit in range(self._study.actions[action].times.bit_length()):
            times, caption = 2**digit, f"{self._name}{':' if paid else ' feels'} {name}"
            chooser = Chooser(caption, period, self._number, action if paid else NONE, times)
            _, *taken = self._details.add(
                chooser, [Detail("no"), *(Detail(f"{times} x", times, k) for k in areas)]
            )
            count |= dict.fromkeys(taken, times)
            for option, area in zip(taken, areas, strict=True):
                if area != NONE:
                    self._at_most({option: 1}, any_of(self._first, ends == area))
        return count

    def _stop_on_moving(self, count: Sum, times: int, period: int) -> None:
        if self._set_out[period]:
            self._at_most(combined((1, count), (times, self._set_out[period])), {ONE: times})

    def _own(self, action: int, periods: range) -> Schedule:
        times = self._study.actions[action].times
        schedule = {period: self._digits(action, period, paid=True) for period in periods}
        self._at_most(added(schedule.values()), {ONE: times})
        for period, count in schedule.items():
            self._stop_on_moving(count, times, period)
        return schedule

    def _felt(self, action: int, shared: Schedule) -> Schedule:
        """As often as it is taken, until the object sets out."""
        times, schedule = self._study.actions[action].times, dict(shared)
        for period, taken in shared.items():
            if self._set_out[period]:
                schedule[period] = felt = self._digits(action, period, paid=False)
                self._stop_on_moving(felt, times, period)
                self._at_most(felt, taken)
                self._at_most(taken, combined((1, felt), (times, self._set_out[period])))
        return schedule

    def so_far(self, period: int) -> list[Sum]:
        """The times of each action, up to the end of the period."""
        return [added(count for k, count in each.items() if k <= period) for each in self.schedules]

    # Where that leads

    def _confine(self, amount: Sum, first: int, stretches: Sequence[Stretch]) -> None:
        """The amount lies in the stretch of whichever option of one chooser is taken."""
        if not stretches:  # it has no route at all
            return
        base = amount.get(ONE, 0)
        step = math.gcd(*(each for option, each in amount.items() if option != ONE)) or 1
        lows = [low + (base - low) % step for low, _ in stretches]  # no sum lies between two steps
        highs = [high - (high - base) % step for _, high in stretches]
        floor, ceiling = min(lows), max(highs)
        self._at_most({ONE: floor} | {k: low - floor for k, low in enumerate(lows, first)}, amount)
        self._at_most(amount, {ONE: ceiling} | {k: high - ceiling for k, high in enumerate(highs, first)})

    def _cut(self, rating: Sum, channel: int, period: int) -> Sum:
        """The rating within its scale. Where it may pass an end, one more chooser says by how much."""
        reach, lattice = self._reach, self._reach.lattice
        least, most = (int(end[period + 1, channel]) for end in (reach.least, reach.most))
        low, high = int(lattice.low[channel]), int(lattice.high[channel])
        if low <= least and most <= high:
            return rating
        if least >= high or most <= low:
            return {ONE: high if least >= high else low}
        step = math.gcd(*(each for option, each in rating.items() if option != ONE))
        beyond = [*range(least, low, step), *range(most, high, -step)]
        criterion = lattice.channels[channel].criterion
        chooser = Chooser(f"{self._name}: {criterion and criterion.name}", period, self._number)
        within, *cut = self._details.add(chooser, [Detail("on its scale"), *[Detail("cut")] * len(beyond)])
        self._confine(rating, within, [(max(least, low), min(most, high)), *((at, at) for at in beyond)])
        return rating | {option: min(max(at, low), high) - at for option, at in zip(cut, beyond, strict=True)}

    def _position(self, period: int) -> list[Sum]:
        """On each axis, at the end of the period."""
        reach, lattice, so_far = self._reach, self._reach.lattice, self.so_far(period)
        parts: list[list[tuple[int, Sum]]] = [[(int(base), {ONE: 1})] for base in reach.base]
        for channel, (axis, _) in enumerate(lattice.channels):
            by_actions = zip(reach.adds[:, channel].tolist(), so_far, strict=True)
            rating = combined((int(reach.drifted[period + 1, channel]), {ONE: 1}), *by_actions)
            parts[axis].append((int(lattice.weights[channel]), self._cut(rating, channel, period)))
        return [combined(*each) for each in parts]

    def _points(self, period: int, position: list[Sum]) -> Iterator[tuple[tuple[int, Stretch], ...]]:
        def reachable(axis: int) -> list[tuple[int, Stretch]]:
            base = position[axis].get(ONE, 0)
            step = math.gcd(*(each for option, each in position[axis].items() if option != ONE)) or 1
            zones = self._reach.zones(axis, period + 1)
            return [(zone, (low, high)) for zone, (low, high) in zones if low + (base - low) % step <= high]

        return product(reachable(0), reachable(1))

    def _value_softly(self, period: int, position: list[Sum]) -> None:
        """Until it sets out, its worth is not its route's but that of one more chooser: its zone."""
        points = list(self._points(period, position))
        zones = self._zones.number(*np.array([[across, up] for (across, _), (up, _) in points]).T)
        areas = self._zones.areas(zones).tolist()
        options = [Detail("at a point", 0, *each) for each in zip(areas, zones.tolist(), strict=True)]
        chooser = Chooser(f"{self._name}: position", period, self._number)
        gone, *_ = self._details.add(chooser, [Detail("after its move"), *options])
        self._details.equal(self._name, {gone: 1}, self._set_out[period])
        for axis in (0, 1):
            anywhere = self._reach.positions(axis, period + 1)
            self._confine(position[axis], gone, [anywhere, *(point[axis][1] for point in points)])

    def _tell_the_cause(self, period: int, tracks: Tracks) -> None:
        """A route that changes area says whether an action has a part in that."""
        routes, reach = self._routes, self._reach
        changes = (routes.ends[:, period] != routes.began[:, period]) & ~routes.has_set_out[:, period]
        by_drift = tracks.drifts[:, period]
        if (changes & by_drift).any():
            taken, most = added(each.get(period, {}) for each in self.schedules), sum(reach.times)
            self._at_most(any_of(self._first, changes & ~by_drift), taken)
            self._at_most(combined((1, taken), (most, any_of(self._first, changes & by_drift))), {ONE: most})
