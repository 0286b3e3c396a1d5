"""Sharing one time limit between the solves of an analysis."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from solver.clock import Clock
from solver.problem import Problem
from solver.result import Result
from solver.solve import solve


def portion(clock: Clock, share: float) -> Clock:
    """A clock with this share of the time that is left."""
    return clock.spell(clock.remaining * share)


def best(problem: Problem, clock: Clock, **settings: Any) -> Result:
    """`solve` within the clock's time. A `bound` is only as sure as the solves made before it."""
    settings.setdefault("proof", clock.proof)
    result = solve(problem, time_limit=clock.remaining, stop=clock.stop, **settings)
    clock.rely_on(result.proof)
    return result


def highest(problem: Problem, clock: Clock, **settings: Any) -> Result:
    """The best value at any cost. The result's cost means nothing."""
    return best(replace(problem, cost=np.zeros(problem.options, dtype=np.int64)), clock, **settings)


def any_plan(problem: Problem, clock: Clock) -> Result:
    """The first plan found, or the proof that there is none."""
    return highest(problem, clock, gap=math.inf)
