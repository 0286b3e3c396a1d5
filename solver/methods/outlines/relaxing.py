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
from solver.outline import NO_DETAIL, Outline, Sketches
from solver.problem import Problem, Rows


class _Charge(NamedTuple):
    """Amounts of details that are `rate` times one burden of some objects, in stages `first` to `last`."""

    burden: int
    objects: tuple[int, ...]
    rate: Fraction
    first: int
    last: int


class _Total(NamedTuple):
    """A row, or a sum of rows, whose details make a charge from the first stage on."""

    charge: _Charge
    amounts: Ints  # by kind
    most: int


class Draft(NamedTuple):
    problem: Problem
    kind: Index  # of each of its options
    charged: int  # so many of its first rows count details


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


class Relaxed:
    """`is_usable` unless the details have a value that no burden accounts for."""

    def __init__(self, problem: Problem, among: Mask) -> None:
        assert problem.outline is not None
        self._problem, self._outline = problem, problem.outline
        self.is_detail = problem.outline.detail_of != NO_DETAIL
        main = np.flatnonzero(~self.is_detail)
        self._by_kind = main[np.argsort(problem.outline.kind[main], kind="stable")]
        self._starts = starts_of(np.bincount(problem.outline.kind[main]))
        self.owner = problem.owner[self._by_kind[self._starts[:-1]]]  # of each kind
        self._is_open = np.logical_or.reduceat(among[self._by_kind], self._starts[:-1])

        valued = np.flatnonzero(self.is_detail & (problem.value != 0))
        is_loss = bool(len(valued)) and bool((problem.value[valued] < 0).all())
        self._loss = _charge_of(self._outline, valued, -problem.value[valued]) if is_loss else None
        self.is_usable = not len(valued) or (self._loss is not None and self._loss.first == 0)

        rows = problem.rows
        has_relief = (
            np.bincount(rows.row_of, self.is_detail[rows.options] & (rows.amounts < 0), len(rows)) > 0
        )
        kept = rows.select(np.flatnonzero(~has_relief))
        self._totals = list(self._running_totals(kept))
        self._rows = self._by_kinds(kept)

    def _least(self, amounts: Ints) -> Ints:
        return minima(amounts[self._by_kind], self._starts)

    def _running_totals(self, rows: Rows) -> Iterator[_Total]:
        """A row for one stage alone bounds little, so it is added to that of the stages before."""
        whole = replace(self._problem, rows=rows)
        charges = []
        for row in np.unique(rows.row_of[self.is_detail[rows.options]]).tolist():
            options, amounts = rows.entries(row)
            details = self.is_detail[options]
            if charge := _charge_of(self._outline, options[details], amounts[details]):
                charges.append((charge, row))
        found: dict[tuple[object, int], _Total] = {}
        for charge, row in sorted(charges, key=lambda each: each[0].first):
            earlier = found.get((charge[:3], charge.first - 1))
            if earlier or not charge.first:
                amounts, most = self._least(whole.dense(row)), int(rows.most[row])
                if earlier:
                    amounts, most = amounts + earlier.amounts, most + earlier.most
                found[charge[:3], charge.last] = total = _Total(charge._replace(first=0), amounts, most)
                yield total

    def _by_kinds(self, rows: Rows) -> Rows:
        """Without the details, and with each kind's least amount."""
        kinds, main = len(self.owner), np.flatnonzero(~self.is_detail[rows.options])
        keys = rows.row_of[main] * kinds + self._outline.kind[rows.options[main]]
        order = np.argsort(keys, kind="stable")
        keys, counts = np.unique(keys, return_counts=True)
        row, kind = np.divmod(keys, kinds)
        least = minima(rows.amounts[main[order]], starts_of(counts)) if len(keys) else keys
        least = np.where(counts < np.diff(self._starts)[kind], np.minimum(least, 0), least)
        kept = np.flatnonzero(least)
        starts = starts_of(np.bincount(row[kept], minlength=len(rows)))
        by_kind = Rows(starts, kind[kept], integers(least[kept]), rows.most)
        return by_kind.select(np.flatnonzero((np.diff(starts) > 0) | (rows.most < 0)))

    def _charged(self, charge: _Charge, sketches: Sketches) -> Ints:
        """Rounded down."""
        least = sketches.least[:, charge.burden, charge.last] * np.isin(
            self.owner[sketches.kind], charge.objects
        )
        return product(integers(least), charge.rate.numerator) // charge.rate.denominator

    def draft(self, switched: Sequence[int]) -> Draft:
        """For the case in which the switches take those options."""
        problem, every = self._problem, self._outline.sketches(switched)
        is_open = self._is_open & ~np.isin(self.owner, problem.switches)
        is_open[self._outline.kind[list(switched)]] = True
        sketches = Sketches(*(column[is_open[every.kind]] for column in every))
        kind = sketches.kind
        value = maxima(problem.value[self._by_kind], self._starts)[kind]
        if self._loss:
            value = value - self._charged(self._loss, sketches)
        totals = [
            Rows.single(each.amounts[kind] + self._charged(each.charge, sketches), each.most)
            for each in self._totals
        ]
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
        return Draft(Problem(starts, integers(value), cost, Rows.stack([*totals, others])), kind, len(totals))

    def options_of(self, kinds: Index) -> Mask:
        """Those of the kinds, and every detail."""
        found = self.is_detail.copy()
        found[self._by_kind[entries_of(self._starts, kinds)]] = True
        return found
