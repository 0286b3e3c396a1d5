"""Each number of a limit that a user can change, with the rows that it moves.

A limit by period has one for each period. With carry-over, that also moves the rows of all later periods.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.compile import Block, Compiled
from matrixapp.study.numbers.exact import Number, places_of, shifted, unscaled
from matrixapp.study.periods.spans import Span
from matrixapp.study.schema import Limit
from solver.analysis.lever import Gearing, joined
from solver.arrays import Index, Ints, integers

Bound = Literal["min", "max"]


class Turn(NamedTuple):
    """The bound of a block is `offset` + `scale` × the dial's number."""

    block: int
    places: int  # of its sums
    offset: Number = 0
    scale: int = 1


@dataclass(frozen=True, eq=False)
class Dial:
    compiled: Compiled
    limit: Limit
    side: Bound
    turns: list[Turn]
    period: str | None = None  # whose number it is
    is_shift: bool = False  # its number is added to that of each period

    @property
    def _sign(self) -> int:
        return 1 if self.side == "max" else -1

    @cached_property
    def places(self) -> int:
        """The decimal places of its amounts in `solver/`."""
        return max(max(turn.places, places_of(turn.offset)) for turn in self.turns)

    @property
    def rows(self) -> Index:
        return joined([self.compiled.rows_of(turn.block) for turn in self.turns])

    def _for_each_row(self, by_turn: list[int]) -> Ints:
        return integers(by_turn).repeat([len(self.compiled.blocks[turn.block].rows) for turn in self.turns])

    @property
    def gearing(self) -> Gearing | None:
        """None if its number is the bound of each row."""
        if all(turn == Turn(turn.block, self.places) for turn in self.turns):
            return None
        return Gearing(
            self._for_each_row([self._sign * int(shifted(turn.offset, self.places)) for turn in self.turns]),
            self._for_each_row([turn.scale for turn in self.turns]),
            self._for_each_row([10 ** (self.places - turn.places) for turn in self.turns]),
        )

    def number(self, amount: int) -> Number:
        """From a lever's amount."""
        return unscaled(self._sign * amount, self.places)

    def within(self, blocks: Collection[int]) -> "Dial":
        """As it moves those blocks alone."""
        return replace(self, turns=[turn for turn in self.turns if turn.block in blocks])

    def moves_any(self, blocks: Collection[int]) -> bool:
        return any(turn.block in blocks for turn in self.turns)


class Side:
    """The min or the max of a limit that is switched on."""

    def __init__(self, compiled: Compiled, limit: Limit, side: Bound, blocks: list[int]) -> None:
        self.compiled, self.limit, self.side = compiled, limit, side
        self.given = getattr(limit, side)
        self._sums = {k: sums for k in blocks if (sums := compiled.blocks[k].sums)}

    @property
    def periods(self) -> list[str]:
        """Those that have a number of their own."""
        names = self.compiled.study.period_names() if isinstance(self.given, dict) else []
        return [name for name in names if name in self.given]

    def _counted(self, block: int) -> list[str]:
        """The periods whose numbers add up to the block's bound."""
        span = self._sums[block].limit
        assert isinstance(span, Span) and span.periods is not None
        return self.compiled.study.period_names()[span.periods.start : span.periods.stop]

    def _turn(self, block: int, *, fixed: Collection[str], varied: Collection[str]) -> Turn:
        counted = self._counted(block)
        offset = total(self.given[name] for name in counted if name in fixed)
        return Turn(block, self._sums[block].places, offset, sum(name in varied for name in counted))

    def common(self) -> Dial:
        """The plain number, or else one in the place of every period's."""
        if self.periods:
            turns = [self._turn(k, fixed=(), varied=self.given) for k in self._sums]
        else:
            turns = [Turn(k, sums.places) for k, sums in self._sums.items()]
        return Dial(self.compiled, self.limit, self.side, turns)

    def of_period(self, period: str) -> Dial:
        others = set(self.given) - {period}
        turns = (self._turn(k, fixed=others, varied=[period]) for k in self._sums)
        return Dial(self.compiled, self.limit, self.side, [turn for turn in turns if turn.scale], period)

    def shift(self) -> Dial:
        turns = [self._turn(k, fixed=self.given, varied=self.given) for k in self._sums]
        return Dial(self.compiled, self.limit, self.side, turns, is_shift=True)

    def dials(self) -> list[Dial]:
        """One for each number that was given."""
        return [self.of_period(period) for period in self.periods] or [self.common()]


class Entry(NamedTuple):
    """A limit or a rule that is switched on. A rule has no sides."""

    name: str
    blocks: list[int]
    sides: list[Side]


def _sides(compiled: Compiled, limit: Limit, blocks: list[int]) -> Iterator[Side]:
    bounds: tuple[Bound, ...] = ("max", "min")
    for side in bounds:
        if own := [k for k in blocks if compiled.blocks[k].minimum == (side == "min")]:
            yield Side(compiled, limit, side, own)


def entries_of(compiled: Compiled) -> list[Entry]:
    def identity(numbered: tuple[int, Block]) -> tuple[bool, str]:
        return numbered[1].sums is None, numbered[1].source.name

    limits, found = {limit.name: limit for limit in compiled.study.limits}, []
    for (is_rule, name), own in groupby(enumerate(compiled.blocks), key=identity):
        blocks = [number for number, _ in own]
        found.append(Entry(name, blocks, [] if is_rule else list(_sides(compiled, limits[name], blocks))))
    return found


def rows_of(compiled: Compiled, blocks: Collection[int]) -> Index:
    return np.sort(joined([compiled.rows_of(k) for k in blocks]))
