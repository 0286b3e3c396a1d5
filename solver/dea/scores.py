"""Each unit's score, its peers and its targets.

Only a few units lie on the frontier. So each program starts with those that look best at the most fitting
weights found so far, and takes in any other that beats its answer, until none does.
"""

from dataclasses import dataclass, replace

import numpy as np

from solver.arrays import Floats, Index
from solver.dea.envelope import TROUBLE, Comparison, Envelope, Orientation, Returns

EFFICIENT = 1 - 5e-7  # a score that rounds to 1
BEATS = 1e-9  # of its own inputs' worth
TIGHT = 1e-6  # likewise: a unit this near to the frontier's face may be a peer
REMEMBERED = 512  # sets of weights


@dataclass(frozen=True, eq=False)
class Benchmark:
    score: float
    peers: dict[int, float]  # how much of each unit the mix holds
    targets: Floats  # (inputs + outputs,): the mix's figures


class Scorer:
    """The arguments are as for `Envelope`. Unless it is `convex`, every unit uses some input."""

    def __init__(
        self,
        figures: Floats,
        inputs: int,
        *,
        convex: bool,
        only: Returns | None = None,
        orientation: Orientation = "input",
    ) -> None:
        self.envelope = Envelope(figures, inputs, convex=convex, only=only, orientation=orientation)
        self.figures, self.inputs = figures, inputs
        self.open = np.ones(len(figures), dtype=bool)  # not yet shown to be inefficient
        self.known = np.zeros((REMEMBERED, figures.shape[1] + 1))
        self.learnt = 0
        self.batch = 3 * figures.shape[1]

    def _excess(self, units: Index, weights: Floats, offset: float) -> Floats:
        """How far each unit's worth is above nothing, as a share of what its inputs are worth."""
        figures = self.figures[units]
        spent = -(figures[:, : self.inputs] @ weights[: self.inputs]) + abs(offset)
        return (figures @ weights + offset) / np.maximum(spent, 1e-300)

    def _best(self, units: Index, excess: Floats) -> Index:
        return units[np.argpartition(-excess, self.batch)[: self.batch]] if len(units) > self.batch else units

    def _compare(self, unit: int) -> tuple[Comparison, Index, Index]:
        """The comparison, the units in its program, and those that could be peers."""
        own, known = self.figures[unit], self.known[: max(min(self.learnt, REMEMBERED), 1)]
        rivals = self.envelope.comparable(own, np.flatnonzero(self.open))
        made = known[:, self.inputs : -1] @ own[self.inputs :] + known[:, -1]
        guess = known[np.argmax(made / np.maximum(-(known[:, : self.inputs] @ own[: self.inputs]), 1e-300))]
        units = np.union1d(self._best(rivals, self._excess(rivals, guess[:-1], guess[-1])), [unit])
        while True:
            # The unit alone is always a mix that does, so only numerical trouble leaves no answer.
            if (found := self.envelope.compare(own, units)) is None:
                raise ArithmeticError(TROUBLE)
            excess = self._excess(rivals, found.weights, found.offset)
            wider = np.union1d(units, self._best(rivals[excess > BEATS], excess[excess > BEATS]))
            if len(wider) == len(units):
                break
            units = wider
        self.known[self.learnt % REMEMBERED] = [*found.weights, found.offset]
        self.learnt += 1
        # With no output to scale up it scores 0, but may still be the smallest unit on the frontier.
        self.open[unit] = found.score >= EFFICIENT or (self.envelope.outward and not own[self.inputs :].any())
        return found, units, np.union1d(rivals[excess > -TIGHT], units[found.mix > 0])

    def score(self, unit: int) -> float:
        return min(self._compare(unit)[0].score, 1)

    def _benchmark(
        self, own: Floats, score: float, found: Comparison, units: Index, tight: Index
    ) -> Benchmark:
        """`found` is the comparison with `units`, and `tight` are those that could be peers."""
        mix, envelope = found.mix, self.envelope
        may_have_slack = (np.abs(found.weights * own) < TIGHT).any()  # a figure has no weight
        if len(tight) and may_have_slack:
            worth = 1 / np.maximum(self.figures.mean(axis=0), 1e-300)
            if (better := envelope.slackest(own, tight, found.score, worth)) is not None:
                units, mix = tight, better
        radial = envelope.radial(own, score)
        sizes = mix * (self.figures[units] / np.where(radial > 0, radial, np.inf)).max(axis=1, initial=0)
        kept = np.maximum(sizes, mix * (envelope.convex or envelope.only == "increasing")) > TIGHT
        peers = dict(zip(units[kept].tolist(), mix[kept].tolist(), strict=True))
        targets = mix[kept] @ self.figures[units[kept]]
        return Benchmark(
            score, peers, np.where(np.abs(targets - radial) <= 10 * TIGHT * radial, radial, targets)
        )

    def benchmark(self, unit: int) -> Benchmark:
        found, units, tight = self._compare(unit)
        own = self.figures[unit]
        best = self._benchmark(own, 1.0 if found.score >= EFFICIENT else found.score, found, units, tight)
        return replace(best, peers={unit: 1.0}) if np.array_equal(best.targets, own) else best

    def _others(self, unit: int) -> Index:
        return self.envelope.comparable(self.figures[unit], np.delete(np.arange(len(self.figures)), unit))

    def super_score(self, unit: int) -> float | None:
        """The score against the other units alone, which can exceed 1. None if they cannot match it."""
        found = self.envelope.compare(self.figures[unit], self._others(unit))
        return None if found is None else found.score

    def super_benchmark(self, unit: int) -> Benchmark | None:
        """That score, with the mix of the other units that gives it."""
        own, others = self.figures[unit], self._others(unit)
        if (found := self.envelope.compare(own, others)) is None:
            return None
        tight = (self._excess(others, found.weights, found.offset) > -TIGHT) | (found.mix > 0)
        return self._benchmark(own, found.score, found, others, others[tight])
