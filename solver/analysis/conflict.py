"""Groups of rows that cannot all hold, with none to spare."""

from collections.abc import Iterator

from solver.analysis.effort import any_plan, portion
from solver.analysis.lever import joined
from solver.arrays import Index
from solver.clock import Clock
from solver.problem import Problem
from solver.result import Conflict
from solver.verify import broken_rows


def only(problem: Problem, groups: list[Index], kept: list[int]) -> Problem:
    """The problem with the `kept` groups of rows, and with any row that is in no group."""
    wanted = set(kept)
    return problem.without_rows(joined([rows for k, rows in enumerate(groups) if k not in wanted]))


def conflict(problem: Problem, groups: list[Index], clock: Clock) -> Iterator[Conflict]:
    """Ever smaller conflicts of a problem that is proven to have no plan.

    Groups are dropped in batches for as long as the rest still has no plan, and a batch that cannot go is
    halved. A group whose trial runs out of time stays, so every state is a true conflict.
    """
    kept = list(range(len(groups)))
    minimal = True
    yield Conflict(kept, False)
    broken: list[set[int]] = []  # by each plan found: a trial without those rows needs no search
    batches = [kept] if kept else []
    while batches:
        if clock.out:
            return
        batch = batches.pop()
        trial = sorted(set(kept) - set(batch))
        rows = set(joined([groups[k] for k in trial]).tolist())
        if all(rows & each for each in broken):
            result = any_plan(only(problem, groups, trial), portion(clock, 0.3))
            if result.choice is not None:
                broken.append(set(broken_rows(problem, result.choice).tolist()))
            elif result.proven:
                kept = trial
                yield Conflict(kept, False)
                continue
            elif len(batch) == 1:
                minimal = False
        if len(batch) > 1:
            batches += [batch[: len(batch) // 2], batch[len(batch) // 2 :]]
    yield Conflict(kept, minimal)
