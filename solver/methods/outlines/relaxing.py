"""A problem without its details. Whatever plan the whole has, this has one that is worth no less."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.arrays import (
    ROOM,
    Index,
    Ints,
    Mask,
    entries_of,
    integers,
    maxima,
    minima,
    product,
    starts_of,
)
from solver.outline import NO_DETAIL, Outline, Sketches
from solver.problem import Problem, Rows


class _Charge(NamedTuple):
    """Amounts of details that are `rate` times one burden of some objects, in stages `first` to `last`."""

    burden: int
    objects: tuple[int, ...]
    rate: Fraction
    first: int
    last: int


class Total(NamedTuple):
    """A row, or a sum of rows, whose details make a charge."""

    charge: _Charge
    amounts: Ints  # by kind
    most: int


class Draft(NamedTuple):
    problem: Problem
    kind: Index  # of each of its options
    charged: int  # so many of its first rows count details
    switched: Sequence[int]
    least: Ints  # of each option's sketch


class _Charges:
    """Tells whether the amounts of some details are a charge."""

    def __init__(self, outline: Outline) -> None:
        self._outline = outline
        shape = len(outline.burdens), int(outline.detail_of.max()) + 1, int(outline.stage.max()) + 1
        self._counts = np.zeros(shape, dtype=np.int64)  # of the details that have each burden
        for counts, burden in zip(self._counts, outline.burdens, strict=True):
            np.add.at(counts, (outline.detail_of[burden > 0], outline.stage[burden > 0]), 1)

    def of(self, details: Index, amounts: Ints) -> _Charge | None:
        objects, stages = np.unique(self._outline.detail_of[details]), self._outline.stage[details]
        first, last = int(stages.min()), int(stages.max())
        for number, counts in enumerate(self._counts[:, objects].sum(axis=1).tolist()):
            own = self._outline.burdens[number][details]
            if sum(counts[first : last + 1]) != len(details) or not own.all():
                continue
            if (product(amounts, int(own[0])) == product(own, int(amounts[0]))).all():
                begins = max((stage + 1 for stage in range(first) if counts[stage]), default=0)
                rate = Fraction(int(amounts[0]), int(own[0]))
                return _Charge(number, tuple(objects.tolist()), rate, begins, last)
        return None


def _running_totals(rows: list[Total]) -> Iterator[Total]:
    """A row for one stage alone bounds little, so it is added to those of the stages before it."""
    found: dict[tuple[object, int], Total] = {}
    for charge, amounts, most in rows:
        if earlier := found.get((charge[:3], charge.first - 1)):
            amounts, most = integers(amounts + earlier.amounts), most + earlier.most
        if earlier or not charge.first:
            found[charge[:3], charge.last] = total = Total(charge._replace(first=0), amounts, most)
            yield total


class Relaxed:
    """`is_usable` unless the details have a value that no burden accounts for."""

    def __init__(self, problem: Problem, among: Mask) -> None:
        assert problem.outline is not None
        self._problem, self.outline = problem, problem.outline
        self.is_detail = problem.outline.detail_of != NO_DETAIL
        main = np.flatnonzero(~self.is_detail)
        self._by_kind = main[np.argsort(problem.outline.kind[main], kind="stable")]
        self._starts = starts_of(np.bincount(problem.outline.kind[main]))
        self.owner = problem.owner[self._by_kind[self._starts[:-1]]]  # of each kind
        self._is_open = np.logical_or.reduceat(among[self._by_kind], self._starts[:-1])

        self._charges = _Charges(problem.outline)
        valued = np.flatnonzero(self.is_detail & (problem.value != 0))
        is_loss = bool(len(valued)) and bool((problem.value[valued] < 0).all())
        self._loss = self._charges.of(valued, -problem.value[valued]) if is_loss else None
        self.is_usable = not len(valued) or (self._loss is not None and self._loss.first == 0)

        rows = problem.rows
        has_relief = (
            np.bincount(rows.row_of, self.is_detail[rows.options] & (rows.amounts < 0), len(rows)) > 0
        )
        kept = rows.select(np.flatnonzero(~has_relief))
        self.charged_rows = sorted(self._with_charges(kept), key=lambda each: each.charge.first)
        self.totals = list(_running_totals(self.charged_rows))
        self._rows = self._by_kinds(kept)
        self._value = maxima(problem.value[self._by_kind], self._starts)

    def _least(self, amounts: Ints) -> Ints:
        return minima(amounts[self._by_kind], self._starts)

    def _with_charges(self, rows: Rows) -> Iterator[Total]:
        whole, whose = replace(self._problem, rows=rows), self.outline.detail_of[rows.options]
        has_details = np.unique(rows.row_of[whose != NO_DETAIL])
        for row in has_details.tolist():
            options, amounts = rows.entries(row)
            details = self.is_detail[options]
            if charge := self._charges.of(options[details], amounts[details]):
                yield Total(charge, self._least(whole.dense(row)), int(rows.most[row]))

    def _by_kinds(self, rows: Rows) -> Rows:
        """Without the details, and with each kind's least amount."""
        kinds, main = len(self.owner), np.flatnonzero(~self.is_detail[rows.options])
        keys = rows.row_of[main] * kinds + self.outline.kind[rows.options[main]]
        order = np.argsort(keys, kind="stable")
        keys, counts = np.unique(keys, return_counts=True)
        row, kind = np.divmod(keys, kinds)
        least = minima(rows.amounts[main[order]], starts_of(counts)) if len(keys) else keys
        least = np.where(counts < np.diff(self._starts)[kind], np.minimum(least, 0), least)
        kept = np.flatnonzero(least)
        starts = starts_of(np.bincount(row[kept], minlength=len(rows)))
        by_kind = Rows(starts, kind[kept], integers(least[kept]), rows.most)
        return by_kind.select(np.flatnonzero((np.diff(starts) > 0) | (rows.most < 0)))

    def charged(self, charge: _Charge, kind: Index, totals: Ints) -> Ints:
        """For options of these kinds, with these running totals. Rounded down."""
        own = totals[:, charge.burden]
        within = own[:, charge.last] - (own[:, charge.first - 1] if charge.first else 0)
        counted = integers(within * np.isin(self.owner[kind], charge.objects))
        above, below = product(counted, charge.rate.numerator), charge.rate.denominator
        return integers((above if below < ROOM else above.astype(object)) // below)

    def worth(self, kind: Index, totals: Ints) -> Ints:
        return integers(self._value[kind] - (self.charged(self._loss, kind, totals) if self._loss else 0))

    def demanding(self, value: int) -> list[Total]:
        """That a plan is worth this much, if its details have a part in that."""
        return [Total(self._loss, -self._value, -value)] if self._loss else []

    def row(self, total: Total, kind: Index, totals: Ints) -> Rows:
        return Rows.single(total.amounts[kind] + self.charged(total.charge, kind, totals), total.most)

    def sketches(self, switched: Sequence[int]) -> Sketches:
        """For the case in which the switches take those options."""
        every = self.outline.sketches(switched)
        is_open = self._is_open & ~np.isin(self.owner, self._problem.switches)
        is_open[self.outline.kind[list(switched)]] = True
        return Sketches(*(column[is_open[every.kind]] for column in every))

    def draft(self, switched: Sequence[int], sketches: Sketches) -> Draft:
        problem, (kind, least) = self._problem, sketches
        totals = [self.row(each, kind, least) for each in self.totals]
        of_kind, rows = starts_of(np.bincount(kind, minlength=len(self.owner))), self._rows
        copies = np.diff(of_kind)[rows.options]
        others = Rows(
            starts_of(copies)[rows.starts],
            entries_of(of_kind, rows.options),
            rows.amounts.repeat(copies),
            rows.most,
        )
        starts = starts_of(np.bincount(self.owner[kind], minlength=problem.objects)[np.unique(self.owner)])
        cost = np.zeros(len(kind), dtype=np.int64)
        drafted = Problem(starts, self.worth(kind, least), cost, Rows.stack([*totals, others]))
        return Draft(drafted, kind, len(totals), switched, least)

    def options_of(self, kinds: Index) -> Mask:
        """Those of the kinds, and every detail."""
        found = self.is_detail.copy()
        found[self._by_kind[entries_of(self._starts, kinds)]] = True
        return found
