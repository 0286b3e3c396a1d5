"""Soft thresholds: an object within a threshold's margin belongs partly to each side."""

from collections import Counter
from fractions import Fraction
from itertools import pairwise
from typing import Any, overload

from matrixapp.study.matrix.placement import band_of
from matrixapp.study.numbers.exact import EXACT, Number, shown
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Axis, Matrix, Object
from solver.arrays import Floats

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


@overload
def upper_share(offset: Fraction, margin: Fraction) -> int: ...
@overload
def upper_share(offset: Floats, margin: float) -> Floats: ...
def upper_share(offset: Any, margin: Any) -> Any:
    """The higher band's share at this offset from a threshold, to the nearest whole per cent.

    It rises evenly across the margin, which the offset must be within. Given fractions, it is exact.
    """
    return ((offset / margin + 1) * PERCENT + 1) // 2


def band_shares(axis: Axis, position: Number | str) -> dict[int, int]:
    """The position's share of each band, in whole per cent."""
    band = band_of(axis, position)
    if isinstance(position, str) or not axis.thresholds or not axis.margins:
        return {band: PERCENT}
    for k in (band - 1, band):  # margins never overlap
        if 0 <= k < len(axis.margins) and axis.margins[k]:
            offset = EXACT.subtract(position, axis.thresholds[k])
            if offset.copy_abs() < axis.margins[k]:
                upper = upper_share(Fraction(offset), Fraction(axis.margins[k]))
                return {k: PERCENT - upper, k + 1: upper}
    return {band: PERCENT}


def memberships(matrix: Matrix | None, item: Object) -> dict[str, int]:
    """A borderline object's share of each area, out of WHOLE, largest first. Empty for any other object."""
    if matrix is None or item.x is None or item.y is None:
        return {}
    shares = Counter[str]()
    rows = band_shares(matrix.y, item.y)
    for column, across in band_shares(matrix.x, item.x).items():
        for row, up in rows.items():
            shares[matrix.cells[-1 - row][column]] += across * up
    held = +shares  # without the areas whose share is 0
    return dict(held.most_common()) if len(held) > 1 else {}


def borderline_words(shares: dict[str, int]) -> str:
    return ", ".join(styled(f"{share / PERCENT:g}% ") + area for area, share in shares.items())
