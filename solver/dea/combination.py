"""Qi and Guo's combinations: units taken together, and scored against those left out."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from solver.arrays import Floats, Index, Ints, Mask
from solver.dea.envelope import TROUBLE, Comparison, Envelope

Proof = Literal["bound", "enumeration", "two-runs"]
"""No score can be higher; every combination was scored; two independent runs of HiGHS found none better."""
Doubt = Literal["time", "one-run", "solver", "search"]
"""Cut short; cut short after one run found none better; HiGHS failed; only a local search was made."""

PROVEN_TO = 1e-6  # nothing beats a proven score by this much, or by this share of one above 1


@dataclass(frozen=True, eq=False)
class Combination:
    """With no members, it stands for the claim that none competes."""

    members: Mask
    efficiency: float  # infinite if those left out cannot match its outputs at all
    proven: bool = False  # no combination that competes is more efficient, to within PROVEN_TO
    proof: Proof | None = None
    doubt: Doubt | None = "time"

    def proven_by(self, proof: Proof) -> "Combination":
        return replace(self, proven=True, proof=proof, doubt=None)


class Contest:
    """Only maximal combinations compete: within every budget, with no room for another unit.

    `amounts` has a row for each unit and a column for each input that has a budget, in exact integers.
    So has `made`, for each output whose total must reach its entry in `least`.
    With `against_all`, the members are their own rivals too, as in Cook and Green's model.
    """

    def __init__(
        self,
        figures: Floats,
        inputs: int,
        amounts: Ints,
        budgets: Ints,
        made: Ints | None = None,
        least: Ints | None = None,
        *,
        against_all: bool = False,
    ) -> None:
        self.figures = figures
        self.inputs = inputs
        self.amounts = amounts
        self.budgets = budgets
        self.made = amounts[:, :0] if made is None else made
        self.least = budgets[:0] if least is None else least
        self.against_all = against_all
        self.affordable: Mask = np.asarray((amounts <= budgets).all(axis=1))
        self._envelope = Envelope(figures, inputs, convex=False)
        self._seen: dict[bytes, float] = {}

    @property
    def ceiling(self) -> float:
        """No combination scores more."""
        if not self.figures[:, self.inputs :].any():
            return 0
        return 1 if self.against_all else math.inf

    def _compare(self, members: Mask) -> tuple[Floats, Floats, Comparison | None]:
        """The summed figures, the rivals' figures, and the comparison, unless they lack an output."""
        own = self.figures[members].sum(axis=0)
        rivals = self._envelope.comparable(own, np.flatnonzero(~members | self.against_all))
        theirs = self.figures[rivals]
        if ((own > 0) & ~theirs.any(axis=0))[self.inputs :].any():
            return own, theirs, None
        if (found := self._envelope.compare(own, rivals)) is None:
            raise ArithmeticError(TROUBLE)
        return own, theirs, found

    def efficiency(self, members: Mask) -> float:
        """The CCR efficiency of the members' summed figures, against their rivals."""
        if (key := np.packbits(members).tobytes()) not in self._seen:
            found = self._compare(members)[2]
            self._seen[key] = math.inf if found is None else found.score
        return self._seen[key]

    def at_most(self, members: Mask) -> float:
        """A bound on the efficiency that needs no trust in HiGHS: what its mix of rivals really takes."""
        own, theirs, found = self._compare(members)
        if found is None:
            return math.inf
        if not own[self.inputs :].any():
            return 0
        shares, is_input = (found.mix @ theirs)[own > 0] / own[own > 0], self._envelope.is_input[own > 0]
        return float(shares[is_input].max() / max(shares[~is_input].min(), 1e-300))

    def at_least(self, members: Mask) -> float:
        """Likewise from below: its ratio at HiGHS's weights, over the best rival's."""
        own, theirs, found = self._compare(members)
        if found is None:
            return math.inf
        weights = np.where(self._envelope.is_input, -found.weights, found.weights).clip(0)
        worth = np.vstack([own, theirs]) * weights
        ratios = worth[:, self.inputs :].sum(axis=1) / (worth[:, : self.inputs].sum(axis=1) + 1e-300)
        return float(ratios[0] / max(ratios[1:].max(initial=0), 1e-300))

    def shortfall(self, members: Mask | Index) -> float:
        """The shares of the least totals that are missing, added up. It is 0 only if none is."""
        if not len(self.least):
            return 0
        pairs = zip(self.made[members].sum(axis=0).tolist(), self.least.tolist(), strict=True)
        return sum((least - made) / least for made, least in pairs if made < least)

    def left(self, members: Mask) -> Ints:
        return self.budgets - self.amounts[members].sum(axis=0)

    def fitting(self, members: Mask) -> Mask:
        """The units that are left out, but would fit."""
        return ~members & (self.amounts <= self.left(members)).all(axis=1)

    def competes(self, members: Mask) -> bool:
        is_within = bool((self.left(members) >= 0).all()) and not self.shortfall(members)
        return is_within and not self.fitting(members).any()

    def filled(self, members: Mask, order: list[int]) -> Mask:
        """With every unit added, in that order, that still fits."""
        members, left, fitting = members.copy(), self.left(members), self.fitting(members)
        for unit in order:
            if fitting[unit] and (self.amounts[unit] <= left).all():
                members[unit] = True
                left = left - self.amounts[unit]
        return members
