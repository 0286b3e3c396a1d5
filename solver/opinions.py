"""How far a floating-point solver is believed.

Its plans are always checked exactly. Its word that there is no better one is taken only from HiGHS, and only
on coarse amounts. Otherwise the proof is sought in our own arithmetic, and failing that a second search must
agree, of a program in which no amount is large.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver import highs
from solver.arrays import divisor, maxima, minima
from solver.exact import COARSE_VALUE, TRUSTED, Backend, maximise
from solver.methods.branching.tree import deepen
from solver.methods.enumeration import enumerate_rest
from solver.presolve import presolve
from solver.prices import can_be_priced, price
from solver.problem import Problem
from solver.result import Proof
from solver.search import Search

COARSE = 1000  # the largest amount in a row, in the row's own unit, on which HiGHS is believed
TRUSTED_BY_DIGITS = 10**6
LEAST_TICKS = 60  # for our own proof

Way = Callable[[Search], None]


def is_delicate(problem: Problem) -> bool:
    """Whether one unit is so small a part of the amounts that a tolerance may lose it."""
    rows, starts = problem.rows, problem.starts
    sizes, filled = np.abs(rows.amounts), rows.starts[:-1][np.diff(rows.starts) > 0]
    largest, units = np.maximum.reduceat(sizes, filled), np.gcd.reduceat(sizes, filled)
    if (largest // np.maximum(units, 1) > COARSE).any():
        return True
    steps = problem.value - minima(problem.value, starts)[problem.owner]
    return bool((maxima(steps, starts) // divisor(steps) > COARSE_VALUE).any())


def _apart(search: Search, outer: Search | None) -> Search:
    """A search for the same plans, which passes them on but keeps its bounds to itself."""
    apart = Search(search.problem, search.clock, outer=outer)
    apart.listener = lambda now: now.best is None or search.offer(now.best)
    apart.demand(search.wanted)
    return apart


def _opinion(search: Search, way: Way, *, told: bool) -> int:
    """The bound that a solver claims. Unless `told` the best plan, it has only that plan's value to beat."""
    apart = _apart(search, search)
    if told and search.best is not None:
        apart.offer(search.best)
    way(apart)
    return apart.bound


def check(search: Search, ticks: float) -> None:
    """Seek our own proof, whatever a solver has claimed, for about this much work."""
    apart = _apart(search, None if search.proven else search)
    part = presolve(search.problem)
    if part is None:
        apart.exhaust()
    elif not (inner := part.search(apart)).done:
        pricing = price(inner) if can_be_priced(inner.problem) else None
        if pricing:
            deepen(inner, pricing, LEAST_TICKS + ticks)
        enumerate_rest(inner, pricing)
    search.prove(apart.bound)


def _plainly(search: Search) -> None:
    maximise(search, partial(highs.direct, rationed=search.clock.rationed))


def _by_digits(backend: Backend) -> Way:
    return lambda search: maximise(search, backend, TRUSTED_BY_DIGITS, digits=True)


def improve(search: Search, *, rationed: bool) -> None:
    """Let HiGHS look for plans, where a proof would be of little use.

    Its own searches are much of what it can add, so they run unless the whole search is `rationed`.
    """
    way = partial(maximise, backend=partial(highs.direct, rationed=rationed))
    if is_delicate(search.problem):
        _opinion(search, way, told=True)
    else:
        way(search)


def consult(search: Search, first: Way = _plainly, *, is_highs: bool = True) -> None:
    """Run the `first` way, and others until the search is done. One that fails is followed by the next."""
    if search.done:
        return
    others = [_by_digits(highs.differently), _by_digits(highs.direct)]
    if not is_delicate(search.problem):
        others = [_plainly, partial(maximise, backend=highs.differently, trusted=TRUSTED)]
        if is_highs:
            for way in (first, *others[first is _plainly :]):
                if not search.done:
                    way(search)
            return
    began = search.clock.ticks
    claims = [_opinion(search, first, told=True)]
    if not search.done:
        check(search, search.clock.ticks - began)
    for way in others:
        if not search.done:
            claims.append(_opinion(search, way, told=False))
            standing = sorted(claim for claim in claims if claim >= search.wanted - search.step)
            if len(standing) > 1:
                search.prove(standing[1], Proof.CONFIRMED)
