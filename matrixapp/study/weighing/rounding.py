"""From proportions to decimals that add up to exactly 1."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import cycle

from matrixapp.study.matrix.criteria import rescaled
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.numbers.thirds import POSITION_PLACES

FEWEST_PLACES = 4
DIGITS_OF_SMALLEST = 3
_SAME = 12  # significant digits in which equal weights agree, whatever the floats' rounding


def _rounded(shares: Sequence[float]) -> tuple[list[float], list[int], int]:
    """Each share in units of the last place, the same rounded, and the number of places."""
    smallest = max(min(shares), 10**-POSITION_PLACES)
    needed = DIGITS_OF_SMALLEST - 1 - math.floor(math.log10(smallest))
    places = min(max(needed, FEWEST_PLACES), POSITION_PLACES)
    exact = [float(f"{share * 10**places:.{_SAME}g}") for share in shares]
    return exact, [max(1, round(each)) for each in exact], places


def as_decimals(shares: Sequence[float]) -> list[Number]:
    """None is 0. What rounding leaves over goes to shares that have no equal, if there are any."""
    exact, units, places = _rounded(shares)
    left = 10**places - sum(units)
    step = 1 if left > 0 else -1
    alike = Counter(units)
    roomy = [k for k, each in enumerate(units) if each > abs(left)]
    takers = [k for k in roomy if alike[units[k]] == 1] or roomy
    turns = cycle(sorted(takers, key=lambda k: step * (units[k] - exact[k])))
    for _ in range(abs(left)):
        units[next(turns)] += step
    return [unscaled(each, places) for each in units]


def as_criteria_weights(shares: Sequence[float]) -> list[Number]:
    """The same decimals, unless they would part equal shares: a study can hold three thirds exactly."""
    decimals, (exact, units, _) = as_decimals(shares), _rounded(shares)
    parts_equals = len(set(zip(exact, decimals, strict=True))) > len(set(exact))
    return rescaled(units) if parts_equals else decimals
