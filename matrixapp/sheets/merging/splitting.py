"""An amount in parts, which add up to it exactly."""

from collections.abc import Sequence
from fractions import Fraction

from matrixapp.sheets.merging.outlays import as_amount
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number, places_of, unscaled
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, Words, corner

WHOLE_FROM = 1000  # a smaller number's parts may have two decimals


def _parts(number: Number, shares: list[Fraction]) -> list[Number]:
    """The first takes what rounding leaves."""
    places = max(places_of(number), 0 if not -WHOLE_FROM < number < WHOLE_FROM else 2)
    later = [unscaled(int(Fraction(number) * share * 10**places), places) for share in shares[1:]]
    return [total([number, times(total(later), -1)]), *later]


def split(amount: Amount, like: Sequence[Amount], words: Words) -> list[Amount]:
    """In proportion to those amounts, or evenly if they are all 0."""
    if len(like) == 1:
        return [amount]
    sizes = [abs(Fraction(corner(each, LIKELY, words))) for each in like]
    whole = sum(sizes)
    shares = [size / whole if whole else Fraction(1, len(sizes)) for size in sizes]
    low, likely, high = (corner(amount, end, words) for end in (LOW, LIKELY, HIGH))
    # The distances from the likely amount are split, so that rounding cannot put a range out of order.
    below, above = (_parts(total([end, times(likely, -1)]), shares) for end in (low, high))
    return [
        as_amount([total([middle, down]), middle, total([middle, up])])
        for down, middle, up in zip(below, _parts(likely, shares), above, strict=True)
    ]
