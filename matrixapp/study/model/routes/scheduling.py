"""Every way to time one object's actions so that it passes through given areas, within given amounts."""

from collections.abc import Sequence

import numpy as np

from matrixapp.study.model.routes.courses import Reach
from matrixapp.study.model.ways.zones import Zones
from solver.arrays import Floats, Index, Ints, Mask

MOST_BUNDLES = 20_000
WORTH_PRUNING = 150  # bundles
MOST_PAIRS = 2_000_000  # of a bundle, and a schedule that may follow it
MOST_SCHEDULES = 20_000
DIRECTIONS = np.array([[1, 0], [0, 1], [1, 1]])  # in which the way that is left to go is measured
BENEFIT_OF_DOUBT = 1 + 1e-9  # for a bound in floating point


class Scheduler:
    """A bundle has the times of each of the reach's actions. A schedule has the bundle taken by each period.

    `prices` has shape (actions, burdens): what taking each once adds. The shared actions are `is_felt`.
    """

    def __init__(self, reach: Reach, zones: Zones, prices: Ints, is_felt: Mask) -> None:
        self._reach, self._zones, self.prices, self._is_felt = reach, zones, prices, is_felt
        self._nothing = np.zeros((1, len(reach.actions)), dtype=np.int64)
        lifts = reach.lattice.by_axis(np.maximum(reach.adds * reach.lattice.weights, 0))
        self._lifts: Floats = DIRECTIONS @ lifts.astype(float)  # the most that each action can add
        self._costs: Floats = prices[:, 0].astype(float)

    def _positions(self, bundles: Index, period: int) -> Ints:
        reach, lattice = self._reach, self._reach.lattice
        ratings = lattice.cut(reach.drifted[period + 1] + bundles @ reach.adds)
        return reach.base[:, None] + lattice.on_axes(ratings)

    def _areas(self, bundles: Index, period: int) -> Index:
        positions, cuts = self._positions(bundles, period), self._reach.lattice.cuts
        across, up = (np.searchsorted(cuts[axis], positions[axis], side="right") for axis in (0, 1))
        return self._zones.areas(self._zones.number(across, up))

    def _corners(self, area: int, period: int) -> list[Ints]:
        """The lowest position of each of the area's cells."""
        across, up = (self._reach.bands(self._zones, axis, period + 1) for axis in (0, 1))
        return [
            np.array([[x], [y]], dtype=self._reach.base.dtype)
            for column, (x, _) in across.items()
            for row, (y, _) in up.items()
            if self._zones.cells[row, column] == area
        ]

    def _most_lift(self, lifts: Floats, times: Index, money: Floats) -> Floats:
        """What each amount buys of those times, if parts of actions could be taken."""
        useful = np.flatnonzero(lifts * times)
        order = useful[np.argsort(self._costs[useful] / lifts[useful])]
        costs, lifted = (np.append(0, (each * times)[order].cumsum()) for each in (self._costs, lifts))
        free = int((costs == 0).sum()) - 1
        return np.interp(money, costs[free:], lifted[free:]) * BENEFIT_OF_DOUBT

    def _may_arrive(self, positions: Ints, corners: list[Ints], times: Index, money: Floats) -> Mask:
        most = np.array([self._most_lift(lifts, times, money) for lifts in self._lifts])
        left_to_go = (DIRECTIONS @ np.maximum(corner - positions, 0).astype(float) for corner in corners)
        return sum(((each <= most).all(axis=0) for each in left_to_go), np.zeros(len(money), dtype=bool))

    def _bundles(self, area: int, period: int, felt: Index, times: Index, most: Ints) -> Index | None:
        """Those within the `times` and the amounts that put it in the area."""
        bundles, spent = self._nothing, self._nothing @ self.prices
        left, corners = times * (self.prices <= most).all(axis=1), self._corners(area, period)
        best_first = np.argsort(-self._lifts[-1] / np.maximum(self._costs, 1), kind="stable")
        for action in best_first[left[best_first] > 0].tolist():
            if len(bundles) * left[action] > 10 * MOST_BUNDLES:
                return None
            further = spent[:, None] + np.arange(left[action] + 1)[:, None] * self.prices[action]
            earlier, taken = np.nonzero((further <= most).all(axis=2))
            bundles, spent = bundles[earlier], further[earlier, taken]
            bundles[:, action], left[action] = taken, 0
            if len(bundles) > WORTH_PRUNING:
                money = (most[0] - spent[:, 0]).astype(float)
                kept = self._may_arrive(self._positions(bundles + felt, period), corners, left, money)
                bundles, spent = bundles[kept], spent[kept]
            if len(bundles) > MOST_BUNDLES:
                return None
        return bundles[self._areas(bundles + felt, period) == area]

    def _preceded(self, bundles: Index, schedules: Index, period: int) -> Index | None:
        """The schedules begin in the period. Each with each bundle that it only adds open actions to."""
        if len(bundles) * len(schedules) > MOST_PAIRS:
            return None
        follows = np.ones((len(bundles), len(schedules)), dtype=bool)
        for before, after, window in zip(bundles.T, schedules[:, 0].T, self._reach.windows, strict=True):
            follows &= before[:, None] <= after if period in window else before[:, None] == after
        earlier, later = np.nonzero(follows)
        if len(later) > MOST_SCHEDULES:
            return None
        return np.concatenate([bundles[earlier, None], schedules[later]], axis=1)

    def schedules(self, areas: Sequence[int], felt: Index, most: Ints) -> Index | None:
        """Shape (schedules, periods, actions); None if they are too many. If doing nothing serves, only that.

        `areas` are those of the periods before its move. By the end of each period, `felt` has the bundle of
        shared actions, and `most` the greatest total of each burden.
        """
        periods, last = range(len(felt)), len(areas) - 1
        if all(self._areas(felt[t, None], t)[0] == area for t, area in enumerate(areas)):
            return self._nothing[:, None].repeat(len(periods), axis=1)
        times = np.where(self._is_felt, 0, self._reach.times)
        if (bundles := self._bundles(areas[last], last, felt[last], times, most[last])) is None:
            return None
        found = bundles[:, None]
        for period in reversed(range(-1, last)):
            times = found[:, 0].max(axis=0, initial=0)
            known = areas[period], period, felt[period], times, most[period]
            bundles = self._nothing if period < 0 else self._bundles(*known)
            if bundles is None or (longer := self._preceded(bundles, found, period + 1)) is None:
                return None
            found = longer
        return found[:, np.minimum(periods, last) + 1]
