"""Soft thresholds: an object within a threshold's margin belongs partly to each side."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise

from matrixapp.study.matrix.placement import band_of
from matrixapp.study.numbers.exact import EXACT, Number, shown
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Axis, Matrix, Object

PERCENT = 100
PLACES = 4  # of a membership: whole per cent on each of two axes
WHOLE = PERCENT * PERCENT


def is_soft(matrix: Matrix | None) -> bool:
    return matrix is not None and any([*(matrix.x.margins or ()), *(matrix.y.margins or ())])


def margin_faults(axis: Axis) -> dict[int, str]:
    """What is wrong with each threshold's margin. The thresholds ascend."""
    spans = [
        (Fraction(t) - Fraction(m), Fraction(t) + Fraction(m))
        for t, m in zip(axis.thresholds or (), axis.margins or (), strict=False)
    ]
    faults = {
        k: "It overlaps the margin of the threshold before."
        for k, (a, b) in enumerate(pairwise(spans), 1)
        if a[1] > b[0]
    }
    faults |= {
        k: "On a log scale it must stay above 0."
        for k, (low, _) in enumerate(spans)
        if axis.scale == "log" and low <= 0
    }
    return faults | {k: f"A margin cannot be {shown(m)}." for k, m in enumerate(axis.margins or ()) if m < 0}


def _bands(axis: Axis, position: Number | str) -> dict[int, int]:
    """The position's share of each band, in whole per cent. It rises evenly across a margin."""
    band, thresholds, margins = band_of(axis, position), axis.thresholds or [], axis.margins or []
    for k in () if isinstance(position, str) else (band - 1, band):  # margins never overlap
        if not 0 <= k < len(margins) or not margins[k]:
            continue
        if EXACT.subtract(position, thresholds[k]).copy_abs() < margins[k]:  # type: ignore[arg-type]
            off = (Fraction(position) - Fraction(thresholds[k])) / Fraction(margins[k])
            upper = int((off + 1) * PERCENT / 2 + Fraction(1, 2))
            return {k: PERCENT - upper, k + 1: upper}
    return {band: PERCENT}


def memberships(matrix: Matrix | None, item: Object) -> dict[str, int]:
    """A borderline object's share of each area, out of WHOLE, largest first. Empty for any other object."""
    if matrix is None or item.x is None or item.y is None:
        return {}
    shares, rows = Counter[str](), _bands(matrix.y, item.y)
    for column, across in _bands(matrix.x, item.x).items():
        for row, up in rows.items():
            shares[matrix.cells[-1 - row][column]] += across * up
    return dict((+shares).most_common()) if len(+shares) > 1 else {}


def borderline_words(shares: dict[str, int]) -> str:
    return ", ".join(styled(f"{share / PERCENT:g}% ") + area for area, share in shares.items())
