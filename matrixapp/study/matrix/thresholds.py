"""Today's score as one threshold moves."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.matrix.softness import margin_faults
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Axis, Study
from solver.arrays import Floats, Index, places_in

SAMPLES = 240


def with_threshold(study: Study, key: str, number: int, value: Number, margin: Number) -> Study:
    """The study with that threshold moved, or a StudyError that says why it cannot be there."""
    assert study.matrix is not None
    axis = study.axes()[key]
    thresholds = list(axis.thresholds or ())
    margins = list(axis.margins or [0] * len(thresholds))
    thresholds[number], margins[number] = value, margin
    axis = replace(axis, thresholds=thresholds, margins=margins)
    if thresholds != sorted(set(thresholds)):
        raise StudyError(f"{shown(value)} is not between the neighbouring thresholds.")
    if faults := margin_faults(axis):
        raise StudyError(next(iter(faults.values())))
    return replace(study, matrix=replace(study.matrix, **{key: axis}))


class _Shares(NamedTuple):
    """Where positions lie on an axis. Each is shared between a band and the next, which may get none."""

    band: Index  # as if no threshold were soft
    lower: Index
    upper: Index
    upper_share: Floats

    @property
    def sides(self) -> list[tuple[Index, Floats]]:
        return [(self.lower, 1 - self.upper_share), (self.upper, self.upper_share)]


def _at(axis: Axis, numbers: Floats, thresholds: Floats, margins: Floats) -> _Shares:
    band = np.searchsorted(thresholds, numbers, side="right")
    lower, share = band.copy(), np.zeros(len(numbers))
    for nearby in (band - 1, band) if margins.any() else ():  # margins never overlap
        k = nearby.clip(0, len(thresholds) - 1)
        within = np.abs(numbers - thresholds[k]) < margins[k]
        k, off = k[within], (numbers - thresholds[k])[within]
        lower[within], share[within] = k, np.floor((off / (2 * margins[k]) + 0.5) * 100 + 0.5) / 100
    return _Shares(band, lower, np.minimum(lower + 1, axis.bands - 1), share)


def _shares(axis: Axis, positions: list[Number | str]) -> _Shares:
    numbers = np.array([0 if isinstance(each, str) else each for each in positions], dtype=float)
    found = _at(
        axis, numbers, *(np.array(each or (), dtype=float) for each in (axis.thresholds, axis.margins))
    )
    for k, position in enumerate(positions):
        if isinstance(position, str):
            found.band[k] = found.lower[k] = band_of(axis, position)
            found.upper_share[k] = 0
    return found


@dataclass(frozen=True)
class Sweep:
    """For drawing, in floating point. With no margin, each score holds down to the position before it."""

    positions: list[float]
    changes: list[float]  # of today's score, from what it is with the threshold where the study has it
    objects: list[tuple[str, float]]  # those within the range, and where


def sweep(study: Study, key: str, number: int) -> Sweep:
    """Over the objects' range, as far as the neighbouring thresholds and their margins allow."""
    assert study.matrix is not None
    other = "y" if key == "x" else "x"
    axis, cross = study.axes()[key], study.axes()[other]
    items = [
        o
        for o in study.objects
        if getattr(o, other) is not None and not isinstance(getattr(o, key), str | None)
    ]
    at, thresholds = (
        np.array([getattr(o, key) for o in items], dtype=float),
        np.array(axis.thresholds, dtype=float),
    )
    margins, now = np.array(axis.margins or np.zeros(len(thresholds)), dtype=float), thresholds[number]
    low, high = at.min(initial=now), at.max(initial=now)
    pad = (high - low) / 20 or abs(now) / 5 or 1
    low = (thresholds + margins)[number - 1] + margins[number] if number else low - pad
    high = (
        (thresholds - margins)[number + 1] - margins[number] if number + 1 < len(thresholds) else high + pad
    )
    low = (
        max(low, margins[number] + min(at[at > 0].min(initial=now), now - margins[number]) / 2)
        if axis.scale == "log" and not number
        else low
    )
    inside = (low <= at) & (at <= high)
    positions = np.unique([low, now, high, *at[inside]])
    if margins[number] or len(positions) > SAMPLES:
        positions = np.union1d(np.linspace(low, high, SAMPLES), [now])

    areas = {area.name: k for k, area in enumerate(study.areas)}
    cells = np.array([[areas[name] for name in row] for row in study.matrix.cells[::-1]])
    cells = cells if key == "x" else cells.T
    ranks = np.array([float(area.value) for area in study.areas])[cells]
    rows = _shares(cross, [getattr(o, other) for o in items])
    sizes = np.array([float(o.size) if study.weight_by_size else 1 for o in items])
    owners = {item.name: k * len(areas) for k, item in enumerate(items)}
    priced = sorted(
        (owners[move.object] + areas[move.to], float(move.value))
        for move in study.moves
        if move.value is not None and move.to is not None and move.object in owners
    )
    places, values = np.array([place for place, _ in priced]), np.array([*(value for _, value in priced), 0])

    def score(position: float) -> float:
        columns = _at(axis, at, np.where(np.arange(len(thresholds)) == number, position, thresholds), margins)
        mixed = sum(
            up * across * ranks[row, column] for row, up in rows.sides for column, across in columns.sides
        )
        own = places_in(places, np.arange(len(items)) * len(areas) + cells[rows.band, columns.band])
        return float(np.where(own < 0, sizes * mixed, values[own]).sum())

    base = score(now)
    shown_objects = [
        (item.name, float(x)) for item, x, within in zip(items, at, inside, strict=True) if within
    ]
    return Sweep(positions.tolist(), [score(position) - base for position in positions], shown_objects)
