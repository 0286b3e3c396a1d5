"""A beam search that rounds the linear program's optimum to a plan that wastes little of any row.

Objects are decided one at a time, and a state is what is left of each row that is still open. Objects that
share a narrow row, such as a group's budget, come together, so that few rows are open at once. States are
ranked by their priced value, less an estimate of what it will cost to make the rows come out even. It proves
nothing.
"""

import numpy as np

from solver.arrays import Floats, Index, Mask, first_maxima, maxima, minima
from solver.part import restrict
from solver.prices import Pricing
from solver.problem import Choice, Problem
from solver.search import Search

MOST_CELLS = 20_000_000  # options times rows


def _after(values: Floats) -> Floats:
    """For each step, the sum over the later steps."""
    return np.cumsum(values[::-1], axis=0)[::-1] - values


class _Beam:
    def __init__(self, problem: Problem, prices: Floats, loss: Floats, shares: Floats, warmth: float) -> None:
        self.problem = problem
        self.prices = prices
        self.warmth = warmth
        starts, owner, rows = problem.starts, problem.owner, problem.rows
        amounts = np.zeros((problem.options, len(rows)))
        amounts[rows.options, rows.row_of] = rows.amounts
        base = first_maxima(shares, starts)
        self.left = rows.most.astype(float) - amounts[base].sum(axis=0)
        self.change = change = amounts - amounts[base][owner]
        self.gain = (problem.value - problem.value[base][owner]).astype(float)
        low, high = minima(change, starts), maxima(change, starts)
        touched = low < high
        crowd = np.where(touched, touched.sum(axis=0), np.inf)
        narrowest = crowd.argmin(axis=1)
        # Within a row's objects the large changes come first, and the small ones fill up.
        bulk = (high - low)[np.arange(problem.objects), narrowest]
        self.order = order = np.lexsort((-bulk, narrowest, crowd.min(axis=1)))
        # What the undecided objects may add: on average, its variance, and at the extremes.
        chance = np.exp(-loss / warmth)
        chance /= np.add.reduceat(chance, starts[:-1])[owner]
        centre = np.add.reduceat(chance[:, None] * change, starts[:-1])
        spread = np.add.reduceat(chance[:, None] * (change - centre[owner]) ** 2, starts[:-1])
        expected = np.add.reduceat(shares[:, None] * change, starts[:-1])
        self.mean, self.variance, self.low, self.high = (
            _after(a[order]) for a in (expected, spread, low, high)
        )
        self.opens = touched[order] & (np.cumsum(touched[order], axis=0) == 1)
        self.is_hopeless = bool((self.left < low.sum(axis=0)).any())

    def _promise(self, step: int, rows: Index, left: Floats) -> Floats:
        """What the states' remaining room is likely to be worth, shape (states,)."""
        prices, off = self.prices[rows], left - self.mean[step, rows]
        repair = off * off * (self.warmth / 2 / (np.maximum(self.variance[step, rows], 0) + 1e-3))
        return (left * prices - np.where(off > 0, np.minimum(repair, off * prices), repair)).sum(axis=1)

    def run(self, search: Search, width: int) -> Choice | None:
        problem, starts = self.problem, self.problem.starts
        salt = np.random.default_rng(0).uniform(1, 2, len(problem.rows))  # tells states apart in one number
        rows = np.zeros(0, dtype=np.int64)
        left = np.zeros((1, 0))
        gained = np.zeros(1)
        trail = []
        for step, item in enumerate(self.order.tolist()):
            if len(opened := np.flatnonzero(self.opens[step])):
                rows = np.append(rows, opened)
                left = np.hstack([left, np.tile(self.left[opened], (len(left), 1))])
            span, before = slice(starts[item], starts[item + 1]), len(gained)
            gained = (gained + self.gain[span, None]).ravel()
            left = (left - self.change[span, None, rows]).reshape(len(gained), len(rows))
            # Room that nothing can use is no different from none.
            left = np.minimum(left, self.high[step, rows])
            search.clock.tick(0.1 + left.size / 30_000)
            kept = np.flatnonzero((left >= self.low[step, rows]).all(axis=1))
            if not len(kept) or (step % 16 == 0 and search.done):
                return None
            kept = kept[np.argsort(-(gained[kept] + self._promise(step, rows, left[kept])), kind="stable")]
            _, firsts = np.unique((left[kept] * salt[rows]).sum(axis=1), return_index=True)
            kept = kept[np.sort(firsts)[:width]]
            still_open = self.low[step, rows] < self.high[step, rows]
            left = left[kept][:, still_open]
            gained = gained[kept]
            rows = rows[still_open]
            trail.append((item, before, kept))
        choice, state = starts[:-1].copy(), int(gained.argmax())
        for item, before, kept in reversed(trail):
            which, state = divmod(int(kept[state]), before)
            choice[item] += which
        return choice


def beam(search: Search, pricing: Pricing, core: Mask, width: int, share: float) -> None:
    """Offer the best plan that a beam of `width` states finds among the `core` options.

    `share` is the part of the core's alternatives that are expected to be in play.
    """
    part = restrict(search.problem, core)
    if not part.problem.objects or part.problem.options * len(part.problem.rows) > MOST_CELLS:
        search.offer(np.where(core[pricing.choice], pricing.choice, part.settled))
        return
    loss = pricing.loss[part.options]
    loss = loss - minima(loss, part.problem.starts)[part.problem.owner]
    warmth = float(np.quantile(np.sort(loss)[part.problem.objects :], share)) or search.step / 100
    program = _Beam(part.problem, pricing.prices, loss, pricing.shares[part.options], warmth)
    if not program.is_hopeless and (choice := program.run(search, width)) is not None:
        search.offer(part.lift(choice))
