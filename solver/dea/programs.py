"""The mixed-integer programs that look for a combination. What they find is checked outside them.

With one input x, a combination's efficiency is the most that output weights u can make of Σ u·y / Σ x over
its members, while u·y ≤ x for every rival. Whether any combination beats a given efficiency is then linear.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from solver.arrays import Floats, Index, Ints, Mask, divisor
from solver.clock import Clock
from solver.dea.combination import Combination, Contest
from solver.highs import quiet
from solver.shutdown import run_highs

_Status = highspy.HighsModelStatus
FEASIBILITY = 1e-8
MAGNIFIED = 1e3  # so that a millionth of a score is far above the tolerance on the objective


class CutShort(Exception):
    """Time ran out, or the search was stopped."""


class SolverFailed(Exception):
    """HiGHS ended with an error, or said something that is known to be false."""


@dataclass(frozen=True)
class Way:
    """One way to put a question. No two share the order of the units, the digits or the random choices."""

    number: int
    base: int  # of the digits in which the limits are written
    presolve: bool
    maximising: bool  # finds the greatest gain, instead of asking whether there is any


WAYS = (
    Way(0, 2**14, presolve=True, maximising=True),
    Way(1, 10**4, presolve=False, maximising=True),
    Way(2, 2**10, presolve=False, maximising=False),
    Way(3, 10**3, presolve=True, maximising=False),
)


class WithinLimits:
    """Is there a set of units, with all that are `held`, within the budgets and up to the least totals?"""

    def __init__(self, contest: Contest, way: Way, held: Mask | None = None) -> None:
        count = len(contest.figures)
        self.way = way
        self.ruled_out = set[bytes]()
        self.highs = quiet(
            mip_feasibility_tolerance=FEASIBILITY,
            mip_rel_gap=0.0,
            small_matrix_value=1e-12,
            presolve="on" if way.presolve else "off",
            random_seed=way.number,
        )
        self.affordable = contest.affordable
        order = np.random.default_rng(way.number).permutation(count) if way.number else np.arange(count)
        low = np.zeros(count) if held is None else held.astype(float)
        high = self.affordable.astype(float)
        self.member = self.columns(low[order], high[order], whole=True)[np.argsort(order)]
        usable = self.member[self.affordable]
        for amounts, most in zip(contest.amounts[self.affordable].T, contest.budgets.tolist(), strict=True):
            self.at_most(usable, amounts, most)
        for made, least in zip(contest.made[self.affordable].T, contest.least.tolist(), strict=True):
            self.at_most(usable, -made, -least)

    def columns(self, low: Floats, high: Floats, *, whole: bool = False) -> Index:
        added = self.highs.getNumCol() + np.arange(len(low))
        self.highs.addVars(len(low), low, high)
        if whole:
            self.highs.changeColsIntegrality(
                len(low), added.astype(np.int32), np.ones(len(low), dtype=np.uint8)
            )
        return added

    def row(self, columns: Index | Sequence[int], amounts: Floats | Sequence[float], most: float) -> None:
        indices, values = np.array(columns, dtype=np.int32), np.array(amounts, dtype=float)
        if self.highs.addRow(-np.inf, most, len(indices), indices, values) == highspy.HighsStatus.kError:
            raise SolverFailed

    def at_most(self, columns: Index, amounts: Ints, most: int) -> None:
        """A row of whole amounts, written digit by digit with carries, so that no tolerance can blur it."""
        unit = divisor(amounts)
        base = self.way.base
        reach = np.array([len(columns) + 2.0])
        rest = np.array([each // unit for each in [*amounts.tolist(), most]], dtype=object)
        carried: list[int] = []
        while True:
            is_last = np.abs(rest).max() < base
            signs = np.where(rest < 0, -1, 1)
            digits, rest = (signs * (np.abs(rest) % base)).astype(float), signs * (np.abs(rest) // base)
            carry = [] if is_last else self.columns(-reach, reach, whole=True).tolist()
            weights = [*digits[:-1], *[1.0] * len(carried), *[-base] * len(carry)]
            self.row([*columns, *carried, *carry], weights, digits[-1])
            if is_last:
                return
            carried = carry

    def rule_out(self, members: Mask) -> None:
        self.row(self.member, np.where(members, 1.0, -1.0), members.sum() - 1)
        self.ruled_out.add(members.tobytes())

    def solve(self, clock: Clock) -> Mask | None:
        """The members of a solution, or None if there is none."""
        highs = self.highs
        if clock.out:
            raise CutShort
        highs.setOptionValue("time_limit", clock.remaining)
        highs.cbMipInterrupt.clear()
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt() if clock.out else None)
        run_highs(highs)
        status = highs.getModelStatus()
        if status == _Status.kInfeasible and not clock.out:
            return None
        is_solved = highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
        if is_solved and (status in (_Status.kOptimal, _Status.kSolutionLimit) or clock.out):
            return np.array(highs.getSolution().col_value)[self.member] > 0.5
        raise CutShort if clock.out or status == _Status.kTimeLimit else SolverFailed


def _overflow(contest: Contest, key: Floats) -> float:
    """The least key at or below which the units cannot all be members; infinite if there is none."""
    order = np.argsort(key, kind="stable")
    over = np.flatnonzero(np.cumsum(contest.amounts[order, 0]) > contest.budgets[0])
    return float(key[order[over[0]]]) if len(over) else math.inf


def _ratio(above: Floats, below: Floats) -> Floats:
    return np.divide(above, below, out=np.where(above * np.ones_like(below) > 0, np.inf, 0), where=below > 0)


def _ceilings(contest: Contest, yields: Floats) -> tuple[Floats, Floats]:
    """The most that each output can weigh, and that each unit can be worth as a share of its input."""
    if contest.against_all:
        return np.ones(yields.shape[1]), np.ones(len(yields))
    # Of any set that overflows the budget some unit is left out, which limits the others' worth.
    # So is one of those that make an output, since no score is without limit.
    weights = np.array(
        [min(_overflow(contest, _ratio(np.ones(1), made)), 1 / made[made > 0].min()) for made in yields.T]
    )
    worths = [min(own @ weights, _overflow(contest, _ratio(own, yields).max(axis=1))) for own in yields]
    return weights, np.array(worths)


class Challenge(WithinLimits):
    """Does any combination beat a given efficiency? There is one input, and no score is without limit.

    Further columns: each unit's worth if it is a member, as a share of its input, and the output weights.
    """

    def __init__(self, contest: Contest, way: Way) -> None:
        super().__init__(contest, way)
        spent, made = contest.figures[:, 0], contest.figures[:, 1:]
        yields = made[:, made.any(axis=0)] / spent[:, None]
        yields /= yields.max(axis=0)
        heaviest, most = _ceilings(contest, yields)
        self.sizes = spent * self.affordable / spent[self.affordable].mean()
        self.worth = self.columns(np.zeros(len(most)), most)
        weights = self.columns(np.zeros(len(heaviest)), heaviest)
        for k, (member, worth) in enumerate(zip(self.member, self.worth, strict=True)):
            self.row([worth, member], [1, -most[k]], 0)
            self.row([worth, *weights], [1, *-yields[k]], 0)
            self.row([worth, member, *weights], [-1, 1, *yields[k]], 1)
        self._leave_no_room(contest.amounts[:, 0].astype(object), int(contest.budgets[0]))

    def _leave_no_room(self, amounts: Ints, budget: int) -> None:
        """The members and the cheapest unit left out are over the budget together."""
        order = np.array(sorted(np.flatnonzero(self.affordable), key=amounts.__getitem__))
        # Column k may be 1 only if the k + 1 cheapest are members, and then adds the step up to the next.
        unbroken = self.columns(np.zeros(len(order)), np.ones(len(order)), whole=True)
        for k, unit in enumerate(order):
            self.row([unbroken[k], self.member[unit]], [1, -1], 0)
            if k:
                self.row([unbroken[k], unbroken[k - 1]], [1, -1], 0)
        dearest = amounts[order[-1]]
        steps = np.array(
            [*np.diff(amounts[order]), budget // dearest * dearest], dtype=object
        )  # last: none left
        columns = np.append(self.member[order], unbroken)
        self.at_most(columns, -np.append(amounts[order], steps), amounts[order[0]] - budget - 1)

    def better_than(self, bar: float, known: Combination, clock: Clock) -> Mask | None:
        """A combination that seems to reach the `bar`, or None if there is none. The bar may only rise.

        A run that maximises is not told of the `known` combination, and has failed if it overlooks it.
        """
        columns, gains = np.append(self.member, self.worth), np.append(-bar * self.sizes, self.sizes)
        self.highs.changeColsCost(len(columns), columns.astype(np.int32), -MAGNIFIED * gains)
        self.highs.clearSolver()
        if not self.way.maximising:
            self.row(columns, -gains, 0)
            self.highs.setOptionValue("mip_max_improving_sols", 1)
            return self.solve(clock)
        found = self.solve(clock)
        if found is not None and clock.out:  # the best so far, with no bound to go by
            return found
        most = -math.inf if found is None else -self.highs.getInfo().mip_dual_bound / MAGNIFIED
        attained = (known.efficiency - bar) * self.sizes[known.members].sum()  # just below 0
        if most < 2 * attained - FEASIBILITY and known.members.tobytes() not in self.ruled_out:
            raise SolverFailed
        return None if most < -FEASIBILITY else found
