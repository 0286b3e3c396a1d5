"""Solving by groups: each group's ways of keeping its own rows are the options of a much smaller problem.

That problem has only the shared rows, and its bound is far tighter than the linear one (Dantzig and Wolfe).
Only the ways near each group's best are listed, and the list grows until it holds all that a better plan
could take.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats, Mask
from solver.clock import Clock
from solver.methods.groups.combining import Combiner
from solver.methods.groups.grouping import Grouping
from solver.presolve import presolve
from solver.prices import Pricing, Relaxation, price
from solver.problem import Problem
from solver.search import Search

FIRST_SHARE = 0.15  # of the options, within the first allowance of shortfall
DOUBLINGS = 12  # of that allowance, before a group is searched whole
WIDENING = 2
TRIAL_TICKS = 40  # for a list that cannot give the whole proof
LISTING_TICKS = 30
STEADY_ROWS = 10  # with no more shared rows, their prices hardly depend on which ways are listed
PROGRESS = 0.2  # the share of the gap that new prices must close, or the list is widened

Solve = Callable[[Search, Floats], object]


@dataclass(frozen=True, eq=False)
class Shortfalls:
    """The least shortfall of each group at some prices, and the bound that follows."""

    combiner: Combiner
    least: Floats
    ticks: float  # that it took to find them
    clock: Clock  # the search's

    @property
    def bound(self) -> float:
        return self.combiner.pricing.bound - math.fsum(self.least)

    def within(self, value: int) -> Mask:
        """The options that the cheapest plan worth `value` may take, if no plan is worth more."""
        clock = Clock(self.clock.remaining, self.clock.stop).stage(LISTING_TICKS + 3 * self.ticks)
        ways = self.combiner.ways(self.least + (self.bound - value), clock)
        return (
            self.combiner.pricing.within(value) if ways is None else ways.options(np.arange(len(ways.group)))
        )


def _listing_ticks(search: Search) -> float:
    """Ways that take much longer to list than this are too many to be of use."""
    return LISTING_TICKS + search.problem.options / 100


def _shortfalls(search: Search, grouping: Grouping, pricing: Pricing, ticks: float) -> Shortfalls | None:
    """None if there were too many ways, or some group has none."""
    combiner, clock = Combiner(grouping, pricing), search.clock.stage(ticks)
    least = np.full(grouping.count, np.inf)
    losses = pricing.loss[pricing.loss > search.step / 1e6]
    first = float(np.quantile(losses, FIRST_SHARE)) if len(losses) else search.step
    for allowance in [*(first * 2**k for k in range(DOUBLINGS)), math.inf]:
        ways = combiner.ways(np.where(np.isinf(least), allowance, -1), clock)
        if ways is None:
            return None
        least = np.minimum(least, ways.least())
        if np.isfinite(least).all():
            found = Shortfalls(combiner, least, clock.ticks, search.clock)
            search.prove(math.floor(found.bound))
            return found
    search.exhaust()
    return None


def _repriced(search: Search, known: Shortfalls, merged: Problem) -> Shortfalls:
    """At prices nearer to those that the listed ways put on the shared rows, if that lowers the bound."""
    grouping, prices = known.combiner.grouping, known.combiner.pricing.prices
    shared, filled = np.flatnonzero(~grouping.is_own), np.flatnonzero(np.diff(merged.rows.starts))
    master = Search(replace(merged, rows=merged.rows.select(filled)), search.clock)
    if not len(filled) or not (pricing := price(master, prices[shared[filled]])) or master.proven:
        return known
    proposed = prices * grouping.is_own
    proposed[shared[filled]] = pricing.prices
    # The ways that are not listed may be better at those prices, so a part of the step can be the better one.
    for share in (1, 1 / 3) if len(filled) <= STEADY_ROWS else (1 / 2, 1 / 6):
        trial = Relaxation(search.problem).at(prices + share * (proposed - prices))
        found = _shortfalls(search, grouping, trial, LISTING_TICKS + 3 * known.ticks)
        if found and found.bound < known.bound:
            return found
    return known


def solve_merged(merged: Search, rough: Floats, solve: Solve) -> None:
    if not (part := presolve(merged.problem)):
        merged.exhaust()
    elif not (inner := part.search(merged)).done:
        solve(inner, rough[part.rows])


def by_groups(search: Search, grouping: Grouping, pricing: Pricing, solve: Solve) -> Shortfalls | None:
    """`solve` searches the smaller problem, from rough prices. None if this gave no bound."""
    if not pricing.prices[grouping.is_own].any():
        return None
    if not (known := _shortfalls(search, grouping, pricing, _listing_ticks(search))):
        return None
    reach = max(float(known.least.mean()), search.step)
    tried = 0.0
    while not search.done:
        needed = known.bound - search.goal + search.step / 2
        is_last = needed <= WIDENING * reach
        reach = needed if is_last else reach
        ways = known.combiner.ways(known.least + reach, search.clock.stage(3 * _listing_ticks(search)))
        if ways is None:
            break
        merged, offset = ways.as_problem(), int(search.problem.value[ways.base].sum())
        if is_last or reach > tried:
            clock = search.clock if is_last else search.clock.stage(TRIAL_TICKS + merged.options / 100)
            unlisted = search.goal - 1 if is_last else math.floor(known.bound - reach)
            inner = search.nested(merged, ways.lift, offset, clock, unlisted)
            solve_merged(inner, known.combiner.pricing.prices[~grouping.is_own], solve)
        if is_last or search.done:
            break
        before = known
        known = _repriced(search, known, merged)
        tried = reach
        if before.bound - known.bound < PROGRESS * (before.bound - search.wanted):
            reach *= WIDENING
    return known
