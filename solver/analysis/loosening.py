"""The least loosening of some rows that gives a better plan, or any plan at all."""

from dataclasses import dataclass

from solver.analysis.effort import any_plan, best, highest, portion
from solver.analysis.lever import Gearing, Lever
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Result


@dataclass(frozen=True, eq=False)
class Loosening:
    """With the rows' common bound at `most`, `result` is the best plan. Both are None if no bound helps."""

    most: int | None
    result: Result | None
    exact: bool  # proven: nothing less will do, or nothing at all


def loosen(
    problem: Problem,
    rows: Index,
    clock: Clock,
    *,
    above: int | None = None,
    start: Choice | None = None,
    gearing: Gearing | None = None,
) -> Loosening:
    """The least bound on `rows` that admits a plan, or one worth more than `above`.

    The problem as it is must have no such plan. `start` is one of its plans.
    """
    lever = Lever(problem, rows, gearing)
    if above is None:
        first = any_plan(lever.free, portion(clock, 0.5))
    else:
        first = highest(lever.free, portion(clock, 0.4), start=start)
        if first.value is not None and first.value <= above:
            return Loosening(None, None, first.bound is not None and first.bound <= above)
    if first.choice is None:
        return Loosening(None, None, first.proven)
    choice, exact = lever.least(lever.free, first.choice, portion(clock, 0.7), above)
    result = best(lever.at(lever.amount(choice)), clock, start=choice)
    assert result.choice is not None
    return Loosening(lever.amount(result.choice), result, exact and result.proven)


def lift(
    problem: Problem, rows: Index, clock: Clock, *, above: int | None = None, start: Choice | None = None
) -> Loosening:
    """Likewise for rows that hold as they are or not at all, so `most` is None."""
    result = best(problem.without_rows(rows), clock, start=start)
    if above is not None and result.value is not None and result.value <= above:
        return Loosening(None, None, result.bound is not None and result.bound <= above)
    return Loosening(None, None if result.choice is None else result, result.proven)
