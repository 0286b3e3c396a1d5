"""Markers that would hide each other, or an area's title, are set side by side within their tile."""

from dataclasses import dataclass, replace

import numpy as np

from matrixapp.charts.style import MARKER
from matrixapp.reports.drawing.scene import Box, Dot
from matrixapp.reports.drawing.touching import discs_of, distances, edges_of
from solver.arrays import Floats

CORE = MARKER / 2  # the middle of a marker, where its number goes, stays in view
REACH = 64  # pixels that a marker may be shifted by
SIDEWAYS = 5  # how much worse it is to shift a planned marker in a coordinate that its move keeps

_STEPS = np.arange(-21, 22) * REACH / 21
_SHIFTS = np.array([(x, y) for x in _STEPS for y in _STEPS if np.hypot(x, y) <= REACH]).round(2)


@dataclass(frozen=True)
class Guest:
    dot: Dot  # at its true position
    home: Box
    origin: int | None = None  # the guest that is the start of its move


def _likeness(dot: Dot) -> tuple[float, float, float, str, bool]:
    return dot.x, dot.y, dot.radius, dot.fill, dot.diamond


class _Seats:
    def __init__(self, guests: list[Guest], captions: list[Box]) -> None:
        self.guests, self.captions = guests, edges_of(captions)
        self.dots: dict[int, Dot] = {}
        self.discs = discs_of([])

    def _are_free(self, points: Floats, radius: float, *, snug: bool = False) -> Floats:
        """The points at which a marker would be clear. The smaller of two is drawn over the larger.

        If it is `snug`, only its core need be clear of the captions.
        """
        radius = max(radius, CORE)
        points = points[(distances(self.captions, points) >= (CORE if snug else radius + 2)).all(axis=0)]
        x, y, radii = self.discs.T
        least = CORE + np.clip(radii, CORE, radius) + 1
        return points[((points[:, :1] - x) ** 2 + (points[:, 1:] - y) ** 2 >= least**2).all(axis=1)]

    def _wanted(self, guest: Guest) -> tuple[Floats, Floats]:
        """A position, and what a shift costs across and up. A kept coordinate follows the origin's."""
        point = np.array([guest.dot.x, guest.dot.y])
        if guest.origin is None:
            return point, np.array([1.05, 1])
        true, seated = self.guests[guest.origin].dot, self.dots[guest.origin]
        is_kept = point == (true.x, true.y)
        followed = np.where(is_kept, (seated.x, seated.y), point)
        return followed if guest.home.holds(*followed) else point, np.where(is_kept, SIDEWAYS, 1.0)

    def _sit(self, number: int, x: float, y: float) -> None:
        self.dots[number] = replace(self.guests[number].dot, x=float(x), y=float(y))
        self.discs = np.vstack([self.discs, discs_of([self.dots[number]])])

    def in_place(self, number: int) -> bool:
        guest = self.guests[number]
        point, _ = self._wanted(guest)
        if len(self._are_free(point[None], guest.dot.radius)):
            self._sit(number, *point)
        return number in self.dots

    def with_twin(self, number: int) -> bool:
        """On a marker that has just the same true position and look."""
        true = self.guests[number].dot
        twins = (
            seat for other, seat in self.dots.items() if _likeness(self.guests[other].dot) == _likeness(true)
        )
        if twin := next(twins, None):
            self._sit(number, twin.x, twin.y)
        return number in self.dots

    def nearby(self, number: int, *, snug: bool) -> bool:
        """At the nearest free point of its tile. If it is `snug`, only its centre need be in the tile."""
        guest = self.guests[number]
        point, weights = self._wanted(guest)
        home, points = guest.home, point + _SHIFTS
        leeway = np.array([home.width, home.height]) / 2 - (1 if snug else CORE + 1)
        middle = (home.x + home.width / 2, home.y + home.height / 2)
        points = points[(np.abs(points - middle) <= leeway).all(axis=1)]
        free = self._are_free(points, guest.dot.radius, snug=snug)
        if len(free):
            self._sit(number, *free[np.argmin(np.linalg.norm((free - point) * weights, axis=1))])
        return number in self.dots

    def share(self, number: int, *, within_tile: bool) -> bool:
        """With the nearest marker, if possible one of its own look."""
        guest = self.guests[number]

        def distance(host: Dot) -> float:
            return float(np.hypot(host.x - guest.dot.x, host.y - guest.dot.y))

        if within_tile:
            hosts = [dot for other, dot in self.dots.items() if self.guests[other].home == guest.home]
        else:
            hosts = [dot for dot in self.dots.values() if distance(dot) <= REACH] or [guest.dot]
        if hosts:
            host = min(hosts, key=lambda host: (host.fill != guest.dot.fill, distance(host)))
            self._sit(number, host.x, host.y)
        return number in self.dots

    def elsewhere(self, number: int, *, twins_share: bool) -> bool:
        """In the first way that works. The last is for tiles that are smaller than a marker."""
        return (
            (twins_share and self.with_twin(number))
            or self.nearby(number, snug=False)
            or self.share(number, within_tile=True)
            or self.nearby(number, snug=True)
            or self.share(number, within_tile=False)
        )


def seated(guests: list[Guest], captions: list[Box], *, twins_share: bool) -> list[Dot]:
    """Each guest's marker. Twins, or several in a full tile, may have exactly the same position."""
    seats = _Seats(guests, captions)
    for is_planned in (False, True):
        turn = [k for k, guest in enumerate(guests) if (guest.origin is not None) == is_planned]
        for number in [k for k in turn if not seats.in_place(k)]:
            seats.elsewhere(number, twins_share=twins_share)
    return [seats.dots[k] for k in range(len(guests))]
