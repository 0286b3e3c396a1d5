"""The best plan when some options are forced or forbidden."""

from dataclasses import replace

import numpy as np

from solver.analysis.effort import best, highest, portion
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice, Problem, Rows
from solver.result import Result

NEAREST_SECONDS = 2.0


def imposed(problem: Problem, options: Index, *, taken: bool) -> Problem:
    """The problem with one more row, the last: each of their objects takes one of these, or none does."""
    marked = problem.taken(options).astype(np.int64)
    objects = len(np.unique(problem.owner[options]))
    return problem.with_rows(Rows.single(-marked, -objects) if taken else Rows.single(marked, 0))


def best_near(problem: Problem, usual: Choice | None, clock: Clock, bound: int | None = None) -> Result:
    """The cheapest best plan, and among those one that differs little from `usual`.

    Without that last stage, a comparison of the two plans would list swaps between equal objects.
    """
    result = best(problem, portion(clock, 0.8), start=usual, bound=bound)
    if usual is None or result.choice is None or (result.choice != usual).sum() <= 1:
        return result
    as_good = [Rows.single(-problem.value, -(result.value or 0)), Rows.single(problem.cost, result.cost or 0)]
    alike = replace(problem.with_rows(Rows.stack(as_good)), value=problem.taken(usual).astype(np.int64))
    nearest = highest(alike, clock.spell(NEAREST_SECONDS), start=result.choice)
    choice = result.choice if nearest.choice is None else nearest.choice
    value, cost = (int(column[choice].sum()) for column in (problem.value, problem.cost))
    return replace(result, choice=choice, value=value, cost=cost)
