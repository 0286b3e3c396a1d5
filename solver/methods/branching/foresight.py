"""Telling from the passes of a descent how much work its last one would take."""

import math
from dataclasses import dataclass, field

TELLING_TICKS = 20  # a pass with less work says nothing of how the work grows
TELLING_GROWTH = 1.6  # nor do passes whose work differs by less than this factor
LEEWAY = 4  # how far the work may exceed what was foreseen


@dataclass
class Foresight:
    """For all descents of one search. It grants one last pass, if that seems to need up to `most` ticks."""

    most: float
    passes: list[tuple[int, float]] = field(default_factory=list)  # each one's aim and work

    def foreseen(self, goal: int) -> float:
        """The work of a pass that aims at the goal, if it goes on growing as it has."""
        if not self.passes or self.passes[-1][1] < TELLING_GROWTH * self.passes[0][1]:
            return math.inf
        (first_aim, first_work), (aim, work) = self.passes[0], self.passes[-1]
        doublings = math.log2(work / first_work) * ((aim - goal) / (first_aim - aim))
        return work * 2 ** min(doublings, 64)

    def note(self, aim: int, work: float) -> None:
        """A pass has finished."""
        if work >= TELLING_TICKS and (not self.passes or aim < self.passes[-1][0]):
            self.passes.append((aim, work))

    def grant(self, goal: int) -> float:
        """The ticks for a last pass, or 0."""
        if (foreseen := self.foreseen(goal)) > self.most:
            return 0
        granted, self.most = min(LEEWAY * foreseen + self.most / 10, 2 * self.most), 0
        return granted
