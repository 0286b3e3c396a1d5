"""The entry point: the highest value, then the lowest cost at that value."""

import threading
from collections.abc import Callable

from solver.clock import Clock
from solver.methods.auto import auto
from solver.methods.named import METHODS, run_named
from solver.problem import Choice, Problem
from solver.result import MethodError, Proof, Result, Status, weakest
from solver.search import Search
from solver.ties import cheapen, is_plainly_cheapest, keep_to_the_usual, offer_the_usual, polish


def solve(
    problem: Problem,
    *,
    time_limit: float = 10.0,
    gap: float = 0.0,
    method: str = "auto",
    solver: str | None = None,
    seed: int = 0,
    thorough: bool = False,
    start: Choice | None = None,
    bound: int | None = None,
    proof: Proof | None = None,
    stop: threading.Event | None = None,
    progress: Callable[[Result], object] | None = None,
) -> Result:
    """The cheapest of the best plans, or the best plan found in `time_limit` seconds.

    With a `gap`, the search ends once the value is within that share of the bound; an infinite one ends it
    at the first plan. `solver` names the PuLP solver for the method "ilp", and `seed` is for "flip".
    `thorough` gives the search for the cheapest tie all the time that is left. `start` is a plan to improve
    on, and `bound` one that is proven already, by a `proof` of some kind. Setting `stop` ends the search,
    and `progress` is given each better plan or bound.
    """
    if method not in METHODS:
        raise MethodError(f"There is no method {method!r}. Choose from {', '.join(METHODS)}.")
    if solver and method != "ilp":
        raise MethodError("A solver can be chosen only for the method ilp.")
    if len(problem.stranded):
        return Result(Status.INFEASIBLE, method=method, proof=Proof.EXACT)

    def tell(search: Search) -> None:
        if progress:
            progress(report(search, method))

    search = Search(problem, Clock(time_limit, stop), gap, tell if progress else None)
    tell(search)
    if start is not None:
        search.offer(start)
    offer_the_usual(search)
    if bound is not None:
        search.prove(bound, weakest(proof))
    if not problem.objects:
        search.settle_if_trivial()
    among = None
    if method == "auto":
        among = auto(search)
    else:
        run_named(search, method, solver, seed)
    polish(search)
    cheapest = cheapen(search, among, thorough=thorough) if search.proven else is_plainly_cheapest(search)
    keep_to_the_usual(search, thorough=thorough)
    return report(search, method, cheapest)


def report(search: Search, method: str, cheapest: bool = False) -> Result:
    """The search as it stands."""
    planned = search.best is not None
    return Result(
        status=search.status,
        choice=search.best,
        value=search.value if planned else None,
        cost=search.cost if planned else None,
        bound=None if search.status is Status.INFEASIBLE else search.bound,
        cheapest=cheapest,
        method=method,
        seconds=search.clock.elapsed,
        rounds=search.rounds if method == "bissa" else None,
        short_of_memory=search.clock.short_of_memory and not search.proven,
        proof=search.proof,
        visited=search.visited,
    )


def assess(problem: Problem, choice: Choice, method: str, known: Result | None = None) -> Result:
    """The result for a plan found elsewhere, claiming only what is plain or `known` from a search."""
    search = Search(problem, Clock())
    if not search.offer(choice):
        raise ValueError("The plan does not pass the exact check.")
    if known and known.bound is not None:
        search.prove(known.bound, weakest(known.proof))
    as_cheap = (
        known is not None and known.cheapest and (known.value, known.cost) == (search.value, search.cost)
    )
    return report(search, method, as_cheap or is_plainly_cheapest(search))
