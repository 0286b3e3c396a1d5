"""Dropping the options that no best plan needs, and the rows that cannot bind. All in integers."""

from dataclasses import replace

import numpy as np

from solver.arrays import Index, Ints, Mask, entries_of, maxima, minima, segment_of, sums
from solver.part import Part, restrict
from solver.problem import Problem

ROUNDS = 5
DOMINANCE_ROWS = 40  # dominance compares options row by row
DOMINANCE_PAIRS = 500_000


class Reach:
    """The least and the most that each object can add to each row that it is in."""

    def __init__(self, problem: Problem) -> None:
        rows = problem.rows
        owner = problem.owner[rows.options]
        begins = np.ones(len(owner), dtype=bool)
        begins[1:] = owner[1:] != owner[:-1]
        begins[rows.starts[rows.starts < len(owner)]] = True
        # A share is one object's consecutive entries in one row.
        self.starts: Index = np.append(np.flatnonzero(begins), len(owner))
        by_row = np.searchsorted(self.starts, rows.starts)
        self.owner, self.row = owner[begins], segment_of(by_row)
        del owner  # of each entry, which may be many
        self.partial = np.diff(self.starts) < np.diff(problem.starts)[self.owner]  # some option adds nothing
        self.low: Ints = minima(rows.amounts, self.starts)
        self.high: Ints = maxima(rows.amounts, self.starts)
        self.low[self.partial & (self.low > 0)] = self.high[self.partial & (self.high < 0)] = 0
        self.slack: Ints = rows.most - sums(self.low, by_row)  # with every object at its least
        self.binds: Mask = sums(self.high, by_row) > rows.most


def _affordable(problem: Problem, reach: Reach) -> Mask:
    """The options that do not break a row on their own."""
    rows, keep = problem.rows, np.ones(problem.options, dtype=bool)
    most = reach.slack[reach.row] + reach.low
    lengths = np.diff(reach.starts)
    too_much = rows.amounts > np.repeat(most, lengths)
    keep[rows.options[too_much]] = False
    # Where adding nothing is too much, only the options that are in the row are left.
    needed = np.flatnonzero(reach.partial & (most < 0))
    if len(needed):
        met = np.bincount(rows.options[entries_of(reach.starts, needed)], minlength=problem.options)
        keep &= met == np.bincount(reach.owner[needed], minlength=problem.objects)[problem.owner]
    return keep


def _undominated(problem: Problem) -> Mask:
    """Drops an option if its object has a better one that adds no more to any row."""
    keep = np.ones(problem.options, dtype=bool)
    rows = problem.rows
    sizes = np.diff(problem.starts)
    if not 1 < len(rows) <= DOMINANCE_ROWS or int((sizes**2).sum()) > DOMINANCE_PAIRS:
        return keep
    weak = np.repeat(np.arange(problem.options), sizes[problem.owner])
    strong = entries_of(problem.starts, problem.owner)
    ahead = problem.value[strong] - problem.value[weak]
    saved = problem.cost[weak] - problem.cost[strong]
    ranked = np.where(ahead != 0, ahead > 0, np.where(saved != 0, saved > 0, strong < weak))
    weak, strong = weak[ranked], strong[ranked]
    for row in np.argsort(-np.diff(rows.starts), kind="stable").tolist():
        amounts = problem.dense(row)
        lighter = amounts[strong] <= amounts[weak]
        weak, strong = weak[lighter], strong[lighter]
    keep[weak] = False
    return keep


def presolve(problem: Problem, keep: Mask | None = None, *, dominance: bool = False) -> Part | None:
    """A part of the options in `keep` that holds one of their best plans, or None if there is none."""
    keep = np.ones(problem.options, dtype=bool) if keep is None else keep
    part: Part | None = None
    for turn in range(ROUNDS + 1):
        if not np.logical_or.reduceat(keep, problem.starts[:-1]).all():
            return None
        inner = restrict(problem, keep)
        reach = Reach(inner.problem)
        if (reach.slack < 0).any():
            return None
        keep = _affordable(inner.problem, reach)
        binding = np.flatnonzero(reach.binds)
        problem = replace(inner.problem, rows=inner.problem.rows.select(binding))
        inner = replace(inner, problem=problem, rows=binding)
        del reach  # before the next one is made
        part = part.narrowed(inner) if part else inner
        if dominance and keep.all():
            keep = _undominated(problem)
            dominance = False
        if keep.all() or turn == ROUNDS:
            break
    return part
