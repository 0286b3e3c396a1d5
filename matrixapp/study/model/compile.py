"""From names and decimals to the solver's integer arrays."""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from matrixapp.study.format import sizes
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.outlining import Outliner
from matrixapp.study.model.routes.stepping import agreeing_with
from matrixapp.study.model.sums import Adder, Sums
from matrixapp.study.model.ways.links import Link, conditions_of, shared_links
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.spans import Span, spans_of
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.uncertain import confidence_of
from solver.arrays import ROOM, Index, integers, largest, starts_of
from solver.problem import Conjunction, Problem, Rows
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

    @property
    def period(self) -> str | None:
        """That for which its bound was given, if the limit has one for each."""
        return self.sums.limit.period if self.sums and self.sums.limit.is_dated else None


@dataclass(frozen=True, eq=False)
class _Bound:
    source: Limit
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
        return Block(self.source, rows, self.sums, self.sign < 0, implied)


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


def _have_long_numbers(rows: Iterable[Rows], terms: int) -> bool:
    return terms > REPEATED_TERMS and max(largest(each.amounts) for each in rows) * terms >= ROOM


class Compiled:
    """A valid study with its problem, and the way back from rows and options to names.

    A study whose model is too large raises a TooLargeError before it has taken that memory.
    """

    def __init__(self, study: Study, options: Options | None = None, apart: Collection[str] = ()) -> None:
        """`options` are those of a study that differs only in its limits, rules or confidence.

        The limits named in `apart` neither imply others nor are implied, so that they can be lifted.
        """
        self.study = study
        self.options = options or Options(study)
        self.adder = Adder(self.options)
        self.sums: list[Sums] = []  # one for each span of each limit: as for its max, or else its min
        self._allowed_points = sizes.allowed_points(len(study.moves))
        self._listed_points = 0.0  # of the sums that a result lists
        self._listed_sums = 0

        spans = ((limit, span) for limit in study.limits if limit.enabled for span in spans_of(study, limit))
        bounds = [bound for limit, span in spans for bound in self._bounds(limit, span)]
        implied = _implied([bound for bound in bounds if bound.sums.limit.name not in apart])
        self.is_whole = not implied
        rules = [Block(rule, self._rule(rule)) for rule in study.rules if rule.enabled]

        # Limits share their sums until each gets its own rows, so the size is checked before that.
        copies = Counter(bound.sums.rows for bound in bounds if bound not in implied)
        copies.update(block.rows for block in rules)
        self.links = self._links()  # their rows come after those of all the blocks
        copies.update(link.rows for link in self.links)
        self.terms = sum(len(rows.options) * times for rows, times in copies.items())
        self.row_count = sum(len(rows) * times for rows, times in copies.items())
        self.weight = sizes.LONG if _have_long_numbers(copies, self.terms) else 1
        self._check(self.terms * self.weight, self.row_count)

        self.blocks = [*(bound.block(implied=bound in implied) for bound in bounds), *rules]
        self.block_starts = starts_of([len(block.rows) for block in self.blocks])
        _, self.value_places = self.options.measure("value")
        _, self.cost_places = self.options.measure("cost")

    @cached_property
    def problem(self) -> Problem:
        value, _ = self.options.measure("value")
        cost, _ = self.options.measure("cost")
        rows = Rows.stack([*(block.rows for block in self.blocks), *(link.rows for link in self.links)])
        if routes := self.options.routes:
            accepted = self.study.accepted
            usual = None if accepted is None else agreeing_with(routes, accepted)
            outline = Outliner(self.options, self.study).outline()
            return Problem(self.options.starts, value, cost, rows, routes.switches, (), outline, usual)
        shared = sum(action.shared for action in self.study.actions)
        switches = len(self.study.objects) + np.arange(shared)
        return Problem(self.options.starts, value, cost, rows, switches, self._conjunctions)

    @cached_property
    def _conjunctions(self) -> list[Conjunction]:
        """Those of the bonuses, whose options come last: off, then on."""
        options, bonuses = self.options, self.study.bonuses
        on = range(options.count - 2 * len(bonuses) + 1, options.count, 2)
        return [
            Conjunction(option, list(map(options.meeting, conditions_of(bonus))))
            for option, bonus in zip(on, bonuses, strict=True)
        ]

    def _links(self) -> list[Link]:
        if (ways := self.options.ways) is None:
            return self.options.routes.links if self.options.routes else []
        bonuses = zip(self.study.bonuses, self._conjunctions, strict=True)
        return [
            *shared_links(ways.ways, ways.offers, self.options.starts),
            *(Link(bonus.name, conjunction.rows) for bonus, conjunction in bonuses),
        ]

    def whole(self) -> "Compiled":
        """With every limit's own rows in the problem."""
        names = {limit.name for limit in self.study.limits}
        return self if self.is_whole else Compiled(self.study, self.options, names)

    def _bounds(self, source: Limit, limit: Span) -> Iterator[_Bound]:
        confidence = confidence_of(self.study)
        is_rough = self.options.spread(measure_of(limit)) is not None
        sides = [(amount, sign) for amount, sign in ((limit.max, 1), (limit.min, -1)) if amount is not None]
        for number, (amount, sign) in enumerate(sides):
            counts_low = is_rough and sign < 0  # a minimum must hold though the amounts turn out low
            sums = self.adder.at_confidence(limit, total([1, -confidence]) if counts_low else confidence)
            if number == 0:
                self._list(sums, is_rough=is_rough)
            points = self.options.size.points + self._listed_points + self._adding(self.adder.terms)
            if points > self._allowed_points:
                self._check(self.adder.terms, 0)
            yield _Bound(source, sums, amount, sign)

    def _list(self, sums: Sums, *, is_rough: bool) -> None:
        self.sums.append(sums)
        self._listed_sums += len(sums.subjects)
        self._listed_points += len(sums.subjects) * (sizes.ROUGH_SUM if is_rough else sizes.SUM)
        self._listed_points += sums.name_bytes / sizes.BYTES_A_POINT

    @property
    def listing(self) -> sizes.Part:
        """What the sums that a result lists add to the size."""
        return sizes.Part(
            self._listed_points,
            f"Its limits make {self._listed_sums:,} sums or more, one for each {self.study.noun.one}, group "
            "or area that they apply to. Switch some of them off, or narrow them.",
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
        sizes.check_points(parts, self._allowed_points)

    def block_of(self, row: int) -> tuple[Block, int]:
        """The block of one of the problem's rows, and the row's place in it."""
        number = int(np.searchsorted(self.block_starts, row, side="right")) - 1
        return self.blocks[number], row - int(self.block_starts[number])

    def rows_of(self, block: int) -> Index:
        return np.arange(self.block_starts[block], self.block_starts[block + 1])

    @cached_property
    def blocks_of(self) -> list[list[int]]:
        """The block numbers of each limit, or of each period's bounds, and then of each rule."""
        numbers = defaultdict(list)
        for number, block in enumerate(self.blocks):
            numbers[id(block.source), block.period].append(number)
        return list(numbers.values())

    @cached_property
    def row_sets(self) -> list[Index]:
        """Likewise, the rows of each."""
        return [np.concatenate([self.rows_of(k) for k in numbers]) for numbers in self.blocks_of]

    def names_of(self, conflict: Conflict) -> tuple[list[str], list[str]]:
        """The limits and the rules of a conflict among the `row_sets`."""
        blocks = [self.blocks[self.blocks_of[k][0]] for k in conflict.groups]
        limits = [block.source.name for block in blocks if block.sums]
        rules = [block.source.name for block in blocks if not block.sums]
        return list(dict.fromkeys(limits)), rules

    def periods_of(self, conflict: Conflict) -> dict[str, list[str]]:
        """For each of its limits that has bounds by period, the periods whose bounds are part of it."""
        found = defaultdict(list)
        for block in (self.blocks[self.blocks_of[k][0]] for k in conflict.groups):
            if block.period is not None:
                found[block.source.name].append(block.period)
        return dict(found)

    def _rule(self, rule: Rule) -> Rows:
        """The options that meet its `if`, less those that meet its `then`, come to at most 0."""
        if self.options.routes:
            return self.options.routes.conditions.rows_of_rule(rule)
        given = set(self.options.meeting(rule.if_))
        needed = set(self.options.meeting(rule.then))
        counted = sorted(given ^ needed)
        signs = integers([1 if k in given else -1 for k in counted])
        return Rows(starts_of([len(counted)]), np.array(counted, dtype=np.int64), signs, integers([0]))
