"""Fractions such as a third, which no decimal holds.

A weight keeps 15 places, as in a spreadsheet, and counts as the fraction that rounds to them. A score from
such weights is worked out exactly and rounded to 9 places, as a threshold is, so that a tie stays a tie.
"""

from fractions import Fraction
from functools import lru_cache

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number, editable, in_range, places_of, shown, unscaled
from matrixapp.study.numbers.numerals import typed, typed_share

WEIGHT_PLACES = 15
POSITION_PLACES = 9
_LARGEST_DENOMINATOR = 10**6
_READABLE_DENOMINATOR = 1000
_PLAIN_DENOMINATOR = 12


def decimal_of(fraction: Fraction, places: int) -> Number:
    return unscaled(round(fraction * 10**places), places)


@lru_cache(maxsize=1024)
def meant(number: Number) -> Fraction:
    """The fraction that a long decimal stands for, or else the number itself."""
    given = Fraction(number)
    if places_of(number) <= POSITION_PLACES:
        return given
    simple = given.limit_denominator(_LARGEST_DENOMINATOR)
    return simple if abs(simple - given) <= max(abs(given), 1) / 10**WEIGHT_PLACES else given


def position_of(number: Number) -> Number:
    """A position that another program worked out: its 3.66666666666667 is on the threshold at 11/3."""
    if isinstance(number, int) or places_of(number) < 12:
        return number
    simple = Fraction(number).limit_denominator(_READABLE_DENOMINATOR)
    return decimal_of(simple, POSITION_PLACES) if abs(simple - Fraction(number)) < 1e-12 else number


def as_fraction(weight: Number) -> str:
    """Such as 1/3, if that is short and reads back as the same weight; else nothing."""
    fraction = meant(weight)
    is_short = fraction != weight and fraction.denominator <= _READABLE_DENOMINATOR
    return str(fraction) if is_short and decimal_of(fraction, WEIGHT_PLACES) == weight else ""


def shown_weight(weight: Number) -> str:
    return as_fraction(weight) or shown(weight)


def editable_threshold(threshold: Number | None) -> str:
    """7/3 rather than 2.333333333, which no box has room for. It reads back as the same threshold."""
    if threshold is not None and places_of(threshold) == POSITION_PLACES:
        simple = Fraction(threshold).limit_denominator(_PLAIN_DENOMINATOR)
        if decimal_of(simple, POSITION_PLACES) == threshold:
            return str(simple)
    return editable(threshold)


def _typed_fraction(text: str, places: int) -> Number:
    above, _, below = text.partition("/")
    top, bottom = Fraction(typed(above)), Fraction(typed(below))
    if not bottom or not in_range(number := decimal_of(top / bottom, places)):
        raise StudyError(f"{quoted(text)} is not a number.")
    return number


def typed_weight(text: str) -> Number:
    """0.25, 25% or 1/4."""
    return _typed_fraction(text, WEIGHT_PLACES) if "/" in text else typed_share(text)


def typed_threshold(text: str, scale: str) -> Number:
    """A number, or a fraction such as 7/3. A log scale holds ratios, so 100% is 1 there."""
    if "/" in text:
        return _typed_fraction(text, POSITION_PLACES)
    return typed_share(text) if scale == "log" else typed(text)
