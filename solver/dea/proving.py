"""The most efficient combination of units with one input, with a proof.

With one input x, a combination's efficiency is the most that output weights u can make of Σ u·y / Σ x over
its members, while u·y ≤ x for every unit left out. Whether any combination beats a given efficiency is then a
mixed-integer program, and asking that again with each better one (Dinkelbach's iteration) ends at the
optimum.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import highspy
import numpy as np

from solver.arrays import Floats, Index, divisor
from solver.clock import Clock
from solver.dea.combination import Combination, Contest
from solver.dea.swapping import swap_search
from solver.highs import quiet

MARGIN = 5e-7  # a combination must be better by this share to count as better
STARTS = 3  # of the local search, for a combination to beat


def _overflow(contest: Contest, key: Floats) -> float:
    """The least key at or below which the units cannot all be members; infinite if there is none."""
    order = np.argsort(key, kind="stable")
    over = np.flatnonzero(np.cumsum(contest.amounts[order, 0]) > contest.budgets[0])
    return float(key[order[over[0]]]) if len(over) else math.inf


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.where(above * np.ones_like(below) > 0, np.inf, 0), where=below > 0)


class _Program:
    """Columns: whether each unit is a member, its worth if so as a share of its input, and the weights."""

    def __init__(self, contest: Contest, yields: Floats, ceilings: Floats) -> None:
        count, self.contest = len(yields), contest
        self.highs = highs = quiet(mip_feasibility_tolerance=1e-8, mip_rel_gap=0.5)
        self.member, self.worth = np.arange(count), count + np.arange(count)
        self.sizes = contest.figures[:, 0] / contest.figures[:, 0].mean()
        # Of any set that overflows the budget some unit is left out, which limits the others' worth.
        most = np.array(
            [min(own @ ceilings, _overflow(contest, _ratio(own, yields).max(axis=1))) for own in yields]
        )
        highs.addVars(
            2 * count + len(ceilings),
            np.zeros(2 * count + len(ceilings)),
            np.concatenate([np.ones(count), most, ceilings]),
        )
        highs.changeColsIntegrality(count, self.member.astype(np.int32), np.ones(count, dtype=np.uint8))
        weights = 2 * count + np.arange(len(ceilings))
        for k in range(count):
            self.add(np.array([count + k, k]), [1, -most[k]], high=0)
            self.add(np.append(count + k, weights), [1, *-yields[k]], high=0)
            self.add(np.append([count + k, k], weights), [-1, 1, *yields[k]], high=1)
        # Half a unit of slack keeps the budget clear of the solver's tolerance on both sides.
        amounts, unit = contest.amounts[:, 0], divisor(contest.amounts[:, 0])
        room = int(contest.budgets[0]) // unit + 0.5
        shares = (amounts // unit).astype(float) / room
        self.add(self.member, shares, high=1)
        for k in np.flatnonzero(shares < 1).tolist():  # a unit that is left out does not fit
            self.add(self.member, shares + (self.member == k) * (1 - shares[k]), low=1 - shares[k])

    def add(
        self, columns: Index, amounts: Floats | list[float], low: float = -np.inf, high: float = np.inf
    ) -> None:
        self.highs.addRow(low, high, len(columns), columns.astype(np.int32), np.array(amounts, dtype=float))

    def better_than(self, efficiency: float, clock: Clock) -> tuple[np.ndarray | None, bool]:
        """A combination that seems to be better, and whether the search was finished."""
        highs, columns = self.highs, np.append(self.member, self.worth)
        gains = np.append(-(efficiency * (1 + MARGIN) + MARGIN / 5) * self.sizes, self.sizes)
        highs.changeColsCost(len(columns), columns.astype(np.int32), -gains)
        self.add(columns, gains, low=0)
        highs.setOptionValue("time_limit", clock.remaining)
        highs.setOptionValue("mip_max_improving_sols", 1)
        highs.cbMipInterrupt.clear()
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt() if clock.out else None)
        highs.run()
        if highs.getInfo().primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return None, highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        members = np.array(highs.getSolution().col_value[: len(self.member)]) > 0.5
        self.add(
            self.member, np.where(members, 1.0, -1.0), high=members.sum() - 1
        )  # it is judged once, exactly
        return members, False


def prove_best(contest: Contest, clock: Clock, seed: int = 0) -> Iterator[Combination]:
    """Ever better combinations; the last is `proven` unless time runs out. The one input has a budget."""
    best = None
    for best in swap_search(contest, clock, seed, STARTS):
        yield best
    if best is None:
        return
    yields = contest.figures[:, 1:] / contest.figures[:, :1]
    yields = yields[:, yields.any(axis=0)] / yields.max(axis=0)[yields.any(axis=0)]
    ceilings = np.array([_overflow(contest, _ratio(np.ones(1), column)) for column in yields.T])
    if np.isinf(ceilings).any():  # all that make some output fit together, and then nothing can match them
        members = contest.filled(yields[:, np.argmax(ceilings)] > 0, list(range(len(yields))))
        best = Combination(members, math.inf)
    if best.efficiency == math.inf or not len(ceilings):
        yield replace(best, proven=True)
        return
    program = _Program(contest, yields, ceilings)
    while not clock.out:
        found, finished = program.better_than(best.efficiency, clock)
        if found is None:
            yield replace(best, proven=finished)
            return
        if contest.competes(found) and contest.efficiency(found) > best.efficiency:
            yield (best := Combination(found, contest.efficiency(found)))
