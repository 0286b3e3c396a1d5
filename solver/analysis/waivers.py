"""The fewest barred options that a plan must take, where there is no plan without any."""

from collections.abc import Iterator

import numpy as np

from solver.analysis.effort import best, portion
from solver.analysis.loosening import loosen
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Problem, Rows
from solver.result import Result

FEW = 4  # where plans need more barred options than this, the runners-up differ too little to be of use


def _at_most(problem: Problem, options: Index, most: int) -> Problem:
    return problem.with_rows(Rows.single(problem.taken(options).astype(np.int64), most))


def fewest_barred(
    problem: Problem, barred: Index, clock: Clock, count: int
) -> Iterator[tuple[list[Result], bool]]:
    """Ever longer lists of plans, best first, each with whether it is complete and proven.

    Each plan takes as few of the `barred` options as any plan can, and is the best in which just those
    objects do. No two have the same ones. The complete list has `count` plans, or all that there are; but
    only the best if they need more than a FEW.
    """
    strict = _at_most(problem, barred, 0)
    first = loosen(strict, np.array([len(strict.rows) - 1]), portion(clock, 0.6))
    if first.result is None or not first.most:
        yield [], first.exact
        return
    latest, proven = first.result, first.exact
    results = [latest]
    problem = _at_most(problem, barred, first.most)
    while len(results) < count and first.most <= FEW:
        yield results, False
        assert latest.choice is not None
        takers = problem.owner[np.intersect1d(barred, latest.choice)]
        if clock.out or not len(takers):
            return
        problem = _at_most(problem, barred[np.isin(problem.owner[barred], takers)], len(takers) - 1)
        latest = best(problem, portion(clock, 0.5))
        proven &= latest.proven
        if latest.choice is None:
            break
        results = [*results, latest]
    yield results, proven
