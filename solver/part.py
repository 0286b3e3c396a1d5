"""A problem with only some of its options, and the way back to the whole."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from solver.arrays import Index, Mask, integers, starts_of
from solver.clock import Clock
from solver.problem import Choice, Problem, Rows
from solver.search import Search


@dataclass(frozen=True, eq=False)
class Part:
    """`problem` has the objects that still have a choice. The others are settled, and add `offset`."""

    problem: Problem
    options: Index  # (problem.options,): each one's number in the whole
    free: Index  # (problem.objects,): likewise
    settled: Choice  # a plan of the whole, right for the settled objects
    offset: int
    rows: Index = field(default_factory=lambda: np.zeros(0, dtype=np.int64))  # each one's number in the whole

    def lift(self, choice: Choice) -> Choice:
        whole = self.settled.copy()
        whole[self.free] = self.options[choice]
        return whole

    def narrowed(self, inner: "Part") -> "Part":
        """A part of this part, as a part of the whole."""
        options, free = self.options[inner.options], self.free[inner.free]
        settled, offset = self.lift(inner.settled), self.offset + inner.offset
        return Part(inner.problem, options, free, settled, offset, self.rows[inner.rows])

    def candidates(self, count: int, within: Callable[[int], Mask] | None, value: int) -> Mask:
        """Of the whole's `count` options, those that a plan of this value may take, as `within` tells."""
        found = np.zeros(count, dtype=bool)
        found[np.delete(self.settled, self.free)] = True
        found[self.options[within(value - self.offset)] if within else self.options] = True
        return found

    def search(self, outer: Search, clock: Clock | None = None, elsewhere: int | None = None) -> Search:
        """A search of the part that passes its plans and bounds to `outer`.

        `elsewhere` bounds the value of plans that are not in the part; None if none of them matters.
        """
        inner = outer.nested(self.problem, self.lift, self.offset, clock, elsewhere)
        if outer.best is not None and self.problem.objects:
            choice = np.searchsorted(self.options, outer.best[self.free]).clip(max=len(self.options) - 1)
            inner.offer(choice)
        inner.settle_if_trivial()
        return inner


def restrict(problem: Problem, keep: Mask) -> Part:
    """The part with the options marked in `keep`, of which every object must have at least one."""
    every_row = np.arange(len(problem.rows))
    if keep.all() and (np.diff(problem.starts) > 1).all():  # so that a large problem is not copied
        return Part(
            problem, np.arange(problem.options), np.arange(problem.objects), problem.starts[:-1], 0, every_row
        )
    kept = np.flatnonzero(keep)
    counts = np.bincount(problem.owner[kept], minlength=problem.objects)
    open_options = keep & (counts > 1)[problem.owner]
    options = np.flatnonzero(open_options)
    fixed = keep & ~open_options
    rows = problem.rows
    entries = np.flatnonzero(open_options[rows.options])
    inner = Rows(
        np.searchsorted(entries, rows.starts),
        (np.cumsum(open_options) - 1)[rows.options[entries]],
        integers(rows.amounts[entries]),
        integers(rows.most - rows.used(fixed)),
    )
    value, cost = integers(problem.value[options]), integers(problem.cost[options])
    free, settled = np.flatnonzero(counts > 1), kept[starts_of(counts)[:-1]]
    return Part(
        Problem(starts_of(counts[free]), value, cost, inner),
        options,
        free,
        settled,
        int(problem.value[fixed].sum()),
        every_row,
    )
