"""A criterion's scale, and the action that buys one more point on it."""

import math

from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Action, Adds, Criterion

RAISE = "Raise "  # with the criterion's name, the name of that action
USUAL_TOPS = (1, 5, 10, 100)


def scale_of(criterion: Criterion, lowest: Number, highest: Number) -> tuple[Number, Number]:
    """Its own ends, or else those of the usual scale that holds its axis's `lowest` and `highest` rating."""
    top = next((each for each in USUAL_TOPS if highest <= each), highest)
    bottom = min(lowest, 1 if 1 < top < 100 else 0)
    return (
        bottom if criterion.min is None else criterion.min,
        top if criterion.max is None else criterion.max,
    )


def points_on(scale: tuple[Number, Number]) -> int:
    """How many it takes from the bottom to the top."""
    bottom, top = scale
    return max(math.ceil(total([top, -bottom])), 1)


def is_one_more_point(action: Action, criterion: str) -> bool:
    is_for_all = not action.shared and action.objects is None and action.groups is None
    return is_for_all and action.name.startswith(RAISE) and action.adds == Adds(ratings={criterion: 1})
