"""Of the best plans, the one that is nearest to a given plan of a similar problem."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.analysis.effort import best, highest, portion
from solver.arrays import Mask, maxima
from solver.clock import Clock
from solver.problem import Problem, Rows
from solver.result import Result


class Nearest(NamedTuple):
    result: Result
    settled: bool  # proven: no plan of its value is cheaper, and none of that cost is nearer


def nearest_best(problem: Problem, usual: Mask, clock: Clock) -> Nearest:
    """The highest value, then the lowest cost, then the most options that are `usual`."""
    problem = replace(problem, usual=None)
    result = best(problem, portion(clock, 0.8))
    if result.choice is None:
        return Nearest(result, result.proven)
    nearness = usual.astype(np.int64)
    if not problem.objects or nearness[result.choice].sum() == maxima(nearness, problem.starts).sum():
        return Nearest(result, result.cheapest)
    as_good = [Rows.single(-problem.value, -(result.value or 0)), Rows.single(problem.cost, result.cost or 0)]
    alike = replace(problem.with_rows(Rows.stack(as_good)), value=nearness)
    nearest = highest(alike, clock, start=result.choice)
    choice = result.choice if nearest.choice is None else nearest.choice
    value, cost = (int(column[choice].sum()) for column in (problem.value, problem.cost))
    return Nearest(replace(result, choice=choice, value=value, cost=cost), result.cheapest and nearest.proven)
