"""Each group's ways of keeping its own rows, listed for all groups at once by dynamic programming.

A way's shortfall is what it loses at the prices: its options' losses, and the price of the room that it
leaves in the group's own rows. A plan falls short of the prices' bound by at least the sum of its ways'
shortfalls.
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Index, Ints, Mask, entries_of, integers, maxima, minima, starts_of
from solver.clock import Clock
from solver.methods.groups.grouping import MOST_CELLS, Grouping
from solver.prices import Pricing
from solver.problem import Choice, Problem, Rows
from solver.states import distinct

CROWDED = 40  # states for each group, above which equal ones are merged


@dataclass(frozen=True, eq=False)
class Ways:
    """In order of group. Amounts, gains and costs are counted from the plan `base`."""

    grouping: Grouping
    base: Choice
    group: Index
    shortfall: Floats
    totals: Ints  # (ways, slots + 2): the slots, the gain and the cost
    trail: list[tuple[Index, Index]]  # for each step, each state's parent and its option, or -1 for no change

    def least(self) -> Floats:
        """The least shortfall of each group; infinite if it has no way."""
        least = np.full(self.grouping.count, np.inf)
        np.minimum.at(least, self.group, self.shortfall)
        return least

    def changes(self, ways: Index) -> Index:
        """The options in which these ways differ from `base`."""
        found = [np.zeros(0, dtype=np.int64)]
        for parents, options in reversed(self.trail):
            found.append(options[ways][options[ways] >= 0])
            ways = parents[ways]
        return np.concatenate(found)

    def options(self, ways: Index) -> Mask:
        """The options that any of these ways takes."""
        problem, changes = self.grouping.problem, self.changes(ways)
        changed = np.bincount(problem.owner[changes], minlength=problem.objects)
        of_group = np.bincount(self.group[ways], minlength=self.grouping.count)
        return problem.taken(np.append(changes, self.base[changed < of_group[self.grouping.group]]))

    def lift(self, choice: Choice) -> Choice:
        whole, changes = self.base.copy(), self.changes(choice)
        whole[self.grouping.problem.owner[changes]] = changes
        return whole

    def as_problem(self) -> Problem:
        """The groups as objects, with their ways as options, within the shared rows."""
        grouping, whole = self.grouping, self.grouping.problem
        shared = self.totals[:, grouping.own : grouping.width]
        way, slot = np.nonzero(shared)
        row = grouping.rows[self.group[way], grouping.own + slot]
        order = np.argsort(row, kind="stable")
        rows = Rows(
            starts_of(np.bincount(row, minlength=len(whole.rows))),
            way[order],
            integers(shared[way, slot][order]),
            whole.rows.most - whole.rows.used(whole.taken(self.base)),
        )
        starts = starts_of(np.bincount(self.group, minlength=grouping.count))
        gain, cost = (integers(column) for column in self.totals[:, -2:].T.copy())
        return Problem(starts, gain, cost, rows.select(np.flatnonzero(~grouping.is_own)))


class Combiner:
    """Lists the ways at one set of prices. All numbers must be int64."""

    def __init__(self, grouping: Grouping, pricing: Pricing) -> None:
        problem = grouping.problem
        self.grouping = grouping
        self.pricing = pricing
        totals = np.column_stack([grouping.amounts(), problem.value, problem.cost])
        self.change = totals - totals[pricing.choice[problem.owner]]
        self.unchanged = problem.taken(pricing.choice)
        self.room = grouping.of_own_rows(problem.rows.most - problem.rows.used(self.unchanged))
        self.prices = grouping.of_own_rows(pricing.prices)

    def _turns(self, allowance: Floats) -> tuple[Index, Index, Index]:
        """The options in play, their starts by object, and each group's object at each step.

        A last object, with the one option -1, stands in where a group has none. The objects most in doubt
        come last, so that there are few states for as long as possible.
        """
        problem = self.grouping.problem
        group = self.grouping.group
        loss = self.pricing.loss
        playing = loss <= allowance[group[problem.owner]]
        sizes = np.add.reduceat(playing.astype(np.int64), problem.starts[:-1])
        options = np.flatnonzero(playing & (sizes > 1)[problem.owner])
        objects = np.flatnonzero(sizes > 1)
        doubt = minima(np.where(self.unchanged, np.inf, loss), problem.starts)[objects]
        order = np.lexsort((doubt, group[objects]))
        whose = group[objects][order]
        from_last = np.arange(len(order)) - np.searchsorted(whose, whose)
        turns = np.full((int(from_last.max(initial=0)) + 1, self.grouping.count), len(objects))
        turns[-1 - from_last, whose] = order
        return np.append(options, -1), starts_of([*sizes[objects], 1]), turns

    def ways(self, allowance: Floats, clock: Clock) -> Ways | None:
        """Every way within its group's allowance of shortfall, or one as good. None if there are too many."""
        own = self.grouping.own
        options, starts, turns = self._turns(allowance)
        change, loss = self.change[options], self.pricing.loss[options]
        change[-1] = loss[-1] = 0
        options = np.where(self.unchanged[options], -1, options)
        lows, highs = (extreme(change[:, :own], starts)[turns] for extreme in (minima, maxima))
        low, high = lows.sum(axis=0), highs.sum(axis=0)
        group = np.flatnonzero(allowance >= 0)
        totals = np.zeros((len(group), change.shape[1]), np.int64)
        lost = np.zeros(len(group))
        trail = []
        for step, objects in enumerate(turns):
            low = low - lows[step]
            high = high - highs[step]
            counts = np.diff(starts)[objects[group]]
            if clock.out or counts.sum() * change.shape[1] > MOST_CELLS:
                return None
            parents, taken = np.repeat(np.arange(len(group)), counts), entries_of(starts, objects[group])
            clock.tick(0.1 + len(parents) * (own + 3) / 40_000)
            group, lost = group[parents], lost[parents] + loss[taken]
            left = self.room[group] - totals[parents, :own] - change[taken, :own]
            shortfall = lost + (np.maximum(left - high[group], 0) * self.prices[group]).sum(axis=1)
            kept = np.flatnonzero((shortfall <= allowance[group]) & (left >= low[group]).all(axis=1))
            totals = totals[parents[kept]] + change[taken[kept]]
            if len(kept) > CROWDED * self.grouping.count:
                columns = np.column_stack([group[kept], totals[:, :-2]])
                best = np.sort(distinct(columns, totals[:, -2], totals[:, -1]))
                kept, totals = kept[best], totals[best]
                clock.tick(len(columns) / 4000)
            group, lost, shortfall = group[kept], lost[kept], shortfall[kept]
            trail.append((parents[kept], options[taken[kept]]))
        return Ways(self.grouping, self.pricing.choice, group, shortfall, totals, trail)
