"""Deciding the switches first. Their rows then fall away, so each case is a problem with few rows."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from solver.arrays import Mask, entries_of, maxima
from solver.methods.core import round_off
from solver.part import Part
from solver.presolve import presolve
from solver.prices import can_be_priced, price
from solver.problem import Problem
from solver.result import Proof, weakest
from solver.search import Search

MOST_CASES = 1024
ROUNDS = 3  # of a climb, in each of which every switch is tried
MOST_WORK = 20_000_000  # cases times options

Solve = Callable[[Search], Callable[[int], Mask] | None]
"""Solves a case. It may return what tells the options that a plan of some value may take."""


@dataclass
class _Case:
    part: Part
    bound: int
    within: Callable[[int], Mask] | None = None


def choices_of(problem: Problem, among: Mask) -> list[list[int]]:
    spans = (range(problem.starts[k], problem.starts[k + 1]) for k in problem.switches.tolist())
    return [[option for option in span if among[option]] for span in spans]


def has_few_cases(problem: Problem, among: Mask) -> bool:
    if not can_be_priced(problem):
        return False
    cases = math.prod(map(len, choices_of(problem, among)))
    return cases <= MOST_CASES and (cases <= 4 or cases * problem.options <= MOST_WORK)


def _part(problem: Problem, among: Mask, options: Sequence[int]) -> Part | None:
    """The case in which the switches take those options."""
    keep = among.copy()
    keep[entries_of(problem.starts, problem.switches)] = False
    keep[list(options)] = True
    return presolve(problem, keep, dominance=True)


def _parts(problem: Problem, among: Mask) -> Iterator[Part]:
    cases = itertools.product(*choices_of(problem, among))
    return filter(None, (_part(problem, among, options) for options in cases))


def _surveyed(search: Search, part: Part) -> _Case:
    """With a bound from its prices. A first plan from each promising case keeps the search even-handed."""
    inner = part.search(search, elsewhere=int(maxima(search.problem.value, search.problem.starts).sum()))
    pricing = None if inner.done else price(inner)
    if pricing:
        round_off(inner, pricing, slice(1))
    return _Case(part, part.offset + inner.bound, pricing.within if pricing else None)


def climb(search: Search, among: Mask) -> None:
    """For too many cases to list. It changes one switch at a time, for as long as that raises the bound.

    Each case on the way offers a plan, and nothing is proven.
    """
    choices = choices_of(search.problem, among)
    if not all(choices) or not can_be_priced(search.problem):
        return

    @cache
    def bound(options: tuple[int, ...]) -> float:
        part = None if search.done else _part(search.problem, among, options)
        return _surveyed(search, part).bound if part else -math.inf

    here = tuple(own[0] for own in choices)
    for _ in range(ROUNDS):
        for k, own in enumerate(choices):
            here = max([here, *((*here[:k], option, *here[k + 1 :]) for option in own)], key=bound)


def by_switches(search: Search, among: Mask, solve: Solve) -> Mask:
    """Returns the options that a plan of the best value may take, as far as that value is proven."""
    cases = []
    for part in _parts(search.problem, among):
        cases.append(_surveyed(search, part))
        if search.done:
            return among
    cases.sort(key=lambda case: -case.bound)
    left_open = search.floor - search.step  # a bound on the cases that were searched, but not to the end
    proof = Proof.EXACT
    for number, case in enumerate(cases):
        search.prove(max(case.bound, left_open), proof)
        if search.done:
            break
        elsewhere = max([left_open, *(later.bound for later in cases[number + 1 :])])
        inner = case.part.search(search, elsewhere=elsewhere)
        inner.prove(case.bound - case.part.offset)
        case.within = (None if inner.done else solve(inner)) or case.within
        proof = weakest(proof, inner.proof)
        if not inner.proven:
            left_open = max(left_open, inner.bound + case.part.offset)
    else:
        search.prove(left_open, proof)
    search.proof = weakest(search.proof, proof)  # each case has reported only its own
    return _candidates(search, cases)


def _candidates(search: Search, cases: list[_Case]) -> Mask:
    found = np.zeros(search.problem.options, dtype=bool)
    for case in cases:
        if case.bound >= search.value:
            found |= case.part.candidates(search.problem.options, case.within, search.value)
    return found
