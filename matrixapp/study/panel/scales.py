"""The scale on which a panel rates."""

import math
from collections.abc import Iterator, Sequence

from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Axis

USUAL = [(1, 5), (0, 5), (1, 10), (0, 10), (0, 100)]
MOST_STEPS = 11  # that are offered as buttons
_ROUGHLY = 0.05


def _divided_evenly(axis: Axis) -> Iterator[tuple[int, int]]:
    """Thresholds at 7/3 and 11/3 cut the scale from 1 to 5 into thirds."""
    thresholds = list(map(float, axis.thresholds or ()))
    if len(thresholds) > 1:
        band = (thresholds[-1] - thresholds[0]) / (len(thresholds) - 1)
        low, high = thresholds[0] - band, thresholds[-1] + band
        if round(low) in (0, 1) and all(abs(end - round(end)) < _ROUGHLY for end in (low, high)):
            yield round(low), round(high)


def likely_scale(axes: Sequence[Axis], ratings: Sequence[Number]) -> tuple[int, int]:
    """One that holds the study's ratings and thresholds, to offer when a panel starts."""
    numbers = [*ratings, *(each for axis in axes for each in axis.thresholds or ())] or [1]
    least, most = min(numbers), max(numbers)
    scales = [*(scale for axis in axes for scale in _divided_evenly(axis)), *USUAL]
    if least < most <= 1:
        scales.insert(0, (0, 1))
    fitting = (scale for scale in scales if scale[0] <= least and most <= scale[1] > scale[0])
    return next(fitting, (math.floor(least), max(math.ceil(most), math.floor(least) + 1)))


def steps_of(low: Number, high: Number) -> list[int]:
    """The ratings to offer as buttons. There are none if the rating has to be typed."""
    is_whole = low == int(low) and high == int(high)
    return list(range(int(low), int(high) + 1)) if is_whole and 2 <= high - low < MOST_STEPS else []
