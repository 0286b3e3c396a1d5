"""Today's score as one threshold moves."""

from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import Number, shown
from matrixapp.study.placement import band_of
from matrixapp.study.schema import Axis, Study
from matrixapp.study.softness import margin_faults
from solver.arrays import Floats, Index, Mask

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


def _shares(axis: Axis, positions: list[Number | str], thresholds: Floats) -> tuple[Index, Floats]:
    """Each position's band, and its share of every band, shape (positions, bands)."""
    labelled = np.array([isinstance(each, str) for each in positions], dtype=bool)
    numbers = np.array(
        [band_of(axis, each) if isinstance(each, str) else each for each in positions], dtype=float
    )
    return _at(axis, numbers, labelled, thresholds)


def _at(axis: Axis, numbers: Floats, labelled: Mask, thresholds: Floats) -> tuple[Index, Floats]:
    margins, off = (
        np.array(axis.margins or [0] * (axis.bands - 1), dtype=float),
        numbers[:, None] - thresholds,
    )
    beyond = np.where(labelled[:, None], numbers[:, None] > np.arange(axis.bands - 1), off >= 0)
    soft = np.floor(np.clip(off / np.where(margins > 0, 2 * margins, 1) + 0.5, 0, 1) * 100 + 0.5) / 100
    above = np.where((margins > 0) & ~labelled[:, None], soft, beyond)
    return beyond.sum(axis=1), -np.diff(above, axis=1, prepend=1, append=0)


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

    cells = np.array(study.matrix.cells[::-1], dtype=object)
    cells, ranks = cells if key == "x" else cells.T, {area.name: float(area.value) for area in study.areas}
    row, row_shares = _shares(
        cross,
        [getattr(o, other) for o in items],
        np.array(cross.thresholds or np.zeros(cross.bands - 1), dtype=float),
    )
    sizes = np.array([float(o.size) if study.weight_by_size else 1 for o in items])
    worth = sizes[:, None] * (row_shares @ np.vectorize(ranks.get, otypes=[float])(cells))
    values = {(move.object, move.to): float(move.value) for move in study.moves if move.value is not None}
    own = np.full(worth.shape, np.nan)
    for k, item in enumerate(items if values else ()):
        own[k] = [values.get((item.name, area), np.nan) for area in cells[row[k]]]

    def score(position: float) -> float:
        band, shares = _at(
            axis,
            at,
            np.zeros(len(at), dtype=bool),
            np.where(np.arange(len(thresholds)) == number, position, thresholds),
        )
        fixed = own[np.arange(len(at)), band]
        return float(np.where(np.isnan(fixed), (shares * worth).sum(axis=1), fixed).sum())

    base = score(now)
    shown_objects = [
        (item.name, float(x)) for item, x, within in zip(items, at, inside, strict=True) if within
    ]
    return Sweep(positions.tolist(), [score(position) - base for position in positions], shown_objects)
