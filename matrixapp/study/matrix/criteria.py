"""An axis as a weighted sum of ratings."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import lcm
from operator import mul

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import EXACT, Number, rounded, tidy
from matrixapp.study.numbers.thirds import POSITION_PLACES, WEIGHT_PLACES, decimal_of, meant
from matrixapp.study.schema import Axis, Criterion, Study

_ENDLESS = Decimal("Infinity")


def total(numbers: Iterable[Number]) -> Number:
    with localcontext(EXACT):
        return tidy(sum(numbers))


def times(first: Number, second: Number) -> Number:
    return tidy(EXACT.multiply(Decimal(first), Decimal(second)))


@lru_cache(maxsize=64)
def _over_one_denominator(weights: tuple[Number, ...]) -> tuple[Sequence[Number], int]:
    """The weights as numerators and their denominator, which is 1 unless one stands for a fraction."""
    fractions = [meant(weight) for weight in weights]
    if fractions == list(weights):
        return weights, 1
    denominator = lcm(*(each.denominator for each in fractions))
    return [int(each * denominator) for each in fractions], denominator


def weighted_sums(weights: Mapping[str, Number], rows: Iterable[Mapping[str, Number]]) -> list[Number | None]:
    """The score of each row of ratings, or None unless there are criteria and every one of them is rated."""
    parts, denominator = _over_one_denominator(tuple(weights.values()))
    names = weights.keys()

    def score(ratings: Mapping[str, Number]) -> Number:
        whole = sum(map(mul, parts, map(ratings.__getitem__, names)))
        return tidy(whole) if denominator == 1 else rounded(Decimal(whole) / denominator, POSITION_PLACES)

    with localcontext(EXACT):
        return [score(ratings) if names and names <= ratings.keys() else None for ratings in rows]


def weighted_sum(weights: Mapping[str, Number], ratings: Mapping[str, Number]) -> Number | None:
    return weighted_sums(weights, [ratings])[0]


def total_weight(weights: Iterable[Number]) -> Number:
    """What the weights add up to. Three thirds are 1."""
    return decimal_of(sum(map(meant, weights), Fraction()), POSITION_PLACES + 3)


def are_rounded_unevenly(weights: Sequence[Number]) -> bool:
    """Whether weights that were meant to be equal differ in the ninth place, as 0.333333334 does."""
    gaps = (Fraction(high) - Fraction(low) for low, high in pairwise(sorted(set(weights))))
    return any(gap <= Fraction(len(weights), 10**POSITION_PLACES) for gap in gaps)


def weights_of(axis: Axis) -> dict[str, Number]:
    return {criterion.name: criterion.weight for criterion in axis.criteria}


def on_scale(criterion: Criterion, rating: Number) -> Number:
    """Cut to the criterion's `min` and `max`."""
    if criterion.max is not None and rating > criterion.max:
        return criterion.max
    return criterion.min if criterion.min is not None and rating < criterion.min else rating


class Scoring:
    """An axis's score from an object's ratings."""

    def __init__(self, axis: Axis) -> None:
        self.weights = weights_of(axis)
        self._bounded = [
            (each, -_ENDLESS if each.min is None else each.min, _ENDLESS if each.max is None else each.max)
            for each in axis.criteria
            if (each.min, each.max) != (None, None)
        ]

    def counted(self, ratings: Mapping[str, Number]) -> Mapping[str, Number]:
        """Each within its criterion's scale."""
        cut = {
            each.name: on_scale(each, ratings[each.name])
            for each, low, high in self._bounded
            if not low <= ratings.get(each.name, low) <= high
        }
        return {**ratings, **cut} if cut else ratings

    def of(self, ratings: Mapping[str, Number] | None) -> Number | None:
        """None unless there are criteria and every one of them is rated."""
        return weighted_sum(self.weights, self.counted(ratings or {}))

    @property
    def whole_weights(self) -> tuple[Sequence[Number], int]:
        """As numerators, and their denominator."""
        return _over_one_denominator(tuple(self.weights.values()))


def scorings(study: Study) -> dict[str, Scoring]:
    return {key: Scoring(axis) for key, axis in study.axes().items()}


def apply_scores(study: Study) -> None:
    """Put each fully rated object at its score."""
    for key, scoring in scorings(study).items():
        objects = study.objects if scoring.weights else []
        scores = weighted_sums(scoring.weights, (scoring.counted(item.ratings or {}) for item in objects))
        for item, score in zip(objects, scores, strict=True):
            if score is not None:
                setattr(item, key, score)
                item.area = None if item.x is not None and item.y is not None else item.area


def _intended(weights: Sequence[Number]) -> list[Fraction]:
    """Weights that were cut off at nine places get their fractions back."""
    exact = [meant(weight) for weight in weights]
    simple = [each.limit_denominator(1000) for each in exact]
    slip = Fraction(len(weights), 10**POSITION_PLACES)
    near = all(abs(a - b) <= slip for a, b in zip(exact, simple, strict=True))
    return simple if near and sum(simple) == 1 else exact


def rescaled(weights: Sequence[Number]) -> list[Number]:
    """The weights in proportion, adding up to 1. Equal ones stay equal."""
    fractions = _intended(weights)
    if (whole := sum(fractions)) <= 0:
        raise StudyError("The weights must add up to more than 0 before they can be rescaled.")
    return [decimal_of(each / whole, WEIGHT_PLACES) for each in fractions]
