"""The values in a range that any solver reads, and whether it can tell all of their totals apart."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.arrays import divisor, largest, maxima
from solver.exchange.streams import each_of
from solver.problem import Problem

WHOLE_DIGITS = 12  # before the point. HiGHS takes 10²⁰ for infinity, and from 10¹⁴ CBC may find no plan
TOLD_APART = 10**6  # steps in a total. glpsol drops a plan that is better by under one part in 10⁷


@dataclass(frozen=True, eq=False)
class Objective:
    problem: Problem
    places: int  # the problem's values are the study's, multiplied by ten to this power

    @cached_property
    def shift(self) -> int:
        """How many places the decimal point of the problem's values moves to the left."""
        return max(len(str(largest(self.problem.value))) - WHOLE_DIGITS, 0)

    @property
    def power(self) -> int:
        """The written values are the study's, multiplied by ten to this power."""
        return self.places - self.shift

    def values(self, sign: int = 1) -> Iterator[int | float]:
        whole, unit = each_of(sign * self.problem.value), 10**self.shift
        return (value / unit for value in whole) if self.shift else iter(whole)

    @cached_property
    def steps(self) -> int:
        """How many times the least difference between two totals may go into one of them."""
        value, firsts = self.problem.value, np.unique(self.problem.starts)
        differences = value - value[self.problem.starts[self.problem.owner]]
        if not differences.any():
            return 0
        return int(maxima(np.abs(value), firsts).sum()) // divisor(differences)

    @property
    def is_exact(self) -> bool:
        return self.steps <= TOLD_APART
