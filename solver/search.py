"""The state of one search: the best checked plan, and what is proven about the rest."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from solver.arrays import divisor, first_maxima, maxima, minima
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Status
from solver.verify import broken_rows, is_choice


class Search:
    """Methods `offer` plans and `prove` bounds. A plan is kept only if it passes the exact check.

    `listener` is called after each change. A search of part of an `outer` one ends when that does.
    Every object of the problem must have an option.
    """

    def __init__(
        self,
        problem: Problem,
        clock: Clock,
        gap: float = 0.0,
        listener: Callable[["Search"], object] | None = None,
        outer: "Search | None" = None,
    ) -> None:
        self.outer = outer
        self.rounds = 0  # for a method that counts them
        self.problem, self.clock, self.gap, self.listener = problem, clock, gap, listener
        self.best: Choice | None = None
        self.value = self.cost = 0  # of `best`, once there is one
        lowest = minima(problem.value, problem.starts)
        self.above_lowest = problem.value - lowest[problem.owner]
        # Every plan's value is `floor` plus a whole number of `step`s, so bounds can be rounded down.
        self.floor, self.step = int(lowest.sum()), divisor(self.above_lowest)
        self.bound = int(maxima(problem.value, problem.starts).sum())

    def offer(self, choice: Choice) -> bool:
        """Keep the plan if it is the best so far. Returns whether it keeps every row."""
        problem = self.problem
        if not is_choice(problem, choice) or len(broken_rows(problem, choice)):
            return False
        value, cost = int(problem.value[choice].sum()), int(problem.cost[choice].sum())
        if self.best is None or (value, -cost) > (self.value, -self.cost):
            if value > self.bound:  # a solver's claim is refuted, so nothing that it proved stands
                self.bound = int(maxima(problem.value, problem.starts).sum())
            self.best, self.value, self.cost = np.array(choice), value, cost
            self._changed()
        return True

    def prove(self, bound: int) -> None:
        """Record that no plan better than the best one has a value above `bound`."""
        bound -= (bound - self.floor) % self.step
        if self.best is not None:
            bound = max(bound, self.value)
        if bound < self.bound:
            self.bound = bound
            self._changed()

    def exhaust(self) -> None:
        """Record that there is no better plan, or none at all if none was found."""
        self.prove(self.floor - self.step)

    def settle_if_trivial(self) -> None:
        """With no row or no object, each object takes its best option, or there is no plan."""
        if not (len(self.problem.rows) and self.problem.objects):
            self.offer(first_maxima(self.problem.value, self.problem.starts))
            self.exhaust()

    def _changed(self) -> None:
        if self.listener:
            self.listener(self)

    @property
    def wanted(self) -> int:
        """The lowest value that would be an improvement."""
        return self.floor if self.best is None else self.value + self.step

    @property
    def proven(self) -> bool:
        return self.bound < self.wanted

    @property
    def done(self) -> bool:
        """Whether to stop: proven, within the gap, or out of time."""
        if self.proven or self.clock.out or (self.outer is not None and self.outer.done):
            return True
        if self.best is None:
            return False
        return self.gap == math.inf or self.bound - self.value <= Fraction(self.gap) * abs(self.bound)

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.INFEASIBLE if self.proven else Status.UNKNOWN
        return Status.OPTIMAL if self.proven else Status.FEASIBLE
