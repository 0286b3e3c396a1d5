"""Of the best plans, the one that is nearest to a given plan of a similar problem."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.analysis.effort import best, highest, portion
from solver.analysis.resolving import resolved
from solver.arrays import Floats, Mask, maxima
from solver.clock import Clock
from solver.problem import Choice, Problem, Rows
from solver.result import Proof, Result, Status
from solver.verify import broken_rows, is_choice


class Nearest(NamedTuple):
    result: Result
    settled: bool  # proven: no plan of its value is cheaper, and none of that cost is nearer


def _totals(problem: Problem, choice: Choice) -> tuple[int, int]:
    return int(problem.value[choice].sum()), int(problem.cost[choice].sum())


def _in_stages(problem: Problem, usual: Mask, clock: Clock, start: Choice | None) -> Nearest:
    result = best(problem, portion(clock, 0.8), start=start)
    if result.choice is None:
        return Nearest(result, result.proven)
    nearness = usual.astype(np.int64)
    if not problem.objects or nearness[result.choice].sum() == maxima(nearness, problem.starts).sum():
        return Nearest(result, result.cheapest)
    as_good = [Rows.single(-problem.value, -(result.value or 0)), Rows.single(problem.cost, result.cost or 0)]
    alike = replace(problem.with_rows(Rows.stack(as_good)), value=nearness)
    nearest = highest(alike, clock, start=result.choice)
    choice = result.choice if nearest.choice is None else nearest.choice
    value, cost = _totals(problem, choice)
    return Nearest(replace(result, choice=choice, value=value, cost=cost), result.cheapest and nearest.proven)


def nearest_best(
    problem: Problem, usual: Mask, clock: Clock, prices: Floats | None = None, start: Choice | None = None
) -> Nearest:
    """The highest value, then the lowest cost, then the most options that are `usual`.

    With the `prices` of a similar problem, a small one is solved much sooner. Even unproven, the plan is
    no worse than `start`.
    """
    choice = None if prices is None else resolved(problem, usual, prices, clock)
    if choice is None or not is_choice(problem, choice) or len(broken_rows(problem, choice)):
        return _in_stages(replace(problem, usual=None), usual, clock, start)
    value, cost = _totals(problem, choice)
    clock.rely_on(Proof.EXACT)
    return Nearest(Result(Status.OPTIMAL, choice, value, cost, value, True, proof=Proof.EXACT), True)
