"""Solving ever wider cores: the options whose loss at the prices is smallest."""

import numpy as np

from solver.arrays import Index, Mask
from solver.methods.beam import beam
from solver.opinions import consult, improve
from solver.presolve import presolve
from solver.prices import Pricing
from solver.search import Search

# Each beam's alternatives for each row, its width, the share of them in play, and the least options to
# warrant it.
BEAMS = [(15, 64, 0.5, 0), (15, 400, 0.7, 300), (40, 400, 0.3, 3000), (60, 1000, 0.5, 3000)]
FIRST_CORE = 200  # alternatives
WHOLE = 2500  # with no more alternatives than this in doubt, they are all solved at once
RATIONED_WHOLE = 500  # with more, HiGHS would overrun a ration of ticks before it could be asked to stop
TICKS_FOR_EACH = 2  # alternative, in a core that cannot give the whole proof


def _ranked(search: Search, pricing: Pricing) -> Index:
    """The options in the order in which they join the core.

    The smallest losses alone would be all small objects, which cannot make up for a large one that
    does not fit. So they alternate with the smallest losses for the amount of value that they shift.
    """
    problem = search.problem
    shifted = np.abs(problem.value - problem.value[pricing.choice][problem.owner]).astype(float) + search.step
    place = np.full(problem.options, np.inf)
    for key in (pricing.loss, pricing.loss / shifted):
        order = np.argsort(np.where(problem.taken(pricing.choice), np.inf, key), kind="stable")
        place[order] = np.minimum(place[order], np.arange(problem.options))
    return np.argsort(place, kind="stable")


def _core(search: Search, pricing: Pricing, ranked: Index, size: int) -> Mask:
    core = (pricing.shares > 0) | search.problem.taken(pricing.choice)
    core[ranked[pricing.within(search.wanted)[ranked]][:size]] = True
    return core


def _solve(search: Search, pricing: Pricing, core: Mask, ticks: float) -> None:
    """Search the plans within the core, which is widened to hold the best plan if that is near."""
    problem = search.problem
    if search.best is not None and (~core[search.best]).sum() <= core.sum() - problem.objects:
        core = core | problem.taken(search.best)
    elsewhere = pricing.bound_without(core)
    if part := presolve(problem, core):
        inner = part.search(search, search.clock.stage(ticks), elsewhere)
        if ticks == np.inf:
            consult(inner)
        elif not inner.done:
            improve(inner, rationed=search.clock.rationed)
    else:
        search.prove(search.floor - search.step if elsewhere is None else elsewhere)


def round_off(search: Search, pricing: Pricing, beams: slice = slice(None)) -> None:
    """Offer the plans of ever wider beams."""
    if search.done:
        return
    problem, ranked = search.problem, _ranked(search, pricing)
    for each, width, share, least in BEAMS[beams]:
        if not search.done and problem.options >= least:
            beam(
                search, pricing, _core(search, pricing, ranked, each * (len(problem.rows) + 3)), width, share
            )


def widen(search: Search, pricing: Pricing) -> None:
    """Beams first, then cores."""
    round_off(search, pricing)
    solve_cores(search, pricing)


def solve_cores(search: Search, pricing: Pricing, *, whole: bool = False) -> None:
    """The core doubles until it holds all that a better plan could take, unless it is `whole` at once."""
    if search.done:
        return
    problem = search.problem
    ranked = _ranked(search, pricing)
    size = FIRST_CORE
    while not search.done:
        possible = pricing.within(search.wanted)
        in_doubt = possible.sum() - problem.objects
        if search.clock.rationed and in_doubt > RATIONED_WHOLE:
            return
        if whole or in_doubt <= max(2 * size, WHOLE):
            _solve(search, pricing, possible, np.inf)
            return
        _solve(search, pricing, _core(search, pricing, ranked, size), TICKS_FOR_EACH * size)
        size *= 2
