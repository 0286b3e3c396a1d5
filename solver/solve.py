"""The entry point: the highest value, then the lowest cost at that value."""

from dataclasses import replace

from solver.clock import Clock
from solver.ilp import ilp
from solver.problem import Choice, Problem, Rows
from solver.result import Result, Status
from solver.search import Search


def solve(problem: Problem, *, time_limit: float = 10.0, gap: float = 0.0) -> Result:
    """The cheapest of the best plans, or the best plan found in `time_limit` seconds.

    With a `gap`, the search ends once the value is within that share of the bound.
    """
    clock = Clock(time_limit)
    if len(problem.stranded):
        return Result(Status.INFEASIBLE, method="ilp")
    search = Search(problem, clock, gap)
    if problem.objects:
        ilp(search)
    elif not search.offer(problem.starts[:-1]):
        search.exhaust()
    cheapest = False
    if search.best is not None and search.proven:
        tied = replace(problem, value=-problem.cost).with_rows(Rows.single(-problem.value, -search.value))
        ties = Search(tied, clock, listener=lambda s: s.best is not None and search.offer(s.best))
        ties.offer(search.best)
        ilp(ties)
        cheapest = ties.proven
    return report(search, "ilp", cheapest)


def report(search: Search, method: str, cheapest: bool = False) -> Result:
    """The search as it stands."""
    status, seconds = search.status, search.clock.elapsed
    bound = None if status is Status.INFEASIBLE else search.bound
    if search.best is None:
        return Result(status, bound=bound, method=method, seconds=seconds)
    return Result(status, search.best, search.value, search.cost, bound, cheapest, method, seconds)


def assess(problem: Problem, choice: Choice, method: str) -> Result:
    """The result for a plan found elsewhere, claiming only what is plain without a search."""
    search = Search(problem, Clock())
    if not search.offer(choice):
        raise ValueError("The plan does not pass the exact check.")
    return report(search, method)
