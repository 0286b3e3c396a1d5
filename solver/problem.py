"""The one model: each object takes exactly one of its options, within linear rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.arrays import Index, Ints, Mask, entries_of, integers, segment_of, starts_of, sums
from solver.outline import Outline

Choice = Index
"""A plan: the option that each object takes, shape (objects,)."""


@dataclass(frozen=True, eq=False)
class Rows:
    """Sparse rows: the `amounts` of the `options` taken add up to no more than `most`.

    A minimum is a row with its signs reversed. Within a row, options ascend and do not repeat.
    """

    starts: Index  # (rows + 1,)
    options: Index  # (entries,)
    amounts: Ints  # (entries,)
    most: Ints  # (rows,)

    @classmethod
    def single(cls, amounts: Ints, most: int) -> "Rows":
        """One row, from an amount for every option."""
        options = np.flatnonzero(amounts)
        return cls(starts_of([len(options)]), options, integers(amounts[options]), integers([most]))

    @classmethod
    def stack(cls, parts: Sequence["Rows"]) -> "Rows":
        """The rows of all the parts, in order."""
        if len(filled := [part for part in parts if len(part)]) == 1:
            return replace(filled[0], amounts=integers(filled[0].amounts), most=integers(filled[0].most))
        none = np.zeros(0, dtype=np.int64)
        return cls(
            starts_of(np.concatenate([none, *(np.diff(part.starts) for part in parts)])),
            np.concatenate([none, *(part.options for part in parts)]),
            integers(np.concatenate([none, *(part.amounts for part in parts)])),
            integers(np.concatenate([none, *(part.most for part in parts)])),
        )

    def __len__(self) -> int:
        return len(self.most)

    @cached_property
    def row_of(self) -> Index:
        """The row of each entry."""
        return segment_of(self.starts)

    def entries(self, row: int) -> tuple[Index, Ints]:
        """The options and amounts of one row."""
        span = slice(self.starts[row], self.starts[row + 1])
        return self.options[span], self.amounts[span]

    def select(self, rows: Index) -> "Rows":
        """The given rows alone."""
        if len(rows) == len(self) and np.array_equal(rows, np.arange(len(self))):
            return replace(self, amounts=integers(self.amounts), most=integers(self.most))
        kept = entries_of(self.starts, rows)
        starts = starts_of(np.diff(self.starts)[rows])
        return Rows(starts, self.options[kept], integers(self.amounts[kept]), integers(self.most[rows]))

    def used(self, taken: Mask) -> Ints:
        """Each row's exact sum over the options marked in `taken`."""
        entries = np.flatnonzero(taken[self.options])
        return sums(self.amounts[entries], np.searchsorted(entries, self.starts))


class Conjunction(NamedTuple):
    """An object with two options. It takes `on` just when one option of each of the `conditions` is taken.

    Each condition's options ascend, and are all of one object.
    """

    on: int
    conditions: list[list[int]]

    @property
    def rows(self) -> Rows:
        """It needs each condition, and all the conditions together need it. `on` is the last option."""
        met = self.conditions
        everything = sorted(option for options in met for option in options)
        options = [option for row in [*met, everything] for option in (*row, self.on)]
        amounts = [amount for row in met for amount in (*[-1] * len(row), 1)] + [1] * len(everything) + [-1]
        starts = starts_of([len(row) + 1 for row in [*met, everything]])
        most = integers([*[0] * len(met), len(met) - 1])
        return Rows(starts, np.array(options, dtype=np.int64), integers(amounts), most)


@dataclass(frozen=True, eq=False)
class Problem:
    """Maximise total `value`, then minimise total `cost`. Every number is an exact integer."""

    starts: Index  # (objects + 1,): object i has options starts[i]:starts[i + 1]
    value: Ints  # (options,)
    cost: Ints  # (options,)
    rows: Rows
    # Three hints, which the rows imply. A switch is an object that rules out many of the others' options.
    switches: Index = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    conjunctions: Sequence[Conjunction] = ()
    outline: Outline | None = None
    usual: Mask | None = None  # (options,): of equal plans, one that takes most of these is preferred

    @property
    def objects(self) -> int:
        return len(self.starts) - 1

    @property
    def options(self) -> int:
        return len(self.value)

    @property
    def bulk(self) -> int:
        """What HiGHS's memory grows with."""
        return len(self.rows.options) + 3 * (self.options + len(self.rows))

    @property
    def is_long(self) -> bool:
        """Whether some sum of values or amounts may be too long for a machine's integers."""
        return any(array.dtype == object for array in (self.value, self.rows.amounts, self.rows.most))

    @cached_property
    def owner(self) -> Index:
        """The object of each option."""
        return segment_of(self.starts)

    @property
    def stranded(self) -> Index:
        """The objects that have no option at all."""
        return np.flatnonzero(np.diff(self.starts) == 0)

    def taken(self, choice: Choice) -> Mask:
        """Which options a plan takes."""
        mask = np.zeros(self.options, dtype=bool)
        mask[choice] = True
        return mask

    def with_rows(self, extra: Rows) -> "Problem":
        return replace(self, rows=Rows.stack([self.rows, extra]))

    def without_rows(self, rows: Index) -> "Problem":
        return replace(self, rows=self.rows.select(np.delete(np.arange(len(self.rows)), rows)))

    def reordered(self, order: Index) -> "Problem":
        """With its options in another order that keeps each object's together."""
        place, rows = np.argsort(order), self.rows
        entries = np.lexsort((place[rows.options], rows.row_of))
        moved = Rows(rows.starts, place[rows.options[entries]], rows.amounts[entries], rows.most)
        firsts = np.flatnonzero(np.diff(self.owner[order], prepend=-1, append=-1))
        switches = np.flatnonzero(np.isin(self.owner[order[firsts[:-1]]], self.switches))
        places = place.tolist() if self.conjunctions else []
        conjunctions = [
            Conjunction(places[on], [sorted(places[k] for k in options) for options in conditions])
            for on, conditions in self.conjunctions
        ]
        usual = None if self.usual is None else self.usual[order]
        return Problem(
            firsts, self.value[order], self.cost[order], moved, switches, conjunctions, usual=usual
        )

    def dense(self, row: int) -> Ints:
        """One row's amount for every option."""
        options, amounts = self.rows.entries(row)
        full = np.zeros(self.options, dtype=amounts.dtype)
        full[options] = amounts
        return full
