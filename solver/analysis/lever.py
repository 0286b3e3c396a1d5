"""Some of a problem's rows whose bounds follow one amount, which an analysis moves up and down."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.analysis.effort import any_plan, highest, portion
from solver.arrays import Index, Ints, divisor, integers, product
from solver.clock import Clock
from solver.presolve import Reach
from solver.problem import Choice, Problem, Rows


class Gearing(NamedTuple):
    """Each row's sum times `fineness` is at most `offset` + `scale` × the amount. Scales are positive."""

    offset: Ints
    scale: Ints
    fineness: Ints  # above 1 where the amount has more decimal places than the sum

    def bounds(self, amount: int) -> Ints:
        return integers((self.offset + product(self.scale, amount)) // self.fineness)

    def amounts(self, sums: Ints) -> Ints:
        """The least that admits each of the sums."""
        return -((self.offset - product(sums, self.fineness)) // self.scale)

    def unit(self, unit_of_sums: int) -> int:
        if (self.scale != 1).any():
            return 1
        return divisor(np.concatenate([self.offset, product(self.fineness, unit_of_sums)]))


def _worth_more(problem: Problem, above: int | None) -> Problem:
    return problem if above is None else problem.with_rows(Rows.single(-problem.value, -above - 1))


def _any_above(problem: Problem, above: int | None, clock: Clock) -> tuple[Choice | None, bool]:
    """A plan that is worth more, or else whether it is proven that none is.

    The highest value is tried first: proving it is often far quicker than refuting a row on the value.
    """
    if above is not None:
        top = highest(problem, portion(clock, 0.3))
        if top.value is not None and top.value > above:
            return top.choice, True
        if top.proven or (top.bound is not None and top.bound <= above):
            return None, True
    result = any_plan(_worth_more(problem, above), clock)
    return result.choice, result.proven


class Lever:
    """`free` is the problem without the rows. A plan's amount is the least at which it keeps them.

    Without a `gearing`, the amount is the bound of each row.
    """

    def __init__(self, problem: Problem, rows: Index, gearing: Gearing | None = None) -> None:
        self.rows, self.free = problem.rows.select(rows), problem.without_rows(rows)
        ones = np.ones(len(rows), dtype=np.int64)
        self.gearing = gearing or Gearing(0 * ones, ones, ones)
        self.unit = self.gearing.unit(divisor(self.rows.amounts))  # every amount is a multiple of it

    def _admitting(self, sums: Ints) -> int:
        return int(max(self.gearing.amounts(sums).tolist(), default=0))

    def amount(self, choice: Choice) -> int:
        return self._admitting(self.rows.used(self.free.taken(choice)))

    def at(self, most: int, problem: Problem | None = None) -> Problem:
        """`problem`, or else the free one, with only the plans whose amount is at most `most`."""
        return (problem or self.free).with_rows(replace(self.rows, most=self.gearing.bounds(most)))

    def least(
        self, problem: Problem, start: Choice, clock: Clock, above: int | None = None
    ) -> tuple[Choice, bool]:
        """From one plan of `problem`, the one with the least amount, and whether that is proven.

        With `above`, only the plans that are worth more count.
        """
        alone = replace(problem, rows=self.rows)
        if len(self.rows) == 1:
            result = highest(replace(_worth_more(problem, above), value=-alone.dense(0)), clock, start=start)
            return start if result.choice is None else result.choice, result.proven
        # The largest of several sums is not linear, so it is found by halving.
        low = self._admitting(self.rows.most - Reach(alone).slack)
        proven = True
        while low < (high := self.amount(start)):
            if clock.out:
                return start, False
            middle = low + (high - low) // self.unit // 2 * self.unit
            found, is_sure = _any_above(self.at(middle, problem), above, portion(clock, 0.3))
            if found is None:
                low, proven = middle + self.unit, proven and is_sure
            else:
                start = found
        return start, proven


def joined(groups: list[Index]) -> Index:
    """The rows of all the groups."""
    return np.concatenate([np.zeros(0, dtype=np.int64), *groups])
