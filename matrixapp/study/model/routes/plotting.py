"""From tracks to routes: each track alone, and with each move that may start from it in each period."""

from functools import cache
from typing import NamedTuple

import numpy as np

from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.model.routes.moving import Moving
from matrixapp.study.model.routes.tracks import Tracks
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.zones import Zones
from solver.arrays import Index, Mask


class Routes(NamedTuple):
    """Without a move, `start` and `arrival` are the number after the last period."""

    owner: Index
    track: Index
    start: Index
    arrival: Index
    goal: Index
    move: Index  # whose prices apply, or the number after the last
    areas: Index  # (routes, periods + 1), with today first

    def only(self, kept: Index) -> "Routes":
        return Routes(*(column[kept] for column in self))

    @property
    def began(self) -> Index:
        return self.areas[:, :-1]

    @property
    def ends(self) -> Index:
        return self.areas[:, 1:]

    @property
    def _periods(self) -> Index:
        return np.arange(self.ends.shape[1])

    @property
    def has_set_out(self) -> Mask:
        return self.start[:, None] <= self._periods

    @property
    def is_starting(self) -> Mask:
        return self.start[:, None] == self._periods

    @property
    def is_under_way(self) -> Mask:
        return self.has_set_out & (self._periods <= self.arrival[:, None])


def _held(zones: Zones, bands: Index, goal: Index) -> Index:
    """On each axis, the band that the move to the nearest cell holds, or NONE if it need not change."""

    @cache
    def hold(across: int, up: int, area: int) -> tuple[int, ...]:
        rows = reversed(range(len(zones.cells)))
        cells = [(k, row) for row in rows for k in np.flatnonzero(zones.cells[row] == area).tolist()]
        nearest = min(cells, key=lambda cell: abs(cell[0] - across) + abs(cell[1] - up))
        return tuple(NONE if new == old else new for new, old in zip(nearest, (across, up), strict=True))

    return index(list(map(hold, *bands.T.tolist(), goal.tolist()))).reshape(-1, 2)  # type: ignore[arg-type]


def _after_arrival(zones: Zones | None, tracks: Tracks, track: Index, start: int, goal: Index) -> Index:
    """The area at each moment, had the move ended by then. An axis that it does not hold goes on drifting."""
    areas = goal[:, None].repeat(tracks.bands.shape[1], axis=1)
    if zones is not None:
        free = np.flatnonzero((tracks.bands[track, 0, 0] != NONE) & np.isin(goal, zones.cells))
        bands = tracks.bands[track[free]]
        held = _held(zones, bands[:, start], goal[free])[:, None, :]
        bands = np.where(held == NONE, bands, held)
        areas[free] = zones.cells[bands[..., 1], bands[..., 0]]
    return areas


def without_moves(tracks: Tracks, areas: Index, moving: Moving) -> Routes:
    count, periods = tracks.drifts.shape
    never = np.full(count, periods)
    nothing = np.full(count, NONE), np.full(count, moving.no_move)
    return Routes(tracks.owner, np.arange(count), never, never, *nothing, areas)


def _starting(tracks: Tracks, areas: Index, moving: Moving, zones: Zones | None, start: int) -> Routes:
    resting = np.flatnonzero(tracks.drifts[:, start:].all(axis=1))  # no action follows a move
    which, goal, move = moving.open_from(tracks.owner[resting], areas[resting, start], start)
    track, arrival = resting[which], start + moving.later[move]
    ended = np.arange(areas.shape[1]) - 1  # the period that ends at each moment
    on_route = np.select(
        [ended < start, ended < arrival[:, None], ended == arrival[:, None]],
        [areas[track], areas[track, start, None], goal[:, None]],
        _after_arrival(zones, tracks, track, start, goal),
    )
    return Routes(tracks.owner[track], track, np.full(len(track), start), arrival, goal, move, on_route)


def are_allowed(routes: Routes, moving: Moving, numbering: Numbering) -> Mask:
    """An object that may not stay never ends a period where it began, unless it is on its way."""
    today = numbering.current[routes.owner]
    stays_at_home = (routes.began == today[:, None]) & (routes.ends == today[:, None]) & ~routes.is_under_way
    overstays = ~moving.is_allowed[moving.listed(routes.owner, today)] & stays_at_home.any(axis=1)
    return ~overstays & ~(moving.is_required[routes.owner] & (routes.ends[:, -1] == numbering.outside))


def plotted(tracks: Tracks, moving: Moving, numbering: Numbering, zones: Zones | None) -> Routes:
    """Sorted by object and then by the last area. Within those, no move comes first, then the earliest."""
    areas = tracks.areas(zones, numbering.current)
    parts = [without_moves(tracks, areas, moving)]
    parts += [_starting(tracks, areas, moving, zones, start) for start in range(tracks.drifts.shape[1])]
    routes = Routes(*(np.concatenate(column) for column in zip(*parts, strict=True)))
    allowed = np.flatnonzero(are_allowed(routes, moving, numbering))
    keys = numbering.key(routes.owner[allowed], routes.ends[allowed, -1])
    return routes.only(allowed[np.argsort(keys, kind="stable")])
