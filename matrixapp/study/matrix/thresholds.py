"""Today's score as one threshold moves."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.placement import band_of
from matrixapp.study.matrix.softness import PERCENT, band_shares, margin_faults, upper_share
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Axis, Object, Study
from solver.arrays import Floats

SAMPLES = 240


def _margins(axis: Axis) -> list[Number]:
    return list(axis.margins or [0] * len(axis.thresholds or ()))


def threshold_of(axis: Axis, number: int) -> tuple[Number, Number]:
    """Its value and its margin."""
    return (axis.thresholds or [])[number], _margins(axis)[number]


def with_threshold(study: Study, key: str, number: int, value: Number, margin: Number) -> Study:
    """The study with that threshold moved, or a StudyError that says why it cannot be there.

    If it is there already, the result is the study itself.
    """
    assert study.matrix is not None
    axis = study.axes()[key]
    if (value, margin) == threshold_of(axis, number):
        return study
    thresholds = list(axis.thresholds or ())
    margins = _margins(axis)
    thresholds[number], margins[number] = value, margin
    axis = replace(axis, thresholds=thresholds, margins=margins)
    if thresholds != sorted(set(thresholds)):
        raise StudyError(f"{shown(value)} is not between the neighbouring thresholds.")
    if faults := margin_faults(axis):
        raise StudyError(next(iter(faults.values())))
    return replace(study, matrix=replace(study.matrix, **{key: axis}))


@dataclass(frozen=True)
class Sweep:
    """For drawing, in floating point. With no margin, each score holds down to the position before it."""

    positions: list[float]
    changes: list[float]  # of today's score, from what it is with the threshold where the study has it
    objects: list[tuple[str, float]]  # those within the range, and where


class _Worth(NamedTuple):
    """What each object would score if it lay wholly in one band of the axis."""

    ranked: Floats  # by the ranks of the areas
    own: Floats  # by the value that a move gives it there, which counts instead; NaN if there is none


def _worth_in(band: int, study: Study, key: str, items: list[Object]) -> _Worth:
    assert study.matrix is not None
    if key == "x":
        other, areas = "y", [row[band] for row in reversed(study.matrix.cells)]
    else:
        other, areas = "x", study.matrix.cells[-1 - band]
    cross = study.axes()[other]
    ranks = {area.name: float(area.value) for area in study.areas}
    values = {(move.object, move.to): float(move.value) for move in study.moves if move.value is not None}
    ranked, own = [], []
    for item in items:
        position = getattr(item, other)
        rank = sum(share / PERCENT * ranks[areas[k]] for k, share in band_shares(cross, position).items())
        ranked.append(rank * float(item.size) if study.weight_by_size else rank)
        own.append(values.get((item.name, areas[band_of(cross, position)]), np.nan))
    return _Worth(np.array(ranked), np.array(own))


def _score(below: _Worth, above: _Worth, offsets: Floats, margin: float) -> float:
    """Of objects at these offsets from a threshold, as if the bands on either side had no other end."""
    is_above = offsets >= 0
    share = upper_share(offsets.clip(-margin, margin), margin) / PERCENT if margin else is_above
    ranked = (1 - share) * below.ranked + share * above.ranked
    own = np.where(is_above, above.own, below.own)
    return float(np.where(np.isnan(own), ranked, own).sum())


def _reach(axis: Axis, number: int, at: Floats) -> tuple[float, float]:
    """The lowest and highest positions to draw for a threshold, given where the objects are."""
    thresholds = np.array(axis.thresholds, dtype=float)
    margins = np.array(_margins(axis), dtype=float)
    now, margin = thresholds[number], margins[number]
    lowest, highest = at.min(initial=now), at.max(initial=now)
    pad = (highest - lowest) / 20 or abs(now) / 5 or 1
    low, high = lowest - pad, highest + pad
    if number > 0:
        low = thresholds[number - 1] + margins[number - 1] + margin
    elif axis.scale == "log":  # the margin must stay above 0
        least = min(at[at > 0].min(initial=now), now - margin)
        low = max(low, margin + least / 2)
    if number + 1 < len(thresholds):
        high = thresholds[number + 1] - margins[number + 1] - margin
    return low, high


def sweep(study: Study, key: str, number: int) -> Sweep:
    """Over the objects' range, as far as the neighbouring thresholds and their margins allow."""
    axis = study.axes()[key]
    now, margin = map(float, threshold_of(axis, number))
    placed = (item for item in study.objects if item.x is not None and item.y is not None)
    items = [item for item in placed if not isinstance(getattr(item, key), str)]
    at = np.array([getattr(item, key) for item in items], dtype=float)

    low, high = _reach(axis, number, at)
    is_inside = (low <= at) & (at <= high)
    positions = np.unique([low, now, high, *at[is_inside]])
    if margin or len(positions) > SAMPLES:
        positions = np.union1d(np.linspace(low, high, SAMPLES), [now])

    # An object beyond the two bands adds the same to every score, so it drops out of the changes.
    below = _worth_in(number, study, key, items)
    above = _worth_in(number + 1, study, key, items)
    base = _score(below, above, at - now, margin)
    changes = [_score(below, above, at - position, margin) - base for position in positions]
    marked = [(items[k].name, float(at[k])) for k in np.flatnonzero(is_inside)]
    return Sweep(positions.tolist(), changes, marked)
