"""A bound that keeps the capacities whole, and prices each object's duty to take one option instead.

Every capacity is then a knapsack of its own, a bin, which dynamic programming fills exactly (Fisher, Jaikumar
and Van Wassenhove). That is far tighter than the linear bound where a bin holds few objects. Any prices give
a true bound, and it is rounded upwards by all that floating point can lose.
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Index, Mask, divisor
from solver.clock import Clock
from solver.methods.branching.bounds import EPSILON
from solver.problem import Problem

LARGEST = 2000  # capacity, in the row's own unit
MOST_CELLS = 3_000_000  # in the tables of one filling, if every option brought a profit


def find_bins(problem: Problem, prices: Floats) -> Mask:
    """The rows that can be bins together, the dearest first. A row of equal amounts would gain nothing."""
    rows = problem.rows
    is_bin, is_used = np.zeros(len(rows), dtype=bool), np.zeros(problem.options, dtype=bool)
    longest = largest = 0
    for row in np.argsort(-prices * rows.most, kind="stable").tolist():
        options, amounts = rows.entries(row)
        capacity = int(rows.most[row]) // divisor(amounts)
        if not (0 < amounts.min() < amounts.max() and capacity <= LARGEST):
            continue
        is_apart = np.diff(problem.owner[options]).all() and not is_used[options].any()
        length, width = max(longest, len(options)), max(largest, capacity)
        if is_apart and length * width * (is_bin.sum() + 1) <= MOST_CELLS:
            is_bin[row] = is_used[options] = True
            longest, largest = length, width
    return is_bin


@dataclass(frozen=True, eq=False)
class Filling:
    """The best contents of the bins at some prices. An object may take no option, or several."""

    duties: Floats  # (objects,): the price of taking exactly one option
    prices: Floats  # (rows that are no bins,)
    bound: float
    taken: Index


@dataclass(frozen=True, eq=False)
class _Items:
    """The options that bring a profit, each of shape (steps, bins). A shorter list ends in profits of 0."""

    options: Index
    profits: Floats
    weights: Index


class Bins:
    """No option may be in two bins, and no object may have two options in one. No bin may be empty."""

    def __init__(self, problem: Problem, is_bin: Mask, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.value = problem.value.astype(float)
        bins, others = (problem.rows.select(np.flatnonzero(kind)) for kind in (is_bin, ~is_bin))
        self.others = np.zeros((len(others), problem.options))
        self.others[others.row_of, others.options] = others.amounts
        self.most = others.most.astype(float)
        self.sizes = np.abs(self.others).sum(axis=1) + np.abs(self.most)

        units = np.gcd.reduceat(bins.amounts, bins.starts[:-1])
        self.capacity: Index = bins.most // units
        # A place that is left over holds one more option, which weighs nothing and never brings a profit.
        self.members = np.full((len(bins), np.diff(bins.starts).max(initial=0)), problem.options)
        self.members[bins.row_of, np.arange(len(bins.options)) - bins.starts[bins.row_of]] = bins.options
        self.weight = np.zeros(problem.options + 1, dtype=np.int64)
        too_heavy = self.capacity[bins.row_of] + 1
        self.weight[bins.options] = np.minimum(bins.amounts // units[bins.row_of], too_heavy)
        self.loose = np.delete(np.arange(problem.options), bins.options)

        # A table has a line for each bin, after a margin that stands for too little room.
        self.margin, rooms = int(self.weight.max()), int(self.capacity.max(initial=0)) + 1
        self.cells = (np.arange(len(bins)) * (self.margin + rooms) + self.margin)[:, None] + np.arange(rooms)
        self.full = self.cells[:, 0] + self.capacity

    def _profits(self, duties: Floats, prices: Floats) -> Floats:
        net = self.value - np.einsum("r,ro->o", prices, self.others) - duties[self.problem.owner]
        return np.append(net, -np.inf)

    def _items(self, profits: Floats) -> _Items:
        pays = profits[self.members] > 0
        firsts = np.argsort(~pays, axis=1, kind="stable")[:, : pays.sum(axis=1).max(initial=0)]
        options = np.take_along_axis(self.members, firsts, axis=1).T
        return _Items(options, np.maximum(profits[options], 0), self.weight[options])

    def _tables(self, profits: Floats, weights: Index) -> Floats:
        """Each bin's best profit within each room, after each step: (steps + 1, bins, margin + rooms)."""
        margin, (bins, rooms) = self.margin, self.cells.shape
        tables = np.empty((len(profits) + 1, bins, margin + rooms))
        tables[:, :, :margin], tables[0, :, margin:] = -np.inf, 0
        for step in range(len(profits)):
            with_item = tables[step].take(self.cells - weights[step, :, None])
            with_item += profits[step, :, None]
            np.maximum(with_item, tables[step, :, margin:], out=tables[step + 1, :, margin:])
        self.clock.tick(0.06 + len(profits) * (0.012 + self.cells.size / 400_000))
        return tables

    def fill(self, duties: Floats, prices: Floats) -> Filling:
        """`prices` may not be negative."""
        profits = self._profits(duties, prices)
        items = self._items(profits)
        tables = self._tables(items.profits, items.weights)
        is_taken, cell = np.zeros(items.options.shape, dtype=bool), self.full
        for step in reversed(range(len(is_taken))):
            is_taken[step] = tables[step + 1].take(cell) > tables[step].take(cell)
            cell = cell - is_taken[step] * items.weights[step]
        loose = self.loose[profits[self.loose] > 0]
        total = duties.sum() + prices @ self.most + tables[-1].take(self.full).sum() + profits[loose].sum()
        size = np.abs(self.value).sum() + np.abs(duties[self.problem.owner]).sum() + prices @ self.sizes
        doubt = 16 * EPSILON * (self.problem.options + len(prices) + 8) * size  # the losses' too
        return Filling(duties, prices, total + doubt, np.append(items.options[is_taken], loose))

    def excess(self, filling: Filling) -> Floats:
        """By how much it breaks each row that is no bin."""
        return self.others[:, filling.taken].sum(axis=1) - self.most

    def _best_of_two(self, before: Floats, after: Floats, room: Index) -> Floats:
        """Each bin's best profit from two tables of different items that share this much room."""
        rest = np.maximum(room[:, None] - np.arange(self.cells.shape[1]), -1)
        return (before[:, self.margin :] + after.take(self.cells[:, :1] + rest)).max(axis=1)

    def losses(self, filling: Filling) -> Floats:
        """How far below the bound any plan is that takes an option. They do not add up."""
        profits = self._profits(filling.duties, filling.prices)
        items = self._items(profits)
        ahead = self._tables(items.profits, items.weights)
        behind = self._tables(items.profits[::-1], items.weights[::-1])[::-1]
        best = ahead[-1].take(self.full)
        # What its own bin loses if an option must be in it, and if it must not.
        forced, barred = np.maximum(-profits, 0), np.maximum(profits, 0)
        beside = ahead[-1].take(self.full[:, None] - self.weight[self.members])
        forced[self.members] = best[:, None] - beside - profits[self.members]
        for step, (options, profit) in enumerate(zip(items.options, items.profits, strict=True)):
            tables, pays = (ahead[step], behind[step + 1]), profit > 0
            without = self._best_of_two(*tables, self.capacity)
            beside = self._best_of_two(*tables, self.capacity - items.weights[step])
            forced[options[pays]] = (best - beside - profit)[pays]
            barred[options[pays]] = (best - without)[pays]
        self.clock.tick(len(items.options) * (0.04 + self.cells.size / 100_000))
        # To take one option is to bar the object's others, each of which is in another bin.
        forced, barred = forced[:-1], barred[:-1]
        return forced + np.add.reduceat(barred, self.problem.starts[:-1])[self.problem.owner] - barred
