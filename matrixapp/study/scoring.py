"""An axis as a weighted sum of ratings."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers import EXACT, Number, tidy, unscaled
from matrixapp.study.schema import Axis, Study

WEIGHT_PLACES = 9


def total(numbers: Iterable[Number]) -> Number:
    with localcontext(EXACT):
        return tidy(sum(numbers))


def times(first: Number, second: Number) -> Number:
    return tidy(EXACT.multiply(Decimal(first), Decimal(second)))


def weighted_sum(weights: Mapping[str, Number], ratings: Mapping[str, Number]) -> Number | None:
    """The exact score, or None unless there are criteria and every one of them is rated."""
    if not weights or not weights.keys() <= ratings.keys():
        return None
    with localcontext(EXACT):
        return tidy(sum(weight * ratings[name] for name, weight in weights.items()))


def weights_of(axis: Axis) -> dict[str, Number]:
    return {criterion.name: criterion.weight for criterion in axis.criteria}


def apply_scores(study: Study) -> None:
    """Put each fully rated object at its score."""
    for key, axis in study.axes().items():
        weights = weights_of(axis)
        for item in study.objects if weights else ():
            if (score := weighted_sum(weights, item.ratings or {})) is not None:
                setattr(item, key, score)
                item.area = None if item.x is not None and item.y is not None else item.area


def rescaled(weights: Sequence[Number]) -> list[Number]:
    """The weights in proportion, adding up to exactly 1. The largest takes up the rounding."""
    if (whole := total(weights)) <= 0:
        raise StudyError("The weights must add up to more than 0 before they can be rescaled.")
    parts = [round(Fraction(weight) / Fraction(whole) * 10**WEIGHT_PLACES) for weight in weights]
    parts[parts.index(max(parts))] += 10**WEIGHT_PLACES - sum(parts)
    return [unscaled(part, WEIGHT_PLACES) for part in parts]
