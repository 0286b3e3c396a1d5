"""The most efficient combination, with a proof that does not rest on one word from HiGHS.

Few combinations are all scored. Otherwise, with one input, a mixed-integer program asks for a better one
until there is none (Dinkelbach's iteration), and a second program, put another way, must agree.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.arrays import Mask
from solver.clock import Clock
from solver.dea import swapping
from solver.dea.combination import PROVEN_TO, Combination, Contest, Doubt, Proof
from solver.dea.listing import few_combinations
from solver.dea.programs import WAYS, Challenge, CutShort, SolverFailed, WithinLimits
from solver.dea.swapping import swap_search

MARGIN = 5e-7  # a combination must be better by this share to count as better
STARTS = 3  # of the local search, for a combination to beat


def _bar(efficiency: float) -> float:
    """What a combination must reach to count as better."""
    return efficiency * (1 + MARGIN) + MARGIN / 5


class _Prover:
    """Each step yields `best` whenever it changes."""

    def __init__(self, contest: Contest, clock: Clock) -> None:
        self.contest, self.clock = contest, clock
        self.doubt: Doubt = "time"
        self.best = Combination(np.zeros(len(contest.figures), dtype=bool), -math.inf)

    @property
    def unbeatable(self) -> bool:
        return _bar(self.best.efficiency) >= self.contest.ceiling

    def offer(self, members: Mask) -> Iterator[Combination]:
        if self.contest.competes(members) and self.contest.efficiency(members) > self.best.efficiency:
            self.best = Combination(members, self.contest.efficiency(members), doubt=self.doubt)
            yield self.best

    def proven(self, proof: Proof, most: float) -> Combination:
        """No combination is above `most`. The best must really be that near to it."""
        if self.best.members.any() and self.best.efficiency < math.inf:
            least = self.contest.at_least(self.best.members)
            if most - least > PROVEN_TO * max(least, 1):
                raise SolverFailed
        return self.best.proven_by(proof)

    def enumerate(self, combinations: list[Mask]) -> Iterator[Combination]:
        most = -math.inf
        for members in combinations:
            if self.clock.out:
                raise CutShort
            if (bound := self.contest.at_most(members)) > self.best.efficiency + 1e-9:
                yield from self.offer(members)
            most = max(most, bound)
            if self.unbeatable:
                yield self.proven("bound", self.contest.ceiling)
                return
        yield self.proven("enumeration", most)

    def holding(self, held: Mask) -> Mask | None:
        """A combination that competes and has these members. None if two runs agree that there is none."""
        contest = self.contest
        order = list(range(len(held)))
        denials = 0
        if (contest.left(held) < 0).any():
            return None
        if contest.competes(members := contest.filled(held, order)):
            return members
        for way in WAYS:
            try:
                found = WithinLimits(contest, way, held).solve(self.clock)
            except SolverFailed:
                continue
            if found is not None and contest.competes(members := contest.filled(found, order)):
                return members
            denials += found is None
            if denials == 2:
                return None
        raise SolverFailed

    def unrivalled(self) -> Iterator[Combination]:
        """A combination with all the units that make some output, which nothing can match."""
        for makers in (self.contest.figures[:, self.contest.inputs :] > 0).T:
            if makers.any() and not self.unbeatable and (members := self.holding(makers)) is not None:
                yield from self.offer(members)

    def challenge(self, program: Challenge) -> Iterator[Combination]:
        while not self.unbeatable:
            known = self.best
            if (found := program.better_than(_bar(known.efficiency), known, self.clock)) is None:
                return
            yield from self.offer(found)
            if self.best is known:  # only HiGHS's tolerance let it through
                program.rule_out(found)

    def confirm(self) -> Iterator[Combination]:
        """Ask in one way after another, until two agree. A way that fails, or is refuted, does not count."""
        vouched = -math.inf  # an earlier way found that nothing reaches this
        for way in WAYS:
            try:
                yield from self.challenge(Challenge(self.contest, way))
            except SolverFailed:
                continue
            if self.unbeatable:
                yield self.proven("bound", self.contest.ceiling)
                return
            if self.best.efficiency < vouched:
                yield self.proven("two-runs", vouched)
                return
            vouched = _bar(self.best.efficiency)
            self.best = replace(self.best, doubt="one-run")
            yield self.best
        raise SolverFailed

    def search(self, seed: int, starts: int) -> Iterator[Combination]:
        for found in swap_search(self.contest, self.clock, seed, starts):
            yield from self.offer(found.members)

    def prove(self, seed: int) -> Iterator[Combination]:
        contest, provable = self.contest, self.contest.inputs == 1
        yield from self.search(seed, STARTS)  # first, so that even a short time gives a good combination
        if (combinations := few_combinations(contest, self.clock)) is not None:
            yield from self.enumerate(combinations)
            return
        if self.clock.out:
            raise CutShort
        if not provable:
            self.doubt, self.best = "search", replace(self.best, doubt="search")
            yield from self.search(seed, swapping.STARTS)
        if not self.best.members.any():
            if (members := self.holding(self.best.members)) is None:
                yield self.best.proven_by("two-runs")
                return
            yield from self.offer(members)
        if provable and not contest.against_all:
            yield from self.unrivalled()
        if self.unbeatable:
            yield self.proven("bound", contest.ceiling)
        elif provable:
            yield from self.confirm()
        else:
            yield self.best


def prove_best(
    contest: Contest, clock: Clock, seed: int = 0, start: Mask | None = None
) -> Iterator[Combination]:
    """Ever better combinations, none worse than `start`. The last has a `proof`, or else says why not.

    There are none if no unit fits. With several inputs and many combinations, it is only a local search.
    """
    if not contest.affordable.any():
        return
    prover = _Prover(contest, clock)
    try:
        if start is not None:
            yield from prover.offer(start)
        yield from prover.prove(seed)
    except CutShort:
        return
    except (SolverFailed, ArithmeticError):
        yield replace(prover.best, doubt="solver")
