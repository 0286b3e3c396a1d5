"""Markers that would hide each other, or an area's title, are set side by side within their tile."""

from dataclasses import dataclass, replace

import numpy as np

from matrixapp.charts.style import MARKER
from matrixapp.reports.drawing.scene import Box, Dot
from matrixapp.reports.drawing.touching import distances, edges_of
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


class _Seats:
    def __init__(self, guests: list[Guest], captions: list[Box]) -> None:
        self.guests, self.captions = guests, edges_of(captions)
        self.dots: dict[int, Dot] = {}

    def _are_free(self, points: Floats, radius: float) -> Floats:
        """The points at which a marker would be clear. The smaller of two is drawn over the larger."""
        radius = max(radius, CORE)
        points = points[(distances(self.captions, points) >= radius + 2).all(axis=0)]
        for dot in self.dots.values():
            least = CORE + min(radius, max(dot.radius, CORE)) + 1
            if len(points) and abs(dot.x - points[0, 0]) < 2 * REACH + least:
                points = points[np.hypot(points[:, 0] - dot.x, points[:, 1] - dot.y) >= least]
        return points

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

    def in_place(self, number: int) -> bool:
        guest = self.guests[number]
        point, _ = self._wanted(guest)
        if len(self._are_free(point[None], guest.dot.radius)):
            self._sit(number, *point)
        return number in self.dots

    def with_twin(self, number: int) -> bool:
        """On a marker that has just the same true position and look."""
        dot = replace(self.guests[number].dot, name="")
        twins = (seat for other, seat in self.dots.items() if replace(self.guests[other].dot, name="") == dot)
        if twin := next(twins, None):
            self._sit(number, twin.x, twin.y)
        return number in self.dots

    def nearby(self, number: int) -> bool:
        guest = self.guests[number]
        point, weights = self._wanted(guest)
        home, points = guest.home, point + _SHIFTS
        leeway = np.maximum(np.array([home.width, home.height]) / 2 - CORE - 1, 2)
        middle = (home.x + home.width / 2, home.y + home.height / 2)
        free = self._are_free(points[(np.abs(points - middle) <= leeway).all(axis=1)], guest.dot.radius)
        if len(free):
            self._sit(number, *free[np.argmin(np.linalg.norm((free - point) * weights, axis=1))])
        return number in self.dots

    def share(self, number: int) -> None:
        """With the nearest marker, if possible one of its own tile and look."""
        guest = self.guests[number]

        def unlikeness(other: int) -> tuple[bool, bool, float]:
            host = self.dots[other]
            distance = float(np.hypot(host.x - guest.dot.x, host.y - guest.dot.y))
            return self.guests[other].home != guest.home, host.fill != guest.dot.fill, distance

        hosts = [other for other in self.dots if self.guests[other].home == guest.home] or [
            other for other in self.dots if unlikeness(other)[2] < 2 * MARKER
        ]
        host = self.dots[min(hosts, key=unlikeness)] if hosts else guest.dot
        self._sit(number, host.x, host.y)


def seated(guests: list[Guest], captions: list[Box], *, twins_share: bool) -> list[Dot]:
    """Each guest's marker. Twins, or several in a full tile, may have exactly the same position."""
    seats = _Seats(guests, captions)
    for is_planned in (False, True):
        turn = [k for k, guest in enumerate(guests) if (guest.origin is not None) == is_planned]
        for number in [k for k in turn if not seats.in_place(k)]:
            if not (twins_share and seats.with_twin(number)) and not seats.nearby(number):
                seats.share(number)
    return [seats.dots[k] for k in range(len(guests))]
