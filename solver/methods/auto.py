"""The default method: presolve, price the rows, then search only where the prices leave doubt.

Our own arithmetic goes first, each method for an allowance of work. HiGHS gets what is still open after that.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from solver.arrays import Floats, Mask, first_maxima
from solver.methods.branching.foresight import Foresight
from solver.methods.branching.tree import deepen
from solver.methods.core import round_off, solve_cores
from solver.methods.enumeration import ALWAYS, AT_ONCE, enumerate_plans, enumerate_rest
from solver.methods.groups.fusing import by_fusing
from solver.methods.groups.grouping import Grouping, grouped
from solver.methods.groups.sampling import rough_prices
from solver.methods.groups.solving import Shortfalls, by_groups
from solver.methods.one_limit import one_limit
from solver.methods.outlines.solving import by_outline
from solver.methods.packing.solving import Packing, by_packing
from solver.methods.switches import by_switches, climb, has_few_cases
from solver.methods.tabu import is_tangled, tabu
from solver.methods.window import meet
from solver.opinions import consult, is_delicate
from solver.part import Part
from solver.presolve import presolve
from solver.prices import CUTTING_ROWS, Pricing, Relaxation, can_be_priced, price
from solver.search import Search

PLAIN_OPTIONS = 2500  # with fewer options, cores are no faster than the plain program
SAMPLED_OPTIONS = 12_000  # with more, many groups are priced from a sample
TICKS = 20  # for the first turn at branching, on a small problem
TURNS = 4  # after that one, each three times as long
PROMISING = 0.3  # the share of the gap that a turn must close to earn the next
FEW_ROWS = 5
PACKING_TICKS = 4000
FORESIGHT_TICKS = 500  # of branching, to tell whether it would end within the overtime
OVERTIME_TICKS = 6_000_000  # over the square of the rows, since with more of them HiGHS gains on us

Sieve = Pricing | Shortfalls | Packing
"""What tells the options that a plan of some value may take."""


def _priced(search: Search, rough: Floats | None = None) -> Pricing | None:
    """Settles a tiny problem, or one with one row. Returns the pricing, if it came to one."""
    enumerate_plans(search, AT_ONCE)
    pricing = None
    if not search.done and len(search.problem.rows) == 1 and not search.problem.is_long:
        pricing = one_limit(search)
    if pricing or search.done:
        return pricing
    return price(search, rough)


def _closes(
    search: Search, pricing: Pricing, ticks: float, share: float, foresight: Foresight | None = None
) -> bool:
    """Branch for this much work. Returns whether that closed such a share of the gap."""
    before = search.bound - search.goal + search.step
    deepen(search, pricing, ticks, foresight)
    return search.bound - search.goal + search.step <= (1 - share) * before


def _by_arithmetic(search: Search, pricing: Pricing, grouping: Grouping | None = None) -> Sieve | None:
    problem = search.problem
    known: Sieve | None = None
    rows, ticks = len(problem.rows), TICKS + problem.options / 200
    round_off(search, pricing, slice(1))
    meet(search, pricing)
    if FEW_ROWS < rows <= CUTTING_ROWS and problem.options >= PLAIN_OPTIONS:
        round_off(search, pricing, slice(1, 2))
    promising = _closes(search, pricing, ticks, PROMISING)
    enumerate_rest(search, pricing, ALWAYS)
    branches_first = promising or rows <= FEW_ROWS  # it is then usually quicker than packing
    if not branches_first:
        known = by_packing(search, pricing, PACKING_TICKS)
    if grouping and not search.done:
        known = by_groups(search.rationed(4 * ticks), grouping, pricing, _unaided) or known
    if search.done or (grouping and by_fusing(search, grouping, pricing, _ungrouped)):
        return known
    # HiGHS is slow where the rows are few, and has to run twice on delicate amounts.
    sure = 2 if is_delicate(problem) or rows <= FEW_ROWS else int(promising or rows > CUTTING_ROWS)
    is_short = rows <= CUTTING_ROWS and problem.options < PLAIN_OPTIONS and is_delicate(problem)
    foresight = Foresight(OVERTIME_TICKS / max(rows, 10) ** 2) if is_short else None
    for turn in range(1, TURNS + 1):
        if turn <= sure or promising:
            promising = _closes(search, pricing, ticks * 3**turn, PROMISING, foresight)
        if turn == 1 and rows <= CUTTING_ROWS and problem.options >= PLAIN_OPTIONS:
            round_off(search, pricing, slice(1 if rows <= FEW_ROWS else 2, None))
    if branches_first:
        known = by_packing(search, pricing, PACKING_TICKS) or known
    if foresight and foresight.most:
        deepen(search, pricing, FORESIGHT_TICKS, foresight)
    return known


def _to_the_end(search: Search, pricing: Pricing | None) -> None:
    problem = search.problem
    enumerate_rest(search, pricing)
    if pricing:
        solve_cores(
            search, pricing, whole=problem.options < PLAIN_OPTIONS or len(problem.rows) > CUTTING_ROWS
        )
    elif not search.done:
        consult(search)
    if not search.done and not search.clock.short_of_memory:  # HiGHS has failed, or would overrun a ration
        deepen(search, pricing or Relaxation(problem).at(np.zeros(len(problem.rows))))


def _unaided(search: Search, rough: Floats) -> Pricing | None:
    """Without groups, and without HiGHS's search."""
    pricing = _priced(search, rough)
    if pricing and not search.done:
        _by_arithmetic(search, pricing)
    return pricing


def _ungrouped(search: Search, rough: Floats) -> None:
    pricing = _unaided(search, rough)
    if not search.clock.rationed:
        _to_the_end(search, pricing)


def _by_structure(search: Search) -> Sieve | None:
    problem = search.problem
    known: Sieve | None = None
    enumerate_plans(search, AT_ONCE)
    if not can_be_priced(problem):
        consult(search)
        return None
    grouping = None if search.done else grouped(problem)
    crowd = grouping if grouping and grouping.is_crowded else None
    if crowd and problem.options > SAMPLED_OPTIONS and (rough := rough_prices(crowd, search.clock)):
        known = by_groups(search, crowd, rough, _ungrouped)
    pricing = _priced(search)
    if pricing and crowd and not search.done:
        known = by_groups(search, crowd, pricing, _ungrouped)
    if pricing and not search.done:
        known = _by_arithmetic(search, pricing, None if crowd else grouping) or known
    _to_the_end(search, pricing)
    return known or pricing


def _by_prices_alone(search: Search) -> Pricing | None:
    """For a tangle of conjunctions, whose many rows make beams and our own branching slow and of no use."""
    pricing = _priced(search)
    _to_the_end(search, pricing)
    return pricing


def search_among(search: Search, among: Mask | None) -> tuple[Part, Sieve | None] | None:
    """Search the plans that take only options `among` those marked. Returns the part that it came down to."""
    problem = search.problem
    part = presolve(problem, among, dominance=True)
    if part is None:
        search.exhaust()
        return None
    search.offer(first_maxima(-problem.cost, problem.starts))
    inner = part.search(search)
    return part, None if inner.done else (_by_prices_alone if is_tangled(problem) else _by_structure)(inner)


def _one_case(search: Search) -> Callable[[int], Mask] | None:
    sieve = _by_structure(search)
    return sieve.within if sieve else None


def auto(search: Search, among: Mask | None = None) -> Mask | None:
    """Likewise. Returns the options that the cheapest plan of the best value may take, if that is proven."""
    if is_tangled(search.problem):
        tabu(search)
    among = np.ones(search.problem.options, dtype=bool) if among is None else among
    if search.problem.outline and can_be_priced(search.problem):
        by_outline(search, among, partial(search_among, among=None))
        if search.done:
            return None
    elif len(search.problem.switches):
        if has_few_cases(search.problem, among):
            candidates = by_switches(search, among, _one_case)
            return candidates if search.best is not None and search.proven else None
        climb(search, among)
    found = search_among(search, among)
    if found is None or search.best is None or not search.proven:
        return None
    part, sieve = found
    return part.candidates(search.problem.options, sieve.within if sieve else None, search.value)
