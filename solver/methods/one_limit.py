"""Dynamic programming over an expanding core, for a problem with one row (after Pisinger).

Starting from BISSA's plan, objects are opened one at a time, those nearest to changing their choice
first. A state is what the changes so far leave of the row and add to the value. States that are
dominated, or that cannot reach a better plan, are dropped; when none is left the best plan is proven.
"""

import numpy as np

from solver.arrays import Floats, Index, Mask, entries_of, minima, starts_of
from solver.methods.bissa import Slope, find_slope
from solver.prices import Pricing, Relaxation
from solver.search import Search

MOST_STATES = 3_000_000  # in one step, before pruning
MOST_STORED = 60_000_000  # over all steps: 8 bytes each


def _least_ahead(values: Floats) -> list[float]:
    """For each position, the least of the values after it."""
    return [*np.minimum.accumulate(values[::-1])[::-1].tolist()[1:], np.inf]


class _Program:
    def __init__(self, search: Search, slope: Slope, pricing: Pricing) -> None:
        problem, base = search.problem, slope.choice
        self.search = search
        self.base = base
        self.price = slope.rise / slope.run
        self.base_value = int(problem.value[base].sum())
        self.room = slope.most - int(slope.amounts[base].sum())
        self.doubt = (
            1e-12 * (np.abs(problem.value).max() + self.price * slope.amounts.max()) * problem.objects**0.5
        )
        extra = slope.amounts - slope.amounts[base][problem.owner]
        gain = problem.value - problem.value[base][problem.owner]
        options = np.flatnonzero(pricing.within(search.wanted) & (extra != 0) & ((gain > 0) | (extra < 0)))
        self._order(options, extra, np.maximum(self.price * extra - gain, 0))
        self.extra, self.gain = extra[self.options], gain[self.options]
        self.steps: list[tuple[Index, int, Index]] = []  # each step's options, states before, and survivors

    def _order(self, options: Index, extra: Index, loss: Floats) -> None:
        starts = starts_of(np.unique(self.search.problem.owner[options], return_counts=True)[1])
        per_unit = loss[options] / np.abs(extra[options])
        up, down = (minima(np.where(side * extra[options] > 0, per_unit, np.inf), starts) for side in (1, -1))
        # Among equals, objects that would use more alternate with those that would use less.
        rising = up <= down
        order = np.lexsort((np.where(rising, np.cumsum(rising), np.cumsum(~rising)), np.minimum(up, down)))
        self.options, self.starts = options[entries_of(starts, order)], starts_of(np.diff(starts)[order])
        self.loss = loss[self.options]
        self.least = minima(self.loss, self.starts)
        self.ahead = [_least_ahead(values) for values in (self.least, up[order], down[order])]

    def _offer(self, steps: int, state: int) -> None:
        """Offer the plan of a candidate state of the last of `steps` steps."""
        choice, owner = self.base.copy(), self.search.problem.owner
        for number in reversed(range(steps)):
            options, before, survivors = self.steps[number]
            which, state = divmod(state if number == steps - 1 else int(survivors[state]), before)
            if which:
                choice[owner[options[which - 1]]] = options[which - 1]
        self.search.offer(choice)

    def run(self) -> None:
        search, price = self.search, self.price
        left, gained = np.array([self.room]), np.array([0])
        stored = 0
        found = None
        offered = search.clock.ticks
        wanted = search.wanted - self.base_value
        for number, least in enumerate(self.least.tolist()):
            spare = price * self.room - wanted + self.doubt  # the loss that a better plan can afford
            if spare < 0 or not len(left):
                break
            if least > spare:
                continue
            span = np.arange(self.starts[number], self.starts[number + 1])
            span = span[self.loss[span] <= spare]
            if search.done or len(left) * len(span) > MOST_STATES or stored > MOST_STORED:
                return self._offer(*found) if found else None
            before = len(left)
            left = (left - np.append(0, self.extra[span])[:, None]).ravel()
            gained = (gained + np.append(0, self.gain[span])[:, None]).ravel()
            search.clock.tick(0.05 + len(left) / 40_000)
            fitting = np.where(left >= 0, gained, wanted - 1)
            if fitting[best := int(fitting.argmax())] >= wanted:
                found, wanted = (len(self.steps) + 1, best), int(gained[best]) + search.step
            # Any further change loses something, and so does each unit by which the row is missed.
            any_change, up, down = (values[number] for values in self.ahead)
            missed = np.maximum(left * min(price, up), left * -min(down, 1e30))
            kept = np.flatnonzero(
                gained + price * left - np.maximum(missed, any_change) >= wanted - self.doubt
            )
            kept = kept[np.argsort(-left[kept], kind="stable")]
            kept = kept[_undominated(left[kept], gained[kept])]
            left = left[kept]
            gained = gained[kept]
            stored += len(kept)
            self.steps.append((self.options[span], before, kept))
            if found and search.clock.ticks - offered > 20:
                self._offer(*found)
                found = None
                offered = search.clock.ticks
        if found:
            self._offer(*found)
        if search.wanted >= self.base_value + wanted:
            search.exhaust()
        return None


def _undominated(left: Index, gained: Index) -> Index:
    """Of states in descending order of what is left, those that gain more than any with as much left."""
    better: Mask = np.ones(len(left), dtype=bool)
    better[1:] = gained[1:] > np.maximum.accumulate(gained)[:-1]
    kept = np.flatnonzero(better)
    return kept[np.append(left[kept][1:] != left[kept][:-1], True)] if len(kept) else kept


def one_limit(search: Search) -> Pricing | None:
    """Proves the optimum, unless time or memory runs out. Returns the pricing, if it came to one."""
    slope = find_slope(search)
    if slope is None:
        return None
    pricing = Relaxation(search.problem).at(np.array([slope.rise / slope.run]))
    if not search.done:
        _Program(search, slope, pricing).run()
    return pricing
