"""Trying every plan, by meeting in the middle. All in integers of any size.

The objects are split in two halves, and each half's choices are listed. A plan is a pair of them. Comparing
a pair in a row needs only the ranks of the halves' sums, so millions of pairs are checked at once.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from solver.arrays import Index, Ints, Mask
from solver.presolve import presolve
from solver.prices import Pricing
from solver.problem import Problem
from solver.search import Search

AT_ONCE = 20  # with no more than 2 to this power of plans, nothing is quicker
ALWAYS = 25  # likewise, however many rows there are and whatever the allowance of work
MOST_BITS = 28  # likewise, as a last resort
MOST_CHECKS = 2_000_000_000  # plans times rows, in that last resort
PAIRS = 500_000  # in one batch

Ranks = NDArray[np.int32]


def bits(problem: Problem) -> float:
    """The number of plans, as a power of two."""
    return float(np.log2(np.diff(problem.starts)).sum())


def _listed(problem: Problem, objects: list[int]) -> Index:
    """Every choice of these objects, shape (choices, objects), the most valuable and then cheapest first."""
    sizes = np.diff(problem.starts)[objects]
    picks = np.indices(sizes.tolist()).reshape(len(objects), int(sizes.prod())).T + problem.starts[objects]
    picks = picks[np.argsort(problem.cost[picks].sum(axis=1), kind="stable")]
    return picks[np.argsort(-problem.value[picks].sum(axis=1), kind="stable")]


def _halves(problem: Problem) -> tuple[Index, Index]:
    sizes = np.diff(problem.starts).tolist()
    halves = (list[int](), list[int]())
    counts = [1, 1]
    for item in sorted(range(problem.objects), key=lambda k: -sizes[k]):
        smaller = int(counts[1] < counts[0])
        halves[smaller].append(item)
        counts[smaller] *= sizes[item]
    return _listed(problem, halves[0]), _listed(problem, halves[1])


def _sums(problem: Problem, first: Index, second: Index) -> Iterator[tuple[Ints, Ints]]:
    """For each row, what the first half's choices leave of it, and what the second's use."""
    for row, most in enumerate(problem.rows.most.tolist()):
        amounts = problem.dense(row)
        if problem.rows.most.dtype == object:
            amounts = amounts.astype(object)
        yield most - amounts[first].sum(axis=1), amounts[second].sum(axis=1)


def _ranked(problem: Problem, first: Index, second: Index) -> tuple[Index, Index, list[tuple[Ranks, Ranks]]]:
    """The choices that may be part of a plan. A pair fits if, in each row, its second rank is the lower."""
    useful: tuple[Mask, Mask] = np.ones(len(first), dtype=bool), np.ones(len(second), dtype=bool)
    ranks = []
    for left, used in _sums(problem, first, second):
        levels, level = np.unique(used, return_inverse=True)
        fitting = np.searchsorted(levels, left, side="right")
        useful[0][fitting == 0] = useful[1][level >= fitting.max()] = False
        if len(levels) > 1 and fitting.min() < fitting.max():
            ranks.append((fitting.astype(np.int32), level.astype(np.int32)))
    return first[useful[0]], second[useful[1]], [(a[useful[0]], b[useful[1]]) for a, b in ranks]


def enumerate_plans(search: Search, most_bits: float = MOST_BITS) -> None:
    """Offer the cheapest best plan and prove it, unless there are too many plans or the search ends."""
    problem = search.problem
    if search.done or (size := bits(problem)) > most_bits:
        return
    if size > ALWAYS and 2**size * len(problem.rows) > MOST_CHECKS:
        return
    search.clock.tick(0.5 + len(problem.rows) * (0.05 + 2 ** (size / 2) / 10_000))
    first, second, ranks = _ranked(problem, *_halves(problem))
    values = problem.value[first].sum(axis=1), problem.value[second].sum(axis=1)
    batch = PAIRS // max(len(second), 1) + 1
    for begin in range(0, len(first), batch):
        if search.clock.out if size > ALWAYS else search.clock.late:
            return
        # A tie with the best plan may be cheaper, so it is of use too.
        useful = search.least if search.best is None else max(search.least, search.value)
        partners = int((values[1] >= useful - values[0][begin]).sum())
        if not partners:
            break
        span = slice(begin, begin + batch)
        fits = np.ones((len(first[span]), partners), dtype=bool)
        for fitting, level in ranks:
            fits &= level[:partners] < fitting[span, None]
        search.clock.tick(0.2 + fits.size * len(ranks) / 4e6)
        paired = np.flatnonzero(fits.any(axis=1))
        if len(paired):
            plans = np.hstack([first[begin + paired], second[fits.argmax(axis=1)[paired]]])
            worth = problem.value[plans].sum(axis=1)
            plans = plans[worth == worth.max()]
            search.offer(np.sort(plans[problem.cost[plans].sum(axis=1).argmin()]))
    search.exhaust()


def enumerate_rest(search: Search, pricing: Pricing | None, most_bits: float = MOST_BITS) -> None:
    """Likewise, among the options that the prices leave to a better plan."""
    if search.done:
        return
    if part := presolve(search.problem, pricing.within(search.wanted) if pricing else None):
        enumerate_plans(part.search(search), most_bits)
    else:
        search.exhaust()
