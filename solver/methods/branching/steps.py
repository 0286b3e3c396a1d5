"""A problem as changes to the best plan at some prices, in the order in which they are decided."""

import numpy as np

from solver.arrays import Floats, Index, Ints, maxima, minima, starts_of
from solver.prices import Pricing
from solver.problem import Problem

UNPRICED = 0.1  # the weight of a row that has no price, in the size of a change


def _ahead(values: Ints) -> Ints:
    """For each step, the sum over the later steps."""
    return np.cumsum(values[::-1], axis=0)[::-1] - values


def _in_order(problem: Problem, change: Ints, prices: Floats, loss: Floats) -> Index:
    """The objects, with large changes of small loss first. Small ones left keep the linear bound tight."""
    shifts = np.abs(change).astype(float)
    weights = np.where(prices > 0, 1, UNPRICED) / np.maximum(shifts.sum(axis=0), 1)
    size = np.einsum("or,r->o", shifts, weights)
    reluctance = np.divide(
        loss + loss.max() / 5 + 1e-9, size**2, out=np.full(len(size), np.inf), where=size > 0
    )
    return np.argsort(minima(reluctance, problem.starts), kind="stable")


class Steps:
    """Step i decides one object, among options `starts[i]:starts[i + 1]`. The first changes nothing.

    Every object must have two options or more.
    """

    def __init__(self, problem: Problem, pricing: Pricing) -> None:
        rows, owner = problem.rows, problem.owner
        self.count = problem.objects
        self.prices = pricing.prices
        self.base = pricing.choice
        self.base_value = int(problem.value[self.base].sum())
        amounts = np.zeros((problem.options, len(rows)), dtype=np.result_type(rows.amounts, rows.most))
        amounts[rows.options, rows.row_of] = rows.amounts
        change = amounts - amounts[self.base[owner]]

        gain = problem.value - problem.value[self.base[owner]]
        # Taken from the changes, a loss is as precise as the bounds that it is set against.
        loss = np.maximum(np.einsum("or,r->o", change.astype(float), self.prices) - gain.astype(float), 0)

        objects = _in_order(problem, change, self.prices, loss)
        self.options: Index = np.lexsort((loss, ~problem.taken(self.base), np.argsort(objects)[owner]))
        self.starts = starts = starts_of(np.diff(problem.starts)[objects])
        self.loss: Floats = loss[self.options]
        self.change: Ints = change[self.options]  # (options, rows)
        self.gain: Ints = gain[self.options]
        self.room: Ints = rows.most - amounts[self.base].sum(axis=0)

        # What the later steps can add to each row, and the least that any change in them loses.
        low, high = minima(self.change, starts), maxima(self.change, starts)
        self.low, self.high = _ahead(low), _ahead(high)
        least_losses = np.append(self.loss[starts[1:-1] + 1], np.inf)
        self.next_loss: Floats = np.minimum.accumulate(least_losses[::-1])[::-1]
        # A row is open from the first step that changes it to the last.
        touched = low < high
        self.opens: Index = touched.argmax(axis=0)
        self.closes: Index = self.count - 1 - touched[::-1].argmax(axis=0)
        self.fineness: Floats = np.abs(self.change).sum(axis=0).astype(float)

    def open_rows(self, step: int) -> Index:
        return np.flatnonzero((self.opens <= step) & (step <= self.closes))
