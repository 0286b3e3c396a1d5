"""How safe a best plan is: whether it only won a tie, and how far the values can move under it."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from solver.analysis.effort import best, highest
from solver.arrays import Ints, integers, product
from solver.clock import Clock
from solver.problem import Choice, Problem
from solver.result import Result, Status
from solver.verify import broken_rows


def best_by_lot(problem: Problem, clock: Clock, draw: np.random.Generator, known: Choice | None) -> Result:
    """A best plan, where the order of objects and options that settles a tie is drawn.

    A search keeps the plan that it starts from against any equal one, so `known` only replaces a worse one.
    """
    if len(problem.stranded) or not problem.objects:
        return best(problem, clock)
    order = np.lexsort((draw.random(problem.options), draw.permutation(problem.objects)[problem.owner]))
    result = best(problem.reordered(order), clock)
    if result.choice is not None:
        result = replace(result, choice=np.sort(order[result.choice]))
    if known is None or len(broken_rows(problem, known)):
        return result
    value, cost = int(problem.value[known].sum()), int(problem.cost[known].sum())
    if result.value is not None and (result.value, -(result.cost or 0)) >= (value, -cost):
        return result
    status = Status.OPTIMAL if result.bound == value else Status.FEASIBLE
    return replace(result, status=status, choice=known, value=value, cost=cost, cheapest=False)


def reach(problem: Problem, choice: Choice, direction: Ints, clock: Clock) -> tuple[Fraction | None, bool]:
    """The largest t for which `choice` is best under value + t·direction, or None if there is no largest.

    The second result says whether that is proven; if not, t may be smaller. `choice` is best at t = 0. Each
    rival gives the t at which it draws level, and solving there gives an earlier rival or none (Newton's
    method).
    """
    step = None
    objective = direction
    while True:
        result = highest(replace(problem, value=objective), clock, start=choice)
        if result.choice is None or result.value == int(objective[choice].sum()):
            return step, result.proven
        lost, gained = (
            int(column[result.choice].sum()) - int(column[choice].sum())
            for column in (-problem.value, direction)
        )
        if (step := Fraction(lost, gained)) == 0 or clock.out:
            return step, step == 0
        objective = integers(product(problem.value, step.denominator) + product(direction, step.numerator))
