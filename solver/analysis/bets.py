"""How far the values can move in one direction before a best plan stops being best."""

from dataclasses import replace
from fractions import Fraction

from solver.analysis.effort import highest
from solver.arrays import Ints, integers, product
from solver.clock import Clock
from solver.problem import Choice, Problem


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
