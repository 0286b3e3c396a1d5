"""From names and decimals to the solver's integer arrays."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from matrixapp.study.format import sizes
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.options import Options
from matrixapp.study.model.sums import Adder, Sums
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Condition, Limit, Rule, Study
from matrixapp.study.uncertain import confidence_of
from solver.arrays import ROOM, Index, integers, largest, starts_of
from solver.problem import Problem, Rows
from solver.result import Conflict

REPEATED_TERMS = 500_000  # with more terms that a tighter limit implies, they are left out of the problem


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive rows of the problem, and the limit or rule that they come from."""

    source: Limit | Rule
    rows: Rows
    sums: Sums | None = None
    minimum: bool = False
    implied: bool = False  # by a tighter limit on the same sums, so that it has no rows of its own


@dataclass(frozen=True, eq=False)
class _Bound:
    sums: Sums
    amount: Number
    sign: int  # 1 for a max, -1 for a min

    @property
    def kind(self) -> Hashable:
        return self.sums.rows, self.sign

    def is_tighter(self, other: "_Bound") -> bool:
        return self.amount < other.amount if self.sign > 0 else self.amount > other.amount

    def block(self, *, implied: bool) -> Block:
        rows = _NO_ROWS if implied else self.sums.bounded(self.amount, self.sign)
        return Block(self.sums.limit, rows, self.sums, self.sign < 0, implied)


_NO_ROWS = Rows.stack([])


def _implied(bounds: list[_Bound]) -> set[_Bound]:
    """All but the tightest bound on the same sums, if leaving those out saves much."""
    tightest: dict[Hashable, _Bound] = {}
    for bound in bounds:
        if bound.kind not in tightest or bound.is_tighter(tightest[bound.kind]):
            tightest[bound.kind] = bound
    others = set(bounds) - set(tightest.values())
    saved = sum(len(bound.sums.rows.options) + len(bound.sums.rows) for bound in others)
    return others if saved > REPEATED_TERMS else set()


class Compiled:
    """A valid study with its problem, and the way back from rows and options to names.

    A study whose model is too large raises a TooLargeError before it has taken that memory.
    """

    def __init__(self, study: Study, options: Options | None = None, apart: Collection[str] = ()) -> None:
        """`options` are those of a study that differs only in its limits, rules or confidence.

        The limits named in `apart` neither imply others nor are implied, so that they can be lifted.
        """
        self.study = study
        self.options = options = options or Options(study)
        self.adder, self._allowed = Adder(options), sizes.allowed_points(len(study.moves))
        self.sums: list[Sums] = []  # one for each limit: as for its max, or else its min
        self._listing, self._listed = 0.0, 0  # the points and the number of the sums in a result
        bounds = [bound for limit in study.limits if limit.enabled for bound in self._bounds(limit)]
        implied = _implied([bound for bound in bounds if bound.sums.limit.name not in apart])
        self.is_whole = not implied
        rules = [Block(rule, self._rule(rule)) for rule in study.rules if rule.enabled]
        kept = Counter(bound.sums.rows for bound in bounds if bound not in implied)
        kept.update(block.rows for block in rules)
        self.terms = sum(len(rows.options) * times for rows, times in kept.items())
        self.row_count = sum(len(rows) * times for rows, times in kept.items())
        is_long = self.terms > REPEATED_TERMS and max(largest(r.amounts) for r in kept) * self.terms >= ROOM
        self.weight = sizes.LONG if is_long else 1
        self._check(self.terms * self.weight, self.row_count)
        self.blocks = [*(bound.block(implied=bound in implied) for bound in bounds), *rules]
        self.block_starts = starts_of([len(block.rows) for block in self.blocks])
        self.value_places, self.cost_places = options.measure("value")[1], options.measure("cost")[1]

    @cached_property
    def problem(self) -> Problem:
        value, cost = (self.options.measure(name)[0] for name in ("value", "cost"))
        return Problem(self.options.starts, value, cost, Rows.stack([block.rows for block in self.blocks]))

    def whole(self) -> "Compiled":
        """With every limit's own rows in the problem."""
        names = {limit.name for limit in self.study.limits}
        return self if self.is_whole else Compiled(self.study, self.options, names)

    def _bounds(self, limit: Limit) -> Iterator[_Bound]:
        confidence, is_rough = confidence_of(self.study), self.options.spread(limit.measure) is not None
        sides = [(amount, sign) for amount, sign in ((limit.max, 1), (limit.min, -1)) if amount is not None]
        for number, (amount, sign) in enumerate(sides):
            level = confidence if sign > 0 or not is_rough else total([1, -confidence])
            sums = self.adder.at_confidence(limit, level)
            if not number:
                self.sums.append(sums)
                self._listed += len(sums.subjects)
                self._listing += len(sums.subjects) * (sizes.ROUGH_SUM if is_rough else sizes.SUM)
                self._listing += sums.name_bytes / sizes.BYTES_A_POINT
            if self.options.size.points + self._listing + self._adding(self.adder.terms) > self._allowed:
                self._check(self.adder.terms, 0)
            yield _Bound(sums, amount, sign)

    @property
    def listing(self) -> sizes.Part:
        """What the sums that a result lists add to the size."""
        return sizes.Part(
            self._listing,
            f"Its limits make {self._listed:,} sums or more, one for each {self.study.noun.one}, group or "
            "area that they apply to. Switch some of them off, or narrow them.",
        )

    def _adding(self, terms: float) -> float:
        return sizes.TERM * terms + self.adder.looks / sizes.LOOKS_A_POINT

    def adding(self, terms: float, rows: float = 0) -> sizes.Part:
        """What so many terms, and so many points for rows, add to the size."""
        return sizes.Part(
            self._adding(terms) + rows,
            f"Its {len(self.study.limits) + len(self.study.rules):,} limits and rules add up too many of its "
            f"{self.options.count:,} options. Switch some of them off, or narrow them.",
        )

    def _check(self, terms: float, rows: int) -> None:
        parts = [self.options.size, self.listing, self.adding(terms, sizes.ROW * rows)]
        sizes.check_points(parts, self._allowed)

    def block_of(self, row: int) -> tuple[Block, int]:
        """The block of one of the problem's rows, and the row's place in it."""
        number = int(np.searchsorted(self.block_starts, row, side="right")) - 1
        return self.blocks[number], row - int(self.block_starts[number])

    def rows_of(self, block: int) -> Index:
        return np.arange(self.block_starts[block], self.block_starts[block + 1])

    @cached_property
    def blocks_of(self) -> list[list[int]]:
        """The block numbers of each limit and then each rule that is switched on."""
        numbers = groupby(range(len(self.blocks)), key=lambda k: id(self.blocks[k].source))
        return [list(each) for _, each in numbers]

    @cached_property
    def groups(self) -> list[Index]:
        """Likewise, the rows of each."""
        return [np.concatenate([self.rows_of(k) for k in numbers]) for numbers in self.blocks_of]

    def names_of(self, conflict: Conflict) -> tuple[list[str], list[str]]:
        """The limits and the rules of a conflict among the `groups`."""
        blocks = [self.blocks[self.blocks_of[k][0]] for k in conflict.groups]
        return [b.source.name for b in blocks if b.sums], [b.source.name for b in blocks if not b.sums]

    def _meeting(self, condition: Condition) -> set[int]:
        options = self.options
        owner, ends = options.object_number[condition.object], options.area.data
        first, end = options.starts.data[owner : owner + 2]
        areas = (options.area_number[name] for name in condition.areas)
        return {k for area in areas if (k := bisect_left(ends, area, first, end)) < end and ends[k] == area}

    def _rule(self, rule: Rule) -> Rows:
        given, needed = self._meeting(rule.if_), self._meeting(rule.then)
        counted = sorted(given ^ needed)
        signs = integers([1 if k in given else -1 for k in counted])
        return Rows(starts_of([len(counted)]), np.array(counted, dtype=np.int64), signs, integers([0]))
