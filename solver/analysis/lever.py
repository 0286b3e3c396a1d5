"""Some of a problem's rows with one bound between them, which an analysis moves up and down."""

from dataclasses import replace

import numpy as np

from solver.analysis.effort import any_plan, highest, portion
from solver.arrays import Index, divisor, integers
from solver.clock import Clock
from solver.presolve import Reach
from solver.problem import Choice, Problem


class Lever:
    """`free` is the problem without the rows. A plan's amount is the largest of their sums."""

    def __init__(self, problem: Problem, rows: Index) -> None:
        self.rows, self.free = problem.rows.select(rows), problem.without_rows(rows)
        self.unit = divisor(self.rows.amounts)  # every amount is a multiple of it

    def amount(self, choice: Choice) -> int:
        return int(max(self.rows.used(self.free.taken(choice)).tolist(), default=0))

    def at(self, most: int, problem: Problem | None = None) -> Problem:
        """`problem`, or else the free one, with every sum at most `most`."""
        return (problem or self.free).with_rows(replace(self.rows, most=integers([most] * len(self.rows))))

    def least(self, problem: Problem, start: Choice, clock: Clock) -> tuple[Choice, bool]:
        """From one plan of `problem`, the one with the least amount, and whether that is proven."""
        alone = replace(problem, rows=self.rows)
        if len(self.rows) == 1:
            result = highest(replace(problem, value=-alone.dense(0)), clock, start=start)
            return start if result.choice is None else result.choice, result.proven
        # The largest of several sums is not linear, so it is found by halving.
        low = int(max((self.rows.most - Reach(alone).slack).tolist(), default=0))
        proven = True
        while low < (high := self.amount(start)):
            if clock.out:
                return start, False
            middle = low + (high - low) // self.unit // 2 * self.unit
            result = any_plan(self.at(middle, problem), portion(clock, 0.3))
            if result.choice is None:
                low, proven = middle + self.unit, proven and result.proven
            else:
                start = result.choice
        return start, proven


def joined(groups: list[Index]) -> Index:
    """The rows of all the groups."""
    return np.concatenate([np.zeros(0, dtype=np.int64), *groups])
