"""The state of one search: the best checked plan, and what is proven about the rest."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from solver.arrays import divisor, first_maxima, maxima, minima
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Proof, Status, weakest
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
        self.visited: tuple[int, ...] = ()  # the values of the plans that a random walk went through
        self.problem = problem
        self.clock = clock
        self.gap = gap
        self.listener = listener
        self.best: Choice | None = None
        self.value = self.cost = 0  # of `best`, once there is one
        lowest = minima(problem.value, problem.starts)
        self.above_lowest = problem.value - lowest[problem.owner]
        # Every plan's value is `floor` plus a whole number of `step`s, so bounds can be rounded down.
        self.floor, self.step = int(lowest.sum()), divisor(self.above_lowest)
        self.bound = int(maxima(problem.value, problem.starts).sum())
        self.proof = Proof.EXACT  # of `bound`
        self.least = self.floor  # a plan of lower value is of no use to `outer`

    def offer(self, choice: Choice) -> bool:
        """Keep the plan if it is the best so far. Returns whether it keeps every row."""
        problem = self.problem
        if not is_choice(problem, choice) or len(broken_rows(problem, choice)):
            return False
        value, cost = int(problem.value[choice].sum()), int(problem.cost[choice].sum())
        if self.best is None or (value, -cost) > (self.value, -self.cost):
            if value > self.bound:  # a solver's claim is refuted, so nothing that it proved stands
                self.bound, self.proof = int(maxima(problem.value, problem.starts).sum()), Proof.EXACT
            self.best = np.array(choice)
            self.value = value
            self.cost = cost
            self._changed()
        return True

    def prove(self, bound: int, proof: Proof = Proof.EXACT) -> None:
        """Record that no plan that is `wanted` has a value above `bound`."""
        bound = max(bound - (bound - self.floor) % self.step, self.wanted - self.step)
        if bound < self.bound or (bound == self.bound and weakest(proof, self.proof) is not proof):
            self.bound, self.proof = bound, proof
            self._changed()

    def exhaust(self, proof: Proof = Proof.EXACT) -> None:
        """Record that there is no better plan, or none at all if none was found."""
        self.prove(self.floor - self.step, proof)

    def demand(self, value: int) -> None:
        """From now on, seek only plans of at least this value."""
        self.least = max(self.least, value + (self.floor - value) % self.step)

    def settle_if_trivial(self) -> None:
        """With no row or no object, each object takes its best option, or there is no plan."""
        if not (len(self.problem.rows) and self.problem.objects):
            self.offer(first_maxima(self.problem.value, self.problem.starts))
            self.exhaust()

    def nested(
        self,
        problem: Problem,
        lift: Callable[[Choice], Choice],
        offset: int = 0,
        clock: Clock | None = None,
        elsewhere: int | None = None,
    ) -> "Search":
        """A search of some of the plans, written as another problem, that passes what it finds to this one.

        `lift` translates its plans, which are worth `offset` more here. `elsewhere` bounds the value of the
        plans that it leaves out; None if none of them matters.
        """
        passed: Choice | None = None

        def report(inner: Search) -> None:
            nonlocal passed
            if inner.best is not passed and inner.best is not None:
                passed = inner.best
                self.offer(lift(passed))
            bound = self.floor - self.step if inner.proven else inner.bound + offset
            self.prove(bound if elsewhere is None else max(bound, elsewhere), inner.proof)

        inner = Search(problem, clock or self.clock, listener=report, outer=self)
        inner.demand(self.wanted - offset)
        report(inner)
        return inner

    def rationed(self, ticks: float) -> "Search":
        """This search as it stands, with only so much work to spend."""
        inner = self.nested(self.problem, lambda choice: choice, clock=self.clock.stage(ticks))
        inner.prove(self.bound, self.proof)
        return inner

    def _changed(self) -> None:
        if self.listener:
            self.listener(self)

    @property
    def wanted(self) -> int:
        """The lowest value that would be an improvement."""
        return self.least if self.best is None else max(self.least, self.value + self.step)

    @property
    def tolerated(self) -> int:
        """How far a bound may be above the best plan, for the gap to end the search."""
        if self.outer is not None:
            return self.outer.tolerated
        if self.gap in (0, math.inf) or self.best is None or self.value * self.bound <= 0:
            return 0
        gap = Fraction(self.gap)
        return math.floor(gap * self.value if self.value > 0 else gap * -self.value / (1 + gap))

    @property
    def goal(self) -> int:
        """To be done, it is enough to rule out the plans of this value or more."""
        return self.wanted + self.tolerated - self.tolerated % self.step

    @property
    def proven(self) -> bool:
        return self.bound < self.wanted

    @property
    def done(self) -> bool:
        """Whether to stop: proven, within the gap, or out of time."""
        if self.bound < self.goal or self.clock.out or (self.outer is not None and self.outer.done):
            return True
        if self.best is None:
            return False
        return self.gap == math.inf or self.bound - self.value <= Fraction(self.gap) * abs(self.bound)

    @property
    def status(self) -> Status:
        if self.best is None:
            return Status.INFEASIBLE if self.proven else Status.UNKNOWN
        return Status.OPTIMAL if self.proven else Status.FEASIBLE
