"""Qi and Guo's combinations: units taken together, and scored against those left out."""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.dea.envelope import Envelope


@dataclass(frozen=True, eq=False)
class Combination:
    members: Mask
    efficiency: float  # infinite if those left out cannot match its outputs at all
    proven: bool = False  # no combination that competes is more efficient, to six decimal places


class Contest:
    """Only maximal combinations compete: within every budget, with no room for another unit.

    `amounts` has a row for each unit and a column for each input that has a budget, in exact integers.
    """

    def __init__(self, figures: Floats, inputs: int, amounts: Ints, budgets: Ints) -> None:
        self.figures, self.inputs, self.amounts, self.budgets = figures, inputs, amounts, budgets
        self._envelope = Envelope(figures, inputs, convex=False)
        self._seen: dict[bytes, float] = {}

    def efficiency(self, members: Mask) -> float:
        """The CCR super-efficiency of the members' summed figures."""
        if (key := np.packbits(members).tobytes()) not in self._seen:
            own = self.figures[members].sum(axis=0)
            found = self._envelope.compare(own, self._envelope.comparable(own, np.flatnonzero(~members)))
            self._seen[key] = math.inf if found is None else found.score
        return self._seen[key]

    def left(self, members: Mask) -> Ints:
        return self.budgets - self.amounts[members].sum(axis=0)

    def fitting(self, members: Mask) -> Mask:
        """The units that are left out, but would fit."""
        return ~members & (self.amounts <= self.left(members)).all(axis=1)

    def competes(self, members: Mask) -> bool:
        return bool((self.left(members) >= 0).all()) and not self.fitting(members).any()

    def filled(self, members: Mask, order: list[int]) -> Mask:
        """With every unit added, in that order, that still fits."""
        members, left, fitting = members.copy(), self.left(members), self.fitting(members)
        for unit in order:
            if fitting[unit] and (self.amounts[unit] <= left).all():
                members[unit], left = True, left - self.amounts[unit]
        return members
