"""A take-or-leave list with one limit, as the classic 0-1 knapsack."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Index, Ints, first_maxima, minima
from solver.problem import Choice, Problem
from solver.result import MethodError


@dataclass(frozen=True, eq=False)
class Knapsack:
    """Each item is a change to the lightest plan, `base`, that adds both value and weight."""

    problem: Problem
    base: Choice
    room: int  # negative if even the lightest plan does not fit
    options: Index  # (items,)
    gains: list[int]
    weights: list[int]

    def plan(self, items: Iterable[int]) -> Choice:
        choice, taken = self.base.copy(), self.options[list(items)]
        choice[self.problem.owner[taken]] = taken
        return choice


def lightest_plan(problem: Problem, weight: Ints) -> Choice:
    """Each object's lightest option, and among those the most valuable."""
    lightest = weight == minima(weight, problem.starts)[problem.owner]
    return first_maxima(np.where(lightest, problem.value, problem.value.min(initial=0) - 1), problem.starts)


def as_knapsack(problem: Problem, method: str) -> Knapsack:
    if len(problem.rows) != 1 or (np.diff(problem.starts) > 2).any():
        raise MethodError(
            f"{method} needs a take-or-leave list with one limit: no second pot, variant or rule."
        )
    weight = problem.dense(0)
    value = problem.value
    owner = problem.owner
    base = lightest_plan(problem, weight)
    gains, weights = value - value[base][owner], weight - weight[base][owner]
    options = np.flatnonzero(gains > 0)
    room = int(problem.rows.most[0]) - int(weight[base].sum())
    return Knapsack(problem, base, room, options, gains[options].tolist(), weights[options].tolist())
