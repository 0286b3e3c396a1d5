"""The cells that an object's position may pass through, one in each period, whether or not it also moves."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

import numpy as np

from matrixapp.study.model.routes.courses import Courses, Reach, Stretch
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.zones import Zones
from solver.arrays import Index, Mask


class Tracks(NamedTuple):
    """An object has one track, unless it has actions."""

    owner: Index
    bands: Index  # (tracks, periods + 1, 2), with today first; NONE where its position cannot change
    drifts: Mask  # (tracks, periods): it may come about with no action in that period

    def only(self, kept: Index) -> "Tracks":
        return Tracks(self.owner[kept], self.bands[kept], self.drifts[kept])

    @staticmethod
    def joined(parts: list["Tracks"]) -> "Tracks":
        return Tracks(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def areas(self, zones: Zones | None, today: Index) -> Index:
        """Shape (tracks, periods + 1). `today` has each object's area."""
        if zones is None:
            return today[self.owner, None].repeat(self.bands.shape[1], axis=1)
        across, up = self.bands[..., 0], self.bands[..., 1]
        return np.where(across == NONE, today[self.owner, None], zones.cells[up, across])


def idle_tracks(courses: Courses, zones: Zones | None) -> Tracks:
    """Each object's, if no action is taken."""
    bands = courses.zones.copy()
    for axis, of_zone in enumerate(zones.bands if zones else ()):
        bands[..., axis] = np.append(of_zone, NONE)[bands[..., axis]]
    count, moments, _ = bands.shape
    return Tracks(np.arange(count), bands, np.ones((count, moments - 1), dtype=bool))


def _can_pass(origin: Stretch, end: Stretch, shift: Stretch) -> bool:
    return origin[0] + shift[0] <= end[1] and end[0] <= origin[1] + shift[1]


class _Axis:
    """The bands of one axis that an object with actions may pass through."""

    def __init__(self, reach: Reach, zones: Zones, axis: int, periods: int) -> None:
        bands = [reach.bands(zones, axis, moment) for moment in range(periods + 1)]
        [self._today] = bands[0]
        self._steps: list[dict[int, list[tuple[int, bool]]]] = []  # each next band, and if drift leads there
        for period in range(periods):
            any_way, by_drift = (reach.shift(axis, period, acting=acting) for acting in (True, False))
            self._steps.append(
                {
                    band: [
                        (to, _can_pass(origin, end, by_drift))
                        for to, end in bands[period + 1].items()
                        if _can_pass(origin, end, any_way)
                    ]
                    for band, origin in bands[period].items()
                }
            )

    @cached_property
    def count(self) -> int:
        ending_in = Counter([self._today])
        for steps in self._steps:
            earlier, ending_in = ending_in, Counter()
            for band, count in earlier.items():
                ending_in.update({to: count for to, _ in steps[band]})
        return ending_in.total()

    def listed(self) -> tuple[Index, Mask]:
        paths: list[tuple[list[int], list[bool]]] = [([self._today], [])]
        for steps in self._steps:
            paths = [
                ([*bands, to], [*drifts, by_drift])
                for bands, drifts in paths
                for to, by_drift in steps[bands[-1]]
            ]
        return np.array([bands for bands, _ in paths]), np.array([drifts for _, drifts in paths])


class Steering:
    """The tracks of one object with actions. They can be counted before they are listed."""

    def __init__(self, number: int, reach: Reach, zones: Zones, periods: int) -> None:
        self._number = number
        self._axes = [_Axis(reach, zones, axis, periods) for axis in (0, 1)]

    @property
    def count(self) -> int:
        return self._axes[0].count * self._axes[1].count

    def tracks(self) -> Tracks:
        (across, x_drifts), (up, y_drifts) = (axis.listed() for axis in self._axes)
        first, second = np.divmod(np.arange(self.count), len(up))
        bands = np.stack([across[first], up[second]], axis=2)
        return Tracks(np.full(self.count, self._number), bands, x_drifts[first] & y_drifts[second])


def split_by_cause(tracks: Tracks, areas: Index) -> Tracks:
    """For counting changes: where drift could change the area, a twin track has an action then."""
    is_doubtful = tracks.drifts & (areas[:, 1:] != areas[:, :-1])
    source, drifts = np.arange(len(areas)), tracks.drifts
    for period in range(drifts.shape[1]):
        twins = np.flatnonzero(is_doubtful[source, period])
        touched = drifts[twins]
        touched[:, period] = False
        source, drifts = np.append(source, source[twins]), np.concatenate([drifts, touched])
    return tracks.only(source)._replace(drifts=drifts)
