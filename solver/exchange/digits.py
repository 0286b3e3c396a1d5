"""Rows in numbers small enough for any solver, which admit exactly the same plans.

HiGHS refuses an amount of 10¹⁵. Long before that, tolerances decide: glpsol counts 0.99999 as 1, and so fits
500,000 + 500,001 within 1,000,000. A row with large amounts is therefore written as a long addition, with a
row for each group of three digits and a whole-number column for each carry.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.arrays import Index, Ints, Mask, integers, maxima, starts_of, sums
from solver.problem import Problem, Rows

PLAIN_AMOUNT, PLAIN_BOUND = 10**4, 10**9  # a row within both is written as it is
BASE = 1000
MOST_DIGITS = 5_000_000  # amounts in all long additions; with more, the rows are rounded instead
ROUNDED_AMOUNT = 10**9  # the largest that rounding leaves


def _none() -> Index:
    return np.zeros(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class SmallRows:
    """Rows over the problem's options and, numbered after them, the carries."""

    rows: Rows
    source: Index  # (rows,): the problem's row that each stands for, ascending
    group: Index  # (rows,): 0 for a whole row or its leading digits, then 1, 2… towards the units
    carry_low: Index = field(default_factory=_none)  # (carries,): one from each row whose group is not 0
    carry_high: Index = field(default_factory=_none)
    units: dict[int, int] = field(default_factory=dict)  # what each of these problem's rows is divided by
    marked: Index = field(default_factory=_none)  # the problem's rows that mark options, see `_marking`
    rounded: Index = field(default_factory=_none)  # those that admit a little more than they should

    @cached_property
    def carrying(self) -> Index:
        """The row that each carry leaves."""
        return np.flatnonzero(self.group)


def _peaks(rows: Rows) -> Ints:
    """Each row's largest magnitude."""
    peaks, filled = np.zeros(len(rows), dtype=rows.amounts.dtype), np.diff(rows.starts) > 0
    peaks[filled] = maxima(np.abs(rows.amounts), np.append(rows.starts[:-1][filled], 0))
    return peaks


def _with(rows: Rows, amounts: Ints, most: Ints) -> Rows:
    """The rows with other numbers, and without the amounts that are now 0."""
    kept = np.flatnonzero(amounts)
    return Rows(kept.searchsorted(rows.starts), rows.options[kept], integers(amounts[kept]), integers(most))


def _extremes(rows: Rows) -> tuple[Ints, Ints]:
    """Sums that no plan is below, and above."""
    return sums(np.minimum(rows.amounts, 0), rows.starts), sums(np.maximum(rows.amounts, 0), rows.starts)


def _within_reach(rows: Rows) -> Rows:
    """A bound far beyond every sum says no more than one just beyond."""
    lowest, highest = _extremes(rows)
    return _with(rows, rows.amounts, np.minimum(np.maximum(rows.most, lowest - 1), highest))


def _of_one_object(rows: Rows, owner: Index) -> Mask:
    alone = np.diff(rows.starts) > 0
    first, last = rows.options[rows.starts[:-1][alone]], rows.options[rows.starts[1:][alone] - 1]
    alone[alone] = owner[first] == owner[last]
    return alone


def _marking(rows: Rows, alone: Mask) -> Rows:
    """A row on one object forbids the options that break it. If 0 breaks it, it demands one that does not."""
    demands, breaks = rows.most < 0, rows.amounts > rows.most[rows.row_of]
    marks = breaks.astype(np.int64) - demands[rows.row_of]
    amounts = np.where(alone[rows.row_of], marks, rows.amounts)
    return _with(rows, amounts, np.where(alone, -demands.astype(np.int64), rows.most))


def _common_divisors(rows: Rows) -> Ints:
    divisors, filled = np.ones(len(rows), dtype=rows.amounts.dtype), np.diff(rows.starts) > 0
    divisors[filled] = np.gcd.reduceat(np.abs(rows.amounts), rows.starts[:-1][filled])
    return np.maximum(divisors, 1)


def _divided(rows: Rows, units: Ints) -> Rows:
    """Rounded down, so that no plan is lost. A common divisor admits no other plan either."""
    return _with(rows, rows.amounts // units[rows.row_of], rows.most // units)


def _groups_beyond(peaks: Ints, largest: int) -> Index:
    """How many groups of digits must go from each for it to be at most `largest`."""
    groups = np.zeros(len(peaks), dtype=np.int64)
    while (over := peaks > largest).any():
        groups, peaks = groups + over, peaks // BASE
    return groups


def _split(numbers: Ints, wanted: Mask) -> tuple[Ints, Ints]:
    """The leading digits and the last group of each wanted number, both with its sign. Others stay whole."""
    leading = np.where(wanted, np.sign(numbers) * (np.abs(numbers) // BASE), 0)
    return leading, numbers - BASE * leading


def _long_addition(rows: Rows, groups: Index, width: int) -> SmallRows:
    """Each row as 1 + `groups` rows. From the units up, a row's excess is carried, rounded up, into the next.

    The carries are columns from `width` on.
    """
    firsts, first_carries = starts_of(groups + 1), starts_of(groups)
    most = np.zeros(firsts[-1], dtype=np.int64)
    low, high = np.zeros((2, first_carries[-1]), dtype=np.int64)
    entries: list[tuple[Index, Index, Ints]] = []  # rows, columns and amounts
    source, left = np.arange(len(rows)), groups
    least_in = most_in = np.zeros(len(rows), dtype=np.int64)
    while len(source):
        goes_on, here = left > 0, firsts[source] + left
        leading, last = _split(rows.amounts, goes_on[rows.row_of])
        leading_most, last_most = _split(rows.most, goes_on)
        digits = _with(rows, last, last_most)
        most[here] = last_most
        entries.append((here[digits.row_of], digits.options, digits.amounts))

        lowest, highest = _extremes(digits)
        on = np.flatnonzero(goes_on)
        carry = (first_carries[source] + left - 1)[on]
        low[carry] = least_in = np.minimum(-((digits.most - lowest - least_in)[on] // BASE), 0)
        high[carry] = most_in = np.maximum(-((digits.most - highest - most_in)[on] // BASE), 1)
        entries.append((here[on], width + carry, np.full(len(on), -BASE)))
        entries.append((here[on] - 1, width + carry, np.full(len(on), 1)))
        rows = _with(rows, leading, leading_most).select(on)
        source = source[on]
        left = left[on] - 1

    row, column, amount = map(np.concatenate, zip(*entries, strict=True))
    order, source = np.lexsort((column, row)), np.repeat(np.arange(len(groups)), groups + 1)
    added = Rows(starts_of(np.bincount(row, minlength=len(most))), column[order], amount[order], most)
    return SmallRows(added, source, np.arange(len(most)) - firsts[source], low, high)


def small_rows(problem: Problem) -> SmallRows:
    rows, every = problem.rows, np.arange(len(problem.rows))
    is_large = (_peaks(rows) > PLAIN_AMOUNT) | (np.abs(rows.most) > PLAIN_BOUND)
    if not is_large.any():
        return SmallRows(rows, every, np.zeros_like(every))
    numbers, plain = every[is_large], every[~is_large]
    large = _within_reach(rows.select(numbers))
    alone = _of_one_object(large, problem.owner)
    large = _marking(large, alone)
    large = _divided(large, units := _common_divisors(large))
    groups, rounded = _groups_beyond(_peaks(large), PLAIN_AMOUNT), _none()
    if (np.diff(large.starts) + 2)[groups > 0] @ (groups + 1)[groups > 0] > MOST_DIGITS:
        coarser = BASE ** _groups_beyond(_peaks(large), ROUNDED_AMOUNT).astype(object)
        large, units = _divided(large, integers(coarser)), units * coarser
        groups, rounded = np.zeros_like(groups), numbers[groups > 0]
    added = _long_addition(large, groups, problem.options)
    source = np.concatenate([plain, numbers[added.source]])
    order = np.argsort(source, kind="stable")
    return SmallRows(
        rows=Rows.stack([rows.select(plain), added.rows]).select(order),
        source=source[order],
        group=np.concatenate([np.zeros_like(plain), added.group])[order],
        carry_low=added.carry_low,
        carry_high=added.carry_high,
        units=dict(zip(numbers[units > 1].tolist(), units[units > 1].tolist(), strict=True)),
        marked=numbers[alone],
        rounded=rounded,
    )
