"""A problem without its details. Whatever plan the whole has, this has one that is worth no less."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.arrays import (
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
from solver.outline import NO_DETAIL, Outline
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


def _charge_of(outline: Outline, details: Index, amounts: Ints) -> _Charge | None:
    for number, burden in enumerate(outline.burdens):
        own = burden[details]
        if not own.all() or (product(amounts, int(own[0])) != product(own, int(amounts[0]))).any():
            continue
        objects, stages = np.unique(outline.detail_of[details]), outline.stage[details]
        is_meant = (burden > 0) & np.isin(outline.detail_of, objects)
        before, after = (
            outline.stage[is_meant & side]
            for side in (outline.stage < stages.min(), outline.stage > stages.max())
        )
        if is_meant.sum() == len(before) + len(details) + len(after):
            first = int(before.max()) + 1 if len(before) else 0
            rate = Fraction(int(amounts[0]), int(own[0]))
            return _Charge(number, tuple(objects.tolist()), rate, first, int(stages.max()))
    return None


def _running_totals(rows: list[Total]) -> Iterator[Total]:
    """A row for one stage alone bounds little, so it is added to those of the stages before it."""
    found: dict[tuple[object, int], Total] = {}
    for charge, amounts, most in rows:
        if earlier := found.get((charge[:3], charge.first - 1)):
            amounts, most = amounts + earlier.amounts, most + earlier.most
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

        valued = np.flatnonzero(self.is_detail & (problem.value != 0))
        is_loss = bool(len(valued)) and bool((problem.value[valued] < 0).all())
        self._loss = _charge_of(self.outline, valued, -problem.value[valued]) if is_loss else None
        self.is_usable = not len(valued) or (self._loss is not None and self._loss.first == 0)

        rows = problem.rows
        has_relief = (
            np.bincount(rows.row_of, self.is_detail[rows.options] & (rows.amounts < 0), len(rows)) > 0
        )
        kept = rows.select(np.flatnonzero(~has_relief))
        self.charged_rows = sorted(self._charges(kept), key=lambda each: each.charge.first)
        self.totals = list(_running_totals(self.charged_rows))
        self._rows = self._by_kinds(kept)
        self._value = maxima(problem.value[self._by_kind], self._starts)

    def _least(self, amounts: Ints) -> Ints:
        return minima(amounts[self._by_kind], self._starts)

    def _charges(self, rows: Rows) -> Iterator[Total]:
        whole, whose = replace(self._problem, rows=rows), self.outline.detail_of[rows.options]
        has_details = np.unique(rows.row_of[whose != NO_DETAIL])
        for row in has_details.tolist():
            options, amounts = rows.entries(row)
            details = self.is_detail[options]
            if charge := _charge_of(self.outline, options[details], amounts[details]):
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
        return product(counted, charge.rate.numerator) // charge.rate.denominator

    def worth(self, kind: Index, totals: Ints) -> Ints:
        return integers(self._value[kind] - (self.charged(self._loss, kind, totals) if self._loss else 0))

    def demanding(self, value: int) -> list[Total]:
        """That a plan is worth this much, if its details have a part in that."""
        return [Total(self._loss, -self._value, -value)] if self._loss else []

    def row(self, total: Total, kind: Index, totals: Ints) -> Rows:
        return Rows.single(total.amounts[kind] + self.charged(total.charge, kind, totals), total.most)

    def draft(self, switched: Sequence[int]) -> Draft:
        """For the case in which the switches take those options."""
        problem, every = self._problem, self.outline.sketches(switched)
        is_open = self._is_open & ~np.isin(self.owner, problem.switches)
        is_open[self.outline.kind[list(switched)]] = True
        kind, least = (column[is_open[every.kind]] for column in every)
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
