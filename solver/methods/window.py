"""Meeting in the middle, for a sum whose least and most are almost the same, such as a budget to the cent.

Hardly any plan hits so narrow a window, so branching does not find one. Instead the objects are dealt into
two halves, each half's changes of least loss are listed, and sorting finds the pairs that land in the window.
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Index, Ints, entries_of
from solver.prices import Pricing
from solver.problem import Problem
from solver.search import Search

NARROW = 1e-3  # the window, as a share of the row's typical amount
FIRST_CHANGES = 24  # options within the first allowance of loss
MOST_SETS = 4_000_000  # in one half
MOST_PAIRS = 4_000_000
CHECKED = 200_000  # pairs times rows, in one batch
GROWTH = 1.35


def narrowest_window(problem: Problem) -> tuple[int, int] | None:
    """A row that another mirrors, and by how much its sum may fall short of its most."""
    rows = problem.rows
    if problem.is_long or not len(rows):
        return None
    prints = np.add.reduceat(rows.amounts * (rows.options + 1) ** 2, rows.starts[:-1]).tolist()
    by_print = {each: row for row, each in enumerate(prints)}
    found = []
    for row, each in enumerate(prints):
        if (mirror := by_print.get(-each, -1)) > row:
            (options, amounts), (others, negated) = rows.entries(row), rows.entries(mirror)
            if np.array_equal(options, others) and np.array_equal(amounts, -negated):
                width = int(rows.most[row]) + int(rows.most[mirror])
                found.append(((width + 1) / np.median(np.abs(amounts)), row, width))
    return min(found)[1:] if found and min(found)[0] < NARROW else None


@dataclass(frozen=True, eq=False)
class _Sets:
    """Sets of changes. The first is empty, and each other is its parent's and one more option."""

    loss: Floats
    amount: Ints
    parent: Index
    option: Index

    def members(self, sets: Index) -> list[Index]:
        """For each depth, one option of each set, or -1."""
        found = []
        while sets.any():
            found.append(self.option[sets])
            sets = self.parent[sets]
        return found


def _listed(search: Search, objects: list[Index], loss: Floats, change: Ints, most: float) -> _Sets | None:
    """All sets that lose no more than `most`, from each object's options. None if there are too many."""
    columns = [np.zeros(1), *(np.full(1, first) for first in (0, 0, -1))]
    for options in objects:
        grown = [columns]
        for option in options.tolist():
            parents = np.flatnonzero(columns[0] <= most - loss[option])
            totals = columns[0][parents] + loss[option], columns[1][parents] + change[option]
            grown.append([*totals, parents, np.full(len(parents), option)])
        if search.done or sum(len(each[0]) for each in grown) > MOST_SETS:
            return None
        columns = [np.concatenate(parts) for parts in zip(*grown, strict=True)]
        search.clock.tick(0.05 + len(columns[0]) / 150_000)
    return _Sets(*columns)


class _Meeting:
    def __init__(self, search: Search, pricing: Pricing, row: int, width: int) -> None:
        problem = search.problem
        self.search = search
        self.pricing = pricing
        self.width = width
        self.base = pricing.choice[problem.owner]  # for each option, its object's best
        self.room = problem.rows.most - problem.rows.used(problem.taken(pricing.choice))
        self.row, self.change = row, self._changes(problem.dense(row))[:-1]

    def _changes(self, column: Ints) -> Ints:
        """With a last entry of 0, for the option -1."""
        return np.append(column - column[self.base], 0)

    def _halves(self, allowance: float) -> list[_Sets | None]:
        problem, loss = self.search.problem, self.pricing.loss
        options = np.flatnonzero((loss <= allowance) & (self.base != np.arange(problem.options)))
        objects = np.split(options, np.flatnonzero(np.diff(problem.owner[options])) + 1)
        objects.sort(key=lambda each: -loss[each].min(initial=np.inf))
        return [_listed(self.search, objects[half::2], loss, self.change, allowance) for half in (0, 1)]

    def _offer_best(self, members: Index) -> None:
        """Of sets of changes, shape (depth, sets), the most valuable that keeps every row."""
        problem = self.search.problem
        for row in range(len(problem.rows)):
            members = members[:, self._changes(problem.dense(row))[members].sum(axis=0) <= self.room[row]]
        if members.shape[1]:
            best = members[:, self._changes(problem.value)[members].sum(axis=0).argmax()]
            choice = self.pricing.choice.copy()
            choice[problem.owner[best[best >= 0]]] = best[best >= 0]
            self.search.offer(choice)

    def search_within(self, allowance: float) -> bool:
        """Try every plan whose halves each lose no more than this. Returns whether that was possible."""
        search = self.search
        first, second = self._halves(allowance)
        if first is None or second is None:
            return False
        asking, order = np.argsort(-first.amount), np.argsort(second.amount, kind="stable")
        most, amounts = self.room[self.row] - first.amount[asking], second.amount[order]
        begins, ends = np.searchsorted(amounts, most - self.width), np.searchsorted(amounts, most, "right")
        search.clock.tick((len(asking) + len(order)) / 5000)
        if (ends - begins).sum() > MOST_PAIRS:
            return False
        spans = np.column_stack([begins, ends]).ravel()
        left, right = np.repeat(asking, ends - begins), order[entries_of(spans, 2 * np.arange(len(begins)))]
        lost = first.loss[left] + second.loss[right]
        pairs = np.lexsort((left, lost))
        batch = CHECKED // len(search.problem.rows) + 1
        for begin in range(0, len(pairs), batch):
            some = pairs[begin : begin + batch]
            if lost[some[0]] > self.pricing.bound - search.wanted:
                break
            if search.done:
                return False
            unchanged = np.full(len(some), -1)
            self._offer_best(np.array([unchanged, *first.members(left[some]), *second.members(right[some])]))
            search.clock.tick(1 + len(some) * len(search.problem.rows) / 10_000)
        return True


def meet(search: Search, pricing: Pricing) -> None:
    """If the problem has a narrow window, allow ever more loss, until the proof or the end of the memory."""
    if search.done or not (window := narrowest_window(search.problem)):
        return
    if window[1] < 0:  # the least is above the most
        search.exhaust()
    meeting, losses = _Meeting(search, pricing, *window), np.sort(pricing.loss)
    allowance = max(losses[min(search.problem.objects + FIRST_CHANGES, len(losses)) - 1], search.step)
    while not search.done:
        goal = search.goal
        needed = pricing.bound - goal + search.step / 2
        if not meeting.search_within(min(allowance, needed)):
            return
        if allowance >= needed:
            search.prove(goal - 1)  # in integers: above 2⁵², floating point loses the half step
            return
        search.prove(math.floor(pricing.bound - allowance))
        allowance *= GROWTH
