"""Bounds on what the undecided objects can still gain, for many states at once.

Any prices give a true bound for every state (Neumaier and Shcherbina). So a linear program is solved for a
few states only, its answer is taken as a mere suggestion of prices, and the bounds are computed here, with
an allowance for all that floating point can lose.
"""

import highspy
import numpy as np

from solver.arrays import Floats, Index, Ints, maxima
from solver.highs import quiet
from solver.methods.branching.steps import Steps

MOST_PRICES = 48
PENALTY = 1e4  # for breaking a row by its largest amount, in units of the loss that a plan can afford
ONE_THREAD = 200_000  # products in a matrix product, above which NumPy would keep every core busy
EPSILON = 2.0**-52


class _Adviser:
    """The linear program that loses least against the first prices. Its rows may be broken, at a penalty."""

    def __init__(self, steps: Steps, change: Floats, spare: float) -> None:
        self.steps = steps
        self.spare = spare
        self.decided = 0
        self.scale = np.maximum(np.abs(change).max(axis=0), 1)
        self.highs = highs = quiet(presolve="off", simplex_iteration_limit=200)
        options, rows = change.shape
        # An object's first option changes nothing, so it is the slack of the object's row.
        self.upper = np.ones(options)
        self.upper[steps.starts[:-1]] = 0
        costs = [steps.loss / spare, steps.prices * self.scale / spare, np.full(rows, PENALTY)]
        highs.addVars(options + 2 * rows, np.zeros(options + 2 * rows), [*self.upper, *[np.inf] * 2 * rows])
        highs.changeColsCost(options + 2 * rows, np.arange(options + 2 * rows), np.concatenate(costs))
        # Each row has its options' changes, then its own slack and its own overrun.
        row, column = np.nonzero(change.T)
        own = np.arange(rows)
        amounts = np.concatenate([change[column, row] / self.scale[row], np.ones(rows), -np.ones(rows)])
        column = np.concatenate([column, options + own, options + rows + own])
        row = np.concatenate([row, own, own])
        order = np.argsort(row, kind="stable")
        starts = np.searchsorted(row[order], own)
        highs.addRows(rows, np.zeros(rows), np.zeros(rows), len(row), starts, column[order], amounts[order])
        sizes = np.diff(steps.starts)
        shared, sizes = np.flatnonzero(np.repeat(sizes > 2, sizes)), sizes[sizes > 2]
        ones, starts = np.ones(len(sizes)), np.cumsum(sizes) - sizes
        highs.addRows(len(sizes), -np.inf * ones, ones, len(shared), starts, shared, np.ones(len(shared)))

    def prices(self, step: int, left: Floats) -> Floats | None:
        """For a state after `step` that leaves this much of every row."""
        highs, decided = self.highs, int(self.steps.starts[step + 1])
        if decided != self.decided:
            columns = np.arange(min(decided, self.decided), max(decided, self.decided))
            upper = self.upper[columns] * (decided < self.decided)
            highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper)
            self.decided = decided
        sides = left / self.scale
        highs.changeRowsBounds(len(left), np.arange(len(left)), sides, sides)  # type: ignore[attr-defined]
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        duals = np.array(highs.getSolution().row_dual[: len(left)])
        return np.maximum(self.steps.prices - duals * self.spare / self.scale, 0)


class Bounds:
    """A pool of prices. When it is full, those that have been of no use for longest make way."""

    def __init__(self, steps: Steps, spare: float) -> None:
        self.steps, self.spare = steps, spare
        self.change, self.gain = steps.change.astype(float), steps.gain.astype(float)
        self.room = steps.room.astype(float)
        self.sizes = maxima(np.abs(self.change), steps.starts).sum(axis=0) + np.abs(self.room)
        self.size = float(maxima(np.abs(self.gain), steps.starts).sum())
        self.prices = np.zeros((MOST_PRICES, len(self.room)))
        self.rest = np.zeros((MOST_PRICES, steps.count))  # all of a bound that is the same for every state
        self.last_used = np.zeros(MOST_PRICES)
        self.count = self.calls = 0
        self.adviser: _Adviser | None = None
        self._add(steps.prices)

    def _add(self, prices: Floats) -> int:
        steps = self.steps
        best = maxima(self.gain - np.einsum("or,r->o", self.change, prices), steps.starts)
        untouched = np.bincount(steps.opens, prices * self.room, steps.count)
        ahead = np.append(np.cumsum((best + untouched)[:0:-1])[::-1], 0)
        doubt = (steps.count + 2 * len(prices) + 8) * EPSILON * 2 * (self.size + prices @ self.sizes)
        slot = self.count if self.count < MOST_PRICES else 1 + int(self.last_used[1:].argmin())
        self.prices[slot], self.rest[slot], self.last_used[slot] = prices, ahead + doubt, self.calls + 1
        self.count = max(self.count, slot + 1)
        return slot

    def by(self, slot: int, step: int, rows: Index, left: Ints, gained: Ints) -> Floats:
        """What states after `step` can gain in all, by one set of prices. Slot 0 has the first set."""
        priced = np.einsum("sr,r->s", left.astype(float), self.prices[slot, rows])
        return gained.astype(float) + priced + self.rest[slot, step]

    def lowest(self, step: int, rows: Index, left: Ints, gained: Ints) -> Floats:
        """Likewise by the whole pool."""
        prices = self.prices[: self.count, rows]
        least = []
        self.calls += 1
        states = ONE_THREAD // (prices.size + 1) + 1
        for begin in range(0, len(left), states):
            bounds = prices @ left[begin : begin + states].T.astype(float)
            bounds += self.rest[: self.count, step, None]
            self.last_used[bounds[:, :: len(left) // 64 + 1].argmin(axis=0)] = self.calls
            least.append(bounds.min(axis=0))
        return gained.astype(float) + np.concatenate(least)

    def learn(self, step: int, rows: Index, left: Ints) -> int | None:
        """Add the best prices for one state, and return their slot."""
        self.adviser = self.adviser or _Adviser(self.steps, self.change, self.spare)
        whole = np.where(self.steps.opens > step, self.room, 0)
        whole[rows] = left
        prices = self.adviser.prices(step, whole)
        return None if prices is None or not np.isfinite(prices).all() else self._add(prices)
