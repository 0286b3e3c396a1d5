"""Where drift alone takes each object, and how far its actions could take it from there."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from matrixapp.study.actions.takers import Takers
from matrixapp.study.model.numbering import index
from matrixapp.study.model.ways.lattice import Lattice, by_rating
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.schema import Action, Adds, Move, Study
from solver.arrays import Index, Ints

Stretch = tuple[int, int]
"""The least and the most, in a lattice's units."""


def window(study: Study, item: Move | Action) -> range:
    """The periods in which it may start."""
    names = study.period_names()
    first = 0 if item.earliest is None else names.index(item.earliest)
    return range(first, len(names) if item.latest is None else names.index(item.latest) + 1)


class Reach:
    """What the actions of one object can do. Arrays have a row for each period, and one for today first."""

    def __init__(self, study: Study, lattice: Lattice, row: int, drift: Ints, actions: list[int]) -> None:
        self.lattice, self.actions = lattice, actions
        self.windows = [window(study, study.actions[k]) for k in actions]
        self.times = [study.actions[k].times for k in actions]
        self.adds = lattice.adds[actions]
        moments = np.arange(len(study.periods) + 1)
        self.drifted = lattice.ratings[row] + moments[:, None] * drift
        self.base = lattice.start[:, row] - lattice.on_axes(lattice.cut(self.drifted[:1]))[:, 0]

        whole = self.adds * index(self.times)[:, None]
        has_opened = (moments[:, None] > index([each.start for each in self.windows])).astype(np.int64)
        self.least = self.drifted + has_opened @ np.minimum(whole, 0)  # of each channel, before it is cut
        self.most = self.drifted + has_opened @ np.maximum(whole, 0)
        ends = [lattice.cut(each) * lattice.weights for each in (self.least, self.most)]
        self._lowest, self._highest = (lattice.by_axis(end(*ends)) for end in (np.minimum, np.maximum))
        self._by_drift, self._by_actions = drift[None, :] * lattice.weights, whole * lattice.weights

    def positions(self, axis: int, moment: int) -> Stretch:
        base = self.base[axis]
        return int(base + self._lowest[axis, moment]), int(base + self._highest[axis, moment])

    def shift(self, axis: int, period: int, *, acting: bool) -> Stretch:
        """By how much the position can change within the period."""
        is_open = [acting and period in each for each in self.windows]
        shifts = np.concatenate([self._by_drift, self._by_actions[is_open]])[:, self.lattice.axis == axis]
        return int(np.minimum(shifts, 0).sum()), int(np.maximum(shifts, 0).sum())

    def zones(self, axis: int, moment: int) -> Iterator[tuple[int, Stretch]]:
        """Those of the axis that it may then be in, each with its positions there."""
        low, high = self.positions(axis, moment)
        cuts = self.lattice.cuts[axis].tolist()
        for zone, (first, end) in enumerate(zip([low, *cuts], [*cuts, high + 1], strict=True)):
            if (stretch := (max(first, low), min(end - 1, high)))[0] <= stretch[1]:
                yield zone, stretch

    def bands(self, zones: Zones, axis: int, moment: int) -> dict[int, Stretch]:
        """Likewise."""
        found: dict[int, Stretch] = {}
        for zone, (low, high) in self.zones(axis, moment):
            band = int(zones.bands[axis][zone])
            found[band] = found.get(band, (low, high))[0], high
        return found


def drift_key(drift: Adds | None) -> tuple:
    return (drift.x, drift.y, *drift.ratings.items()) if drift else (0, 0)


class Courses:
    """`zones` has shape (objects, periods + 1, 2), with today first. It is NONE where nothing can change."""

    def __init__(self, study: Study, offers: Offers, zones: Zones | None) -> None:
        self._study, self._offers = study, offers
        self.zones: Index = np.full((len(study.objects), len(study.periods) + 1, 2), NONE)
        self.reaches: dict[int, Reach] = {}  # of the objects that may take or feel an action
        if zones is None:
            return
        takers, is_acting = Takers(study), offers.is_acting.tolist()
        changing = (
            number
            for number, item in enumerate(study.objects)
            if is_acting[number] or (item.drift and takers.has_position(item))
        )
        for rated, numbers in by_rating(study, changing).items():
            items = [study.objects[k] for k in numbers]
            drifts = {drift_key(item.drift): item.drift or Adds() for item in items}
            as_actions = [Action("", drift, times=len(study.periods)) for drift in drifts.values()]
            lattice = Lattice(replace(study, actions=[*study.actions, *as_actions]), items, rated, zones.cuts)
            row_of = {key: row for row, key in enumerate(drifts, len(study.actions))}
            self._follow(lattice, numbers, lattice.adds[[row_of[drift_key(item.drift)] for item in items]])

    def _follow(self, lattice: Lattice, numbers: list[int], drifts: Ints) -> None:
        today, offers = lattice.cut(lattice.ratings), self._offers
        for moment in range(self.zones.shape[1]):
            at = lattice.start + lattice.on_axes(lattice.cut(lattice.ratings + moment * drifts) - today)
            for axis, cuts in enumerate(lattice.cuts):
                self.zones[numbers, moment, axis] = np.searchsorted(cuts, at[axis], side="right")
        for row in np.flatnonzero(offers.is_acting[numbers]).tolist():
            number = numbers[row]
            actions = offers.action[offers.starts[number] : offers.starts[number + 1]].tolist()
            self.reaches[number] = Reach(self._study, lattice, row, drifts[row], actions)
