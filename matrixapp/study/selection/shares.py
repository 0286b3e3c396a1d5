"""Tagyang's way from a price history to a list of shares to choose from."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal, localcontext
from itertools import groupby, pairwise

from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import EXACT, Number, rounded, shown
from matrixapp.study.schema import Noun, Shares
from matrixapp.study.selection.months import Month
from matrixapp.study.wording.results import long_date

SHARE = Noun("share", "shares")
PRICE, RETURN = "Mean price", "Expected return"
OBJECTIVES = {"rates": "Summed rates of return", "money": "Money earned"}
HOLIDAYS = 5  # the most dates at the end that a share which is still traded may lack
WARNING = "This extrapolates the past and ignores risk."


def _mean(numbers: Sequence[Number]) -> Decimal:
    return EXACT.divide(total(numbers), len(numbers))


def mean_of(means: Mapping[Month, Number]) -> Number:
    """The expected return that the monthly means give."""
    return rounded(_mean(list(means.values())))


def follows_from(expected: Number, means: Mapping[Month, Number]) -> bool:
    """But for the last place, since the means that are kept are rounded."""
    return EXACT.subtract(expected, mean_of(means)).copy_abs() <= Decimal("1e-9")


def _stopped_on(days: Sequence[date], places: Sequence[int]) -> date | None:
    """The day of the last price, if too many are missing after it for a mere holiday."""
    missing, longest_gap = len(days) - 1 - places[-1], max(b - a - 1 for a, b in pairwise(places))
    has_stopped = missing > max(longest_gap, 1) and (missing > HOLIDAYS or 5 * missing >= len(days))
    return days[places[-1]] if has_stopped else None


def estimate(days: Sequence[date], prices: Sequence[Number | None]) -> dict[str, Number]:
    """A share's figures from its price on each day, earliest first. A StudyError says why it is dropped.

    The expected return is the mean of each month's mean growth. A day with no price keeps the last one.
    The monthly means are among the figures.
    """
    known = [price for price in prices if price is not None]
    if 2 * len(known) < len(prices):
        raise StudyError(f"{len(prices) - len(known):,} of its {len(prices):,} prices are missing")
    if len(known) < 2:
        raise StudyError("it has fewer than two prices")
    priced = [(k, price) for k, price in enumerate(prices) if price is not None]
    if last := _stopped_on(days, [k for k, _ in priced]):
        raise StudyError(f"its prices stop on {long_date(last)}")
    growth: list[tuple[date, Number]] = []
    with localcontext(prec=40):
        for (start, old), (end, new) in pairwise(priced):
            growth += [(days[k], 0) for k in range(start + 1, end)] + [(days[end], Decimal(new) / old - 1)]
    growth += [(day, 0) for day in days[priced[-1][0] + 1 :]]
    means = {}
    for month, entries in groupby(growth, key=lambda each: (each[0].year, each[0].month)):
        means[Month(*month)] = _mean([rate for _, rate in entries])
    expected = mean_of(means)
    if expected <= 0:
        raise StudyError(f"its expected return is {shown(expected)}, which is not positive")
    price = _mean(known)
    figures = {PRICE: rounded(price, min(9, max(2, 5 - price.adjusted()))), RETURN: expected}
    return figures | {month.column: rounded(mean) for month, mean in means.items()}


def terms(shares: Shares, figures: Mapping[str, Number]) -> tuple[Number, Number]:
    """The cost and the value of one lot."""
    cost = times(figures[PRICE], shares.lot)
    return cost, figures[RETURN] if shares.objective == "rates" else rounded(times(cost, figures[RETURN]))


def explanation(shares: Shares) -> str:
    bought = "one share" if shares.lot == 1 else f"a lot of {shown(shares.lot)} shares"
    value = (
        "its expected rate of return"
        if shares.objective == "rates"
        else "the money that it is expected to earn"
    )
    return (
        f"Each choice buys {bought} at its mean price. Its value is {value} from one date "
        f"of the price history to the next. {WARNING}"
    )
