"""The sums that limits make. Limits that differ only in their names and bounds share them."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import msgspec
import numpy as np

from matrixapp.study.model.amounts import Spread
from matrixapp.study.model.filters import Filters
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Column, Number, shifted
from matrixapp.study.schema import Limit
from solver.arrays import Index, Ints, Mask, integers, places_in, starts_of
from solver.problem import Rows

SPARSE = 4  # a measure to which under one in so many options add is searched through those alone


@dataclass(frozen=True, eq=False)
class Sums:
    """The sums that one limit makes: one, or one for each object, group, area or project."""

    limit: Limit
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
        exact, rows = shifted(bound, self.places), self.rows
        most = integers([math.floor(exact) if sign > 0 else -math.ceil(exact)], len(rows))
        amounts = rows.amounts if sign > 0 else -rows.amounts
        return Rows(rows.starts, rows.options, amounts, most.repeat(len(rows)))


def _scope(limit: Limit) -> Hashable:
    filters = (limit.objects, limit.groups, limit.areas, limit.moves)
    return (
        limit.measure,
        limit.per,
        *(None if each is None else frozenset(map(_fixed, each)) for each in filters),
    )


def _fixed(entry: object) -> Hashable:
    return tuple(entry) if isinstance(entry, list) else entry


class Adder:
    """Makes the sums of one study's limits, and counts what that takes."""

    def __init__(self, options: Options) -> None:
        self.options, self._filters = options, Filters(options)
        self.terms = 0  # that are held, so far
        self._made: dict[Hashable, Sums] = {}
        self._columns: dict[tuple[str, Number], tuple[Column, Index | None]] = {}

    @property
    def looks(self) -> int:
        return self._filters.looks

    @cached_property
    def _object_names(self) -> list[str | None]:
        return list(self.options.object_number)

    def _column(self, measure: str, confidence: Number) -> tuple[Column, Index | None]:
        """The amounts, and the options that have any, unless most do."""
        if (measure, confidence) not in self._columns:
            column, users = self.options.measure_at(measure, confidence), self.options.users(measure)
            if users is None and SPARSE * np.count_nonzero(column[0]) < self.options.count:
                users = np.flatnonzero(column[0])
            self._columns[measure, confidence] = column, users
        return self._columns[measure, confidence]

    def at_confidence(self, limit: Limit, confidence: Number) -> Sums:
        """The limit's sums, with uncertain amounts counted at that confidence."""
        if shared := self._made.get(key := (_scope(limit), confidence)):
            return replace(shared, limit=limit)
        (amounts, places), candidates = self._column(limit.measure, confidence)
        subjects, starts, counted = self._grouped(limit, candidates)
        rows = self._rows(limit, starts, counted, amounts)
        self.terms += len(rows.options)
        self._made[key] = Sums(limit, subjects, rows, places, len(msgspec.json.encode(subjects)))
        return self._made[key]

    def counted(self, limit: Limit, among: Mask) -> tuple[list[str | None], Index, Index]:
        """The limit's subjects, where each one's sum starts, and the options in it, of those marked."""
        return self._grouped(limit, self.options.users(limit.measure), among)

    def of_columns(self, limit: Limit, spread: Spread, among: Mask) -> Iterator[Sums]:
        """The limit's sums of each end of its measure, over the marked options alone."""
        subjects, starts, counted = self.counted(limit, among)
        return (
            Sums(limit, subjects, self._rows(limit, starts, counted, end), spread[1]) for end in spread[0]
        )

    def _rows(self, limit: Limit, starts: Index, counted: Index, column: Ints) -> Rows:
        users = self.options.users(limit.measure)
        amounts = column[counted if users is None else np.searchsorted(users, counted)]
        if len(kept := amounts.nonzero()[0]) < len(amounts):
            starts, counted, amounts = kept.searchsorted(starts), counted[kept], amounts[kept]
        return Rows(starts, counted, amounts, np.zeros(len(starts) - 1, dtype=np.int64))

    def _grouped(
        self, limit: Limit, candidates: Index | None, among: Mask | None = None
    ) -> tuple[list[str | None], Index, Index]:
        options, filters = self.options, self._filters
        objects = filters.admitted(limit)
        counted = filters.passing(limit, objects, candidates)
        counted = counted if among is None else counted[among[counted]]
        if limit.per is None:
            return [None], np.array([0, len(counted)]), counted
        if limit.per == "area":
            areas, names, key = filters.areas(limit), options.area_names, options.area[counted]
            keys = np.arange(options.outside) if areas is None else areas[areas != options.outside]
        elif limit.per == "object":
            names, key = self._object_names, options.owner[counted]
            keys = np.arange(len(names)) if objects is None else objects
        else:
            classes = filters.groups if limit.per == "group" else filters.projects
            names, key = classes.names, classes.kind[options.owner[counted]]
            keys = np.arange(1, len(names)) if objects is None else np.setdiff1d(classes.kind[objects], [0])
        subject = places_in(keys, key)
        counted, subject = counted[subject >= 0], subject[subject >= 0]
        order = np.argsort(subject.astype(np.min_scalar_type(len(keys))), kind="stable")
        starts = starts_of(np.bincount(subject, minlength=len(keys)))
        return [names[k] for k in keys.tolist()], starts, counted[order]
