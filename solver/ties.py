"""The second stage: among the plans of the best value, the cheapest."""

from dataclasses import replace

import numpy as np

from solver.arrays import Mask, divisor, first_maxima, minima
from solver.methods.auto import auto, search_among
from solver.presolve import presolve
from solver.problem import Problem, Rows
from solver.result import Proof, weakest
from solver.search import Search

LEAST_TICKS = 250  # enough to settle most studies; half as many where the value took HiGHS to prove
SHARE = 0.1  # of the first stage's work


def polish(search: Search) -> None:
    """Let each object take a cheaper option of the same value, where the rows allow it."""
    problem, best = search.problem, search.best
    if best is None or not problem.objects:
        return
    alike = problem.value == problem.value[best][problem.owner]
    cheapest = first_maxima(
        -np.where(alike, problem.cost, problem.cost[best][problem.owner] + 1), problem.starts
    )
    savers = np.flatnonzero(problem.cost[cheapest] < problem.cost[best])
    # Halve a batch that does not fit, a bounded number of times.
    batches = [savers]
    for _ in range(64):
        if not batches or not len(savers) or search.best is None:
            break
        batch, trial = batches.pop(), search.best.copy()
        trial[batch] = cheapest[batch]
        if not search.offer(trial) and len(batch) > 1:
            batches += np.array_split(batch, 2)


def is_plainly_cheapest(search: Search) -> bool:
    problem = search.problem
    return search.best is not None and search.cost == int(minima(problem.cost, problem.starts).sum())


def _without_total_budget(problem: Problem) -> Rows:
    """A cheaper plan keeps a row that is the cost itself, so that row can go."""
    rows, priced = problem.rows, np.flatnonzero(problem.cost)
    cost = problem.cost[priced] // divisor(problem.cost)
    kept = np.ones(len(rows), dtype=bool)
    for row in np.flatnonzero(np.diff(rows.starts) == len(priced)).tolist():
        options, amounts = rows.entries(row)
        kept[row] = not (
            np.array_equal(options, priced) and np.array_equal(amounts // divisor(amounts), cost)
        )
    return rows.select(np.flatnonzero(kept))


def cheapen(search: Search, among: Mask | None, *, thorough: bool = False) -> bool:
    """Lower the cost at the proven value. Returns whether the plan is proven to be the cheapest.

    The work is bounded in ticks, so that it ends at the same plan every time; `thorough` lifts the bound.
    """
    problem = search.problem
    if search.best is None or is_plainly_cheapest(search):
        return search.best is not None
    rows = Rows.stack([_without_total_budget(problem), Rows.single(-problem.value, -search.value)])
    least = LEAST_TICKS if search.proof is Proof.EXACT else LEAST_TICKS / 2
    ticks = np.inf if thorough else least + problem.options / 100 + SHARE * search.clock.ticks

    def report(inner: Search) -> None:
        if inner.best is not None and inner.cost < search.cost:
            search.offer(inner.best)

    ties = Search(
        replace(problem, value=-problem.cost, rows=rows), search.clock.stage(ticks), listener=report
    )
    ties.offer(search.best)
    among = (np.ones(problem.options, dtype=bool) if among is None else among) | problem.taken(search.best)
    (auto if len(problem.switches) or problem.outline else search_among)(ties, among)
    if proven := ties.proven and ties.cost == search.cost:
        search.proof = weakest(search.proof, ties.proof)
    return proven


def offer_the_usual(search: Search) -> None:
    """The usual plan, if it still is one. A search that ends unproven keeps it, or a better one."""
    problem = search.problem
    if problem.usual is not None and problem.objects and (part := presolve(problem, problem.usual)):
        auto(part.search(search, search.clock.stage(LEAST_TICKS), elsewhere=search.bound))


def keep_to_the_usual(search: Search, *, thorough: bool = False) -> None:
    """Of the plans of the same value and cost, take the one found with most of the usual options."""
    problem, best = search.problem, search.best
    if problem.usual is None or best is None or problem.usual[best].all():
        return
    as_good = [Rows.single(-problem.value, -search.value), Rows.single(problem.cost, search.cost)]
    alike = replace(problem.with_rows(Rows.stack(as_good)), value=problem.usual.astype(np.int64), usual=None)
    ticks = np.inf if thorough else 4 * LEAST_TICKS + problem.options / 100 + search.clock.ticks
    nearest = Search(alike, search.clock.stage(ticks))
    nearest.offer(best)
    auto(nearest)
    if nearest.best is not None and search.offer(nearest.best) and search.best is best:
        search.best = nearest.best
