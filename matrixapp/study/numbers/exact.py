"""Exact decimals: to and from scaled integers, and to text. numerals.py reads them back."""

from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import reduce
from operator import add
from typing import cast

from matrixapp.study.numbers.styles import styled
from solver.arrays import Ints, integers, product

Number = int | Decimal
Column = tuple[Ints, int]
"""Integers, and the decimal places of their unit."""

DIGITS = 30  # the most digits on either side of the decimal point
EXACT = Context(prec=8 * DIGITS)
_LIMIT = 10**DIGITS
_CENTS_FROM = 1000
_WITHOUT_EXPONENT = range(-6, 15)  # powers of ten


def tidy(number: Number) -> Number:
    """The same number as an int if it is whole, else without trailing zeros."""
    if isinstance(number, int) or number == int(number):
        return int(number)
    return number.normalize(EXACT)


def rounded(number: Number, places: int = 9) -> Number:
    return tidy(Decimal(number).quantize(Decimal(1).scaleb(-places), context=EXACT))


def magnitude(number: Number) -> Decimal:
    return Decimal(number).copy_abs()


def significant(number: Number, digits: int, *, keep_whole: bool = False) -> Number:
    """Rounded as at school. With `keep_whole`, only decimals are lost."""
    places = digits - 1 - Decimal(number).adjusted()
    unit = Decimal(1).scaleb(-max(places, 0) if keep_whole else -places)
    return tidy(Decimal(number).quantize(unit, ROUND_HALF_UP, EXACT))


def places_of(number: Number) -> int:
    return 0 if isinstance(number, int) else max(0, -int(number.normalize(EXACT).as_tuple().exponent))


def in_range(number: Number) -> bool:
    if isinstance(number, int):
        return -_LIMIT < number < _LIMIT
    if not number.is_finite() or not -DIGITS <= number.adjusted() < DIGITS:
        return number.is_zero()
    return places_of(number) <= DIGITS


def shifted(number: Number, places: int) -> Number:
    """The number times ten to the power `places`."""
    if isinstance(number, int) and places >= 0:
        return number * 10**places
    return Decimal(number).scaleb(places, EXACT)


def hundredth(number: Number) -> Number:
    return tidy(shifted(number, -2))


def scaled(numbers: Sequence[Number], terms: int = 0) -> tuple[Ints, int]:
    """The numbers as integers in a common unit, and that unit's decimal places."""
    if set(map(type, numbers)) <= {int}:
        return integers(cast(Sequence[int], numbers), terms), 0
    distinct = set(numbers)
    places = max(map(places_of, distinct))
    whole = {number: int(shifted(number, places)) for number in distinct}
    return integers([whole[number] for number in numbers], terms), places


def added(columns: Sequence[Column]) -> Column:
    common = max(places for _, places in columns)
    return integers(reduce(add, (product(part, 10 ** (common - places)) for part, places in columns))), common


def unscaled(whole: int, places: int) -> Number:
    return tidy(Decimal(int(whole)).scaleb(-places, EXACT)) if places else int(whole)


def plain(number: Number) -> str:
    """Every digit, with no exponent and no separator."""
    return str(number) if isinstance(number, int) else format(Decimal(tidy(number)), "f")


def unmistakable(number: Number) -> str:
    """Text such as 1.234 could be read as a thousand, and 1.2340 cannot."""
    return f"{plain(number)}0" if places_of(number) == 3 else plain(number)


def _grouped(number: Number, *, cents: bool = False) -> str:
    """A large number with one decimal is nearly always money, so it gets its cents unasked."""
    text = format(Decimal(tidy(number)), ",f")
    is_padded = text[-2:-1] == "." and (cents or magnitude(number) >= _CENTS_FROM)
    return styled(f"{text}0" if is_padded else text)


def shown(number: Number, *, cents: bool = False) -> str:
    """For reading: thousands separators and a true minus sign. With `cents`, 2.5 is 2.50."""
    return _grouped(number, cents=cents).replace("-", "−")


def few_digits(number: Number, digits: int = 4, *, cents: bool = False) -> str:
    """As `shown`, without the decimals that come after the first few digits: 1,905,043 and 3.142.

    With `cents`, a price such as 123.45 stays whole. What is too long even so gets an exponent.
    """
    near = significant(number, digits, keep_whole=True)
    if near and Decimal(near).adjusted() not in _WITHOUT_EXPONENT:
        near = significant(number, digits)
        power = Decimal(near).adjusted()
        return f"{shown(shifted(near, -power))}e{power}"
    if cents and 1 <= magnitude(number) < _CENTS_FROM:
        near = significant(number, Decimal(number).adjusted() + 3)
    return shown(near, cents=cents)


def brief(number: Number) -> str:
    """As `shown`, but a third is "about 0.33"."""
    return (
        shown(number)
        if places_of(number) < 7 or abs(float(number)) < 0.1
        else f"about {shown(rounded(number, 2))}"
    )


def editable(number: Number | None) -> str:
    """For an input box: as `shown`, with the minus sign of a keyboard."""
    return "" if number is None else _grouped(number)
