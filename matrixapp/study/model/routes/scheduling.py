"""Every way to time one object's actions so that it passes through given areas, within given amounts."""

from collections.abc import Sequence

import numpy as np

from matrixapp.study.model.routes.courses import Reach
from matrixapp.study.model.ways.zones import Zones
from solver.arrays import Index, Ints, Mask

MOST_BUNDLES = 60_000
MOST_PAIRS = 2_000_000  # of a schedule so far, and a bundle that may follow it
MOST_SCHEDULES = 20_000


class Scheduler:
    """A bundle has the times of each of the reach's actions. A schedule has the bundle taken by each period.

    `prices` has shape (actions, burdens): what taking each once adds. The shared actions are `is_felt`.
    """

    def __init__(self, reach: Reach, zones: Zones, prices: Ints, is_felt: Mask) -> None:
        self._reach, self._zones, self.prices, self._is_felt = reach, zones, prices, is_felt
        self._nothing = np.zeros((1, len(reach.actions)), dtype=np.int64)

    def _bundles(self, most: Ints) -> Index | None:
        bundles, spent = self._nothing, self._nothing @ self.prices
        for action in np.flatnonzero(~self._is_felt & (self.prices <= most).all(axis=1)).tolist():
            further = spent[:, None] + np.arange(self._reach.times[action] + 1)[:, None] * self.prices[action]
            earlier, times = np.nonzero((further <= most).all(axis=2))
            if len(earlier) * self._reach.times[action] > MOST_BUNDLES:
                return None
            bundles, spent = bundles[earlier], further[earlier, times]
            bundles[:, action] = times
        return bundles

    def _areas(self, bundles: Index, period: int) -> Index:
        reach, lattice = self._reach, self._reach.lattice
        ratings = lattice.cut(reach.drifted[period + 1] + bundles @ reach.adds)
        positions = reach.base[:, None] + lattice.on_axes(ratings)
        across, up = (np.searchsorted(lattice.cuts[k], positions[k], side="right") for k in (0, 1))
        return self._zones.areas(self._zones.number(across, up))

    def _longer(self, schedules: Index, bundles: Index, period: int) -> Index:
        """Each of them, followed by each bundle that only adds actions which are open in the period."""
        follows = np.ones((len(schedules), len(bundles)), dtype=bool)
        for before, after, window in zip(schedules[:, -1].T, bundles.T, self._reach.windows, strict=True):
            follows &= before[:, None] <= after if period in window else before[:, None] == after
        earlier, following = np.nonzero(follows)
        return np.concatenate([schedules[earlier], bundles[following, None]], axis=1)

    def schedules(self, areas: Sequence[int], felt: Index, most: Ints) -> Index | None:
        """Shape (schedules, periods, actions); None if they are too many. If doing nothing serves, only that.

        `areas` are those of the periods before its move. By the end of each period, `felt` has the bundle of
        shared actions, and `most` the greatest total of each burden.
        """
        periods = range(len(felt))
        if all(self._areas(felt[t, None], t)[0] == area for t, area in enumerate(areas)):
            return self._nothing[:, None].repeat(len(periods), axis=1)
        bundles = self._bundles(most[len(areas) - 1])
        if bundles is None:
            return None
        spent, found = bundles @ self.prices, self._nothing[:, None]
        for period, area in enumerate(areas):
            affordable = bundles[(spent <= most[period]).all(axis=1)]
            leading_there = affordable[self._areas(affordable + felt[period], period) == area]
            if len(found) * len(leading_there) > MOST_PAIRS:
                return None
            found = self._longer(found, leading_there, period)
        return found[:, np.minimum(periods, len(areas) - 1) + 1] if len(found) <= MOST_SCHEDULES else None
