"""Exact answers from a floating-point solver: check each plan, repair the program, solve again."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from solver.arrays import Floats, first_maxima, maxima
from solver.problem import Choice, Rows
from solver.program import Program, formulate
from solver.result import Proof
from solver.search import Search
from solver.verify import broken_rows

TRUSTED = 10**9  # the widest range of total values over which a solver can tell one step from the next
COARSE_VALUE = 10_000  # larger values are passed as steps above their object's lowest
MOST_BULK = 5_000_000
NOISE = 1e-3  # what a solver's bound may be off by, in the program's units


@dataclass
class Outcome:
    """What a solver claims. `finished` means that it searched everything."""

    finished: bool
    columns: Floats | None = None
    bound: float = math.inf


class Attempt:
    """One run of a solver. It reports here, in the program's units, and asks whether to go on."""

    def __init__(self, search: Search, trusted: int) -> None:
        self.search = search
        problem = search.problem
        # A plan's value is `base` plus `unit` times `shrink` times the objective.
        self.base = 0
        self.unit = 1
        steps = problem.value
        largest = maxima(np.abs(steps), problem.starts)
        if int(largest.sum()) >= trusted or largest.max(initial=0) > COARSE_VALUE:
            self.base = search.floor
            self.unit = search.step
            steps = search.above_lowest // search.step
        self.shrink = int(maxima(np.abs(steps), problem.starts).sum()) // trusted + 1
        self.objective: Floats = (steps / self.shrink).astype(float)

    @property
    def cutoff(self) -> float:
        """An objective below which no plan is wanted, if the best plan does not tell the solver as much."""
        search = self.search
        if search.wanted <= (search.floor if search.best is None else search.value + search.step):
            return -math.inf
        return (search.wanted - self.base) / (self.unit * self.shrink) - (0.5 if self.shrink == 1 else 1.5)

    def choice(self, columns: Floats) -> Choice:
        problem = self.search.problem
        return first_maxima(columns[: problem.options], problem.starts)

    def found(self, columns: Floats) -> None:
        self.search.offer(self.choice(columns))

    def bounded(self, bound: float) -> None:
        if math.isfinite(bound):
            # A solver that sees a common divisor in rounded values rounds its bound too: allow a unit.
            noise = NOISE if self.shrink == 1 else 1
            steps = math.floor(Fraction(bound + noise) * self.shrink)
            self.search.prove(self.base + self.unit * steps, Proof.SOLVER)


Backend = Callable[[Program, Attempt], Outcome]


def maximise(search: Search, backend: Backend, trusted: int = TRUSTED, *, digits: bool = False) -> None:
    """Run `backend` until the search is done.

    A row that the solver's plan breaks is passed digit by digit next time, and that plan is cut off.
    If the solver finishes with its bound above the exact value, it is asked for a better plan by an
    exact row, until there is none. With `digits`, every row is passed digit by digit from the start.
    """
    problem = search.problem
    by_digits = set(range(len(problem.rows) if digits else 0))
    if not search.clock.affords(problem.bulk, MOST_BULK):
        search.clock.lack_memory()
        return
    attempt = Attempt(search, trusted)
    while not search.done:
        outcome = backend(formulate(problem, attempt.objective, by_digits), attempt)
        if outcome.columns is None:
            if outcome.finished and (search.best is None or problem is not search.problem):
                search.exhaust(Proof.SOLVER)
            elif not outcome.finished or outcome.bound == attempt.cutoff:
                attempt.bounded(outcome.bound)
            return
        choice = attempt.choice(outcome.columns)
        search.offer(choice)
        attempt.bounded(outcome.bound)
        if search.done or not outcome.finished:
            return
        broken = broken_rows(problem, choice)
        if len(broken):
            by_digits.update(broken.tolist())
            extra = Rows.single(problem.taken(choice).astype(np.int64), problem.objects - 1)
        else:
            by_digits.add(len(problem.rows))
            extra = Rows.single(-search.above_lowest, search.floor - search.wanted)
        problem = problem.with_rows(extra)
