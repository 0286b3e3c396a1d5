"""The best distinct plans, in order of value and then of cost, as far apart as is asked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solver.analysis.effort import best, portion
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Choice, Problem, Rows
from solver.result import Result
from solver.verify import broken_rows

NEIGHBOURS = 200  # tried for a plan to start from


@dataclass(frozen=True)
class Ranking:
    plans: list[Result]
    proven: int  # how many of them, from the first, are proven to be in their place
    exhausted: bool  # proven: no other plan differs enough from all of these


def _neighbour(problem: Problem, choice: Choice, differ: int) -> Choice | None:
    """A good plan that differs from `choice` in so many objects, changed one at a time within the rows."""
    gain, extra = (column - column[choice][problem.owner] for column in (problem.value, problem.cost))
    others = np.flatnonzero(~problem.taken(choice) & (gain <= 0))
    others = others[np.argsort(extra[others], kind="stable")]
    plan = choice
    for option in others[np.argsort(-gain[others], kind="stable")][:NEIGHBOURS].tolist():
        trial, owner = plan.copy(), problem.owner[option]
        trial[owner] = option
        if plan[owner] == choice[owner] and not len(broken_rows(problem, trial)):
            plan = trial
            if (plan != choice).sum() == differ:
                return plan
    return None


def _cut_off(problem: Problem, choice: Choice, differ: int, ends: Index | None) -> Problem:
    """Without the plans that differ from `choice` in fewer objects than that."""
    alike, objects = problem.taken(choice), problem.objects
    if ends is not None:
        counted = choice[choice < len(ends)]
        alike, objects = np.zeros_like(alike), len(counted)
        alike[: len(ends)] = ends == ends[counted][problem.owner[: len(ends)]]
    return problem.with_rows(Rows.single(alike.astype(np.int64), max(objects - differ, -1)))


def _order(result: Result) -> tuple[int, int]:
    return -(result.value or 0), result.cost or 0


def alternatives(
    problem: Problem,
    count: int,
    clock: Clock,
    start: Choice | None = None,
    differ: int = 1,
    ends: Index | None = None,
) -> Iterator[Ranking]:
    """Up to `count` plans: each the best that differs from all earlier ones in at least `differ` objects.

    Given `ends`, an object's options with the same end are alike, and objects that have none never count.
    """
    plans: list[Result] = []
    proven, bound = 0, None
    while len(plans) < count and not clock.out:
        turn = portion(clock, min(1, 1.5 / (count - len(plans))))
        result = best(problem, turn, start=start, bound=bound)
        if result.choice is None and not result.proven:
            result = best(problem, clock)
        if result.choice is None:
            yield Ranking(sorted(plans, key=_order), proven, result.proven)
            return
        if plans and proven == len(plans) and _order(result) == _order(plans[-1]):
            result = replace(result, cheapest=True)  # nothing that is left beats the plan before
        elif result.proven and not result.cheapest:
            result = best(problem, turn, start=result.choice, bound=result.bound, thorough=True)
        assert result.choice is not None
        proven += proven == len(plans) and result.proven and result.cheapest
        plans.append(result)
        yield Ranking(sorted(plans, key=_order), proven, False)
        start, bound = _neighbour(problem, result.choice, differ), result.bound
        problem = _cut_off(problem, result.choice, differ, ends)
