"""The default method: presolve, price the rows, then search only where the prices leave doubt."""

from functools import partial

import numpy as np

from solver import highs
from solver.arrays import Mask, first_maxima
from solver.exact import maximise
from solver.methods.core import widen
from solver.methods.one_limit import one_limit
from solver.presolve import presolve
from solver.prices import Pricing, fits_floats, price
from solver.search import Search

PLAIN_OPTIONS = 2500  # with fewer options and several rows, cores are no faster than the plain program


def _by_structure(search: Search) -> Pricing | None:
    pricing = None
    if fits_floats(search.problem):
        if len(search.problem.rows) == 1:
            pricing = one_limit(search)
        if not search.done:
            pricing = pricing or price(search)
        if pricing and not search.done:
            widen(search, pricing)
    if not search.done and not pricing:
        maximise(search, partial(highs.direct, rationed=search.clock.rationed))
    return pricing


def auto(search: Search, among: Mask | None = None) -> Mask | None:
    """Search the plans that take only options `among` those marked.

    Returns the options that the cheapest plan of the best value may take, if that value is proven.
    """
    problem, pricing = search.problem, None
    part = presolve(problem, among, dominance=True)
    if part is None:
        search.exhaust()
        return None
    if among is None and problem.options < PLAIN_OPTIONS and len(part.problem.rows) > 1:
        maximise(search, highs.direct)
        if search.proven and not search.clock.out and problem.cost.any() and fits_floats(part.problem):
            pricing = price(Search(part.problem, search.clock))
    else:
        search.offer(first_maxima(-problem.cost, problem.starts))
        inner = part.search(search)
        pricing = None if inner.done else _by_structure(inner)
    if search.best is None or not search.proven:
        return None
    candidates = np.zeros(problem.options, dtype=bool)
    candidates[np.delete(part.settled, part.free)] = True
    candidates[part.options[pricing.within(search.value - part.offset)] if pricing else part.options] = True
    return candidates
