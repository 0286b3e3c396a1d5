"""The sums that limits make. Limits that differ only in their names and bounds share them."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import msgspec
import numpy as np

from matrixapp.study.model.amounts import Spread
from matrixapp.study.model.filters import Filters
from matrixapp.study.model.measures import Booked, Measure, measure_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.ledger import Ledger
from matrixapp.study.numbers.exact import Column, Number, shifted
from matrixapp.study.periods.spans import Span, as_span
from matrixapp.study.schema import Limit
from solver.arrays import Index, Ints, Mask, integers, places_in, starts_of, sums
from solver.problem import Rows

SPARSE = 4  # a measure to which under one in so many options add is searched through those alone


@dataclass(frozen=True, eq=False)
class Sums:
    """The sums that one limit makes: one, or one for each object, group, area or project."""

    limit: Span
    subjects: list[str | None]
    rows: Rows  # one for each subject; `most` is not used
    places: int
    subject_bytes: int = 0

    @property
    def name_bytes(self) -> int:
        """Of the names in a result's list of these sums."""
        return self.subject_bytes + len(self.subjects) * len(msgspec.json.encode(self.limit.name))

    def bounded(self, bound: Number, sign: int) -> Rows:
        """The sums as rows: at most `bound` with sign 1, at least `bound` with sign -1."""
        rows = self.rows
        exact = shifted(bound, self.places)
        most = integers([math.floor(exact) if sign > 0 else -math.ceil(exact)], len(rows))
        amounts = rows.amounts if sign > 0 else -rows.amounts
        return Rows(rows.starts, rows.options, amounts, most.repeat(len(rows)))


def _scope(limit: Limit) -> Hashable:
    """What decides a limit's sums."""
    filters = (limit.objects, limit.groups, limit.areas, limit.moves)
    periods = limit.periods if isinstance(limit, Span) else None
    return measure_of(limit), periods, limit.per, *map(_as_set, filters)


def _as_set(entries: Sequence[object] | None) -> Hashable:
    if entries is None:
        return None
    return frozenset(tuple(entry) if isinstance(entry, list) else entry for entry in entries)


def _by_option(starts: Index, options: Index, amounts: Ints) -> tuple[Index, Index, Ints]:
    """Rows in which an option's entries, which lie together, are added up."""
    begins = np.diff(options, prepend=-1) != 0
    begins[starts[starts < len(options)]] = True
    firsts = np.flatnonzero(begins)
    return (
        firsts.searchsorted(starts),
        options[firsts],
        integers(sums(amounts, np.append(firsts, len(options)))),
    )


class _Subjects(NamedTuple):
    """What a limit has one sum for each of."""

    names: list[str | None]  # of all such things, by number
    numbers: Index  # of those that the limit applies to, ascending
    of_options: Index  # the number of each counted option's subject


class Adder:
    """Makes the sums of one study's limits, and counts what that takes."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self._filters = Filters(options)
        self.terms = 0  # that are held, so far
        self._made: dict[Hashable, Sums] = {}
        self._columns: dict[tuple[Measure, Number], tuple[Column, Index | None]] = {}

    @property
    def looks(self) -> int:
        return self._filters.looks

    @cached_property
    def _object_names(self) -> list[str | None]:
        return list(self.options.object_number)

    def _column(self, measure: Measure, confidence: Number) -> tuple[Column, Index | None]:
        """The amounts, and the options that have any, unless most do."""
        if (measure, confidence) not in self._columns:
            column = self.options.measure_at(measure, confidence)
            users = self.options.users(measure)
            if users is None and SPARSE * np.count_nonzero(column[0]) < self.options.count:
                users = np.flatnonzero(column[0])
            self._columns[measure, confidence] = column, users
        return self._columns[measure, confidence]

    def at_confidence(self, limit: Limit, confidence: Number) -> Sums:
        """The limit's sums, with uncertain amounts counted at that confidence."""
        key = _scope(limit), confidence
        if shared := self._made.get(key):
            return replace(shared, limit=as_span(limit))
        (amounts, places), candidates = self._column(measure_of(limit), confidence)
        subjects, starts, counted = self._grouped(limit, candidates)
        rows = self._rows(limit, starts, counted, amounts)
        self.terms += len(rows.options)
        self._made[key] = Sums(as_span(limit), subjects, rows, places, len(msgspec.json.encode(subjects)))
        return self._made[key]

    def counted(self, limit: Limit, among: Mask) -> tuple[list[str | None], Index, Index]:
        """The limit's subjects, where each one's sum starts, and the options in it, of those marked.

        With periods, ledger entries stand in place of the options.
        """
        return self._grouped(limit, self.options.users(measure_of(limit)), among)

    def positions(self, limit: Limit, among: Mask) -> tuple[Index, Index]:
        """Likewise, as places among the amounts of its measure, and without the subjects."""
        _, starts, counted = self.counted(limit, among)
        return starts, self._among_amounts(limit, counted)

    def _ledger(self, limit: Limit) -> Ledger | None:
        routes, measure = self.options.routes, measure_of(limit)
        return routes.amounts(measure).ledger if routes and isinstance(measure, Booked) else None

    def _among_amounts(self, limit: Limit, counted: Index) -> Index:
        users = self.options.users(measure_of(limit))
        return counted if users is None or self._ledger(limit) else np.searchsorted(users, counted)

    def of_columns(self, limit: Limit, spread: Spread, among: Mask) -> Iterator[Sums]:
        """The limit's sums of each end of its measure, over the marked options alone."""
        subjects, starts, counted = self.counted(limit, among)
        ends, places = spread
        return (
            Sums(as_span(limit), subjects, self._rows(limit, starts, counted, end), places) for end in ends
        )

    def of_choice(self, limit: Limit, choice: Index, column: Column) -> Sums:
        """The limit's sums of a column of its measure over one plan's options. It looks at no others."""
        users = self.options.users(measure_of(limit))
        if self._ledger(limit):
            subjects, starts, counted = self.counted(limit, np.isin(np.arange(self.options.count), choice))
        else:
            taken = choice if users is None else np.intersect1d(users, choice, assume_unique=True)
            subjects, starts, counted = self._grouped(limit, taken)
        amounts, places = column
        return Sums(as_span(limit), subjects, self._rows(limit, starts, counted, amounts), places)

    def _rows(self, limit: Limit, starts: Index, counted: Index, column: Ints) -> Rows:
        amounts = column[self._among_amounts(limit, counted)]
        if ledger := self._ledger(limit):
            starts, counted, amounts = _by_option(starts, ledger.option[counted], amounts)
        nonzero = amounts.nonzero()[0]
        if len(nonzero) < len(amounts):
            starts, counted, amounts = nonzero.searchsorted(starts), counted[nonzero], amounts[nonzero]
        return Rows(starts, counted, amounts, np.zeros(len(starts) - 1, dtype=np.int64))

    def _grouped(
        self, limit: Limit, candidates: Index | None, among: Mask | None = None
    ) -> tuple[list[str | None], Index, Index]:
        objects = self._filters.admitted(limit)
        if ledger := self._ledger(limit):
            counted = self._filters.entries(as_span(limit), objects, ledger)
        else:
            counted = self._filters.passing(limit, objects, candidates)
        if among is not None:
            counted = counted[among[ledger.option[counted] if ledger else counted]]
        if limit.per is None:
            return [None], np.array([0, len(counted)]), counted
        subjects = self._subjects(limit, objects, counted, ledger or self.options)
        sum_of = places_in(subjects.numbers, subjects.of_options)
        counted, sum_of = counted[sum_of >= 0], sum_of[sum_of >= 0]
        order = np.argsort(sum_of.astype(np.min_scalar_type(len(subjects.numbers))), kind="stable")
        starts = starts_of(np.bincount(sum_of, minlength=len(subjects.numbers)))
        return [subjects.names[k] for k in subjects.numbers.tolist()], starts, counted[order]

    def _subjects(
        self, limit: Limit, objects: Index | None, counted: Index, of: Ledger | Options
    ) -> _Subjects:
        """By the limit's `per`. `objects` are those that it admits, if it does not admit all."""
        options = self.options
        if limit.per == "area":
            areas = self._filters.areas(limit)
            numbers = np.arange(options.outside) if areas is None else areas[areas != options.outside]
            return _Subjects(options.area_names, numbers, of.area[counted])
        if limit.per == "object":
            numbers = np.arange(len(self._object_names)) if objects is None else objects
            return _Subjects(self._object_names, numbers, of.owner[counted])
        classes = self._filters.groups if limit.per == "group" else self._filters.projects
        if objects is None:
            numbers = np.arange(1, len(classes.names))
        else:
            numbers = np.setdiff1d(classes.kind[objects], [0])
        return _Subjects(classes.names, numbers, classes.kind[of.owner[counted]])
