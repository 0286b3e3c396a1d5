"""The options that pass a limit's filters, found without looking through all of them for each limit."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from matrixapp.study.model.measures import is_on_the_whole
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.ledger import Ledger
from matrixapp.study.periods.spans import Span
from matrixapp.study.schema import Limit
from solver.arrays import Index, entries_of, places_in, starts_of


class Members:
    """Things by their `kind`, which is a number below `kinds`."""

    def __init__(self, kind: Index, kinds: int) -> None:
        self.kind = kind
        self._kinds = kinds
        self.counts = np.bincount(kind, minlength=kinds)

    @cached_property
    def _sorted(self) -> tuple[Index, Index]:
        small = self.kind.astype(np.min_scalar_type(self._kinds))  # which sorts faster
        return np.argsort(small, kind="stable"), starts_of(self.counts)

    def of(self, kinds: Index) -> Index:
        """Ascending."""
        order, starts = self._sorted
        return np.sort(order[entries_of(starts, kinds)], kind="stable")


class Classes(Members):
    """Objects by a name that they may share. Kind 0 is for those that have none."""

    def __init__(self, names: Iterable[str | None]) -> None:
        self.number: dict[str | None, int] = {None: 0}
        kind = np.array([self.number.setdefault(name, len(self.number)) for name in names], dtype=np.int64)
        super().__init__(kind, len(self.number))
        self.names = list(self.number)


def _distinct(numbers: Iterable[int]) -> Index:
    return np.array(sorted(set(numbers)), dtype=np.int64)


def _among(values: Index, wanted: Index, kinds: int) -> np.ndarray:
    """Whether each value, a number below `kinds`, is one of the ascending `wanted`."""
    if kinds > 16 * len(values):
        return places_in(wanted, values) >= 0
    table = np.zeros(kinds, dtype=bool)
    table[wanted] = True
    return table[values]


class Filters:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.objects = options.study.objects
        self.looks = 0  # at options and objects, so far

    @cached_property
    def groups(self) -> Classes:
        return Classes(item.group for item in self.objects)

    @cached_property
    def projects(self) -> Classes:
        """An object that others are variants of is one of those variants."""
        named = {item.variant_of for item in self.objects}
        return Classes(
            item.variant_of or (item.name if item.name in named else None) for item in self.objects
        )

    @cached_property
    def _by_area(self) -> Members:
        return Members(self.options.area, self.options.nowhere + 1)

    def admitted(self, limit: Limit) -> Index | None:
        """The objects that pass the object and group filters, or None if the limit has neither."""
        groups = None
        if limit.groups is not None:
            groups = _distinct(self.groups.number[name] for name in limit.groups)
        if limit.objects is None:
            return None if groups is None else self.groups.of(groups)
        objects = _distinct(self.options.object_number[name] for name in limit.objects)
        return objects if groups is None else objects[places_in(groups, self.groups.kind[objects]) >= 0]

    def areas(self, limit: Limit) -> Index | None:
        if limit.areas is None:
            return None
        return _distinct(self.options.area_number[name] for name in limit.areas)

    def _ticked(self, limit: Limit, candidates: Index | None) -> Index | None:
        """The candidates that are among the limit's moves, if it lists any."""
        if limit.moves is None:
            return candidates
        ticked = self.options.leading_to(limit.moves)
        return ticked if candidates is None else ticked[places_in(candidates, ticked) >= 0]

    def entries(self, limit: Span, objects: Index | None, ledger: Ledger) -> Index:
        """Those of a ledger that pass, ascending. `objects` are those admitted."""
        options, periods = self.options, limit.periods or range(0)
        self.looks += len(ledger.option)
        found = np.flatnonzero((periods.start <= ledger.period) & (ledger.period < periods.stop))
        if not is_on_the_whole(limit):
            found = found[ledger.owner[found] >= 0]
        if (areas := self.areas(limit)) is not None:
            found = found[_among(ledger.area[found], areas, options.nowhere + 1)]
        if objects is not None:
            found = found[_among(ledger.owner[found], objects, len(self.objects))]
        if limit.moves is not None:
            ticked = (
                options.key(options.object_number[name], options.area_number[to]) for name, to in limit.moves
            )
            found = found[
                places_in(_distinct(ticked), options.key(ledger.owner[found], ledger.area[found])) >= 0
            ]
        return found

    def passing(self, limit: Limit, objects: Index | None, candidates: Index | None) -> Index:
        """The options that pass, ascending. `objects` are those admitted; only `candidates` are wanted."""
        options = self.options
        areas = self.areas(limit)
        candidates = self._ticked(limit, candidates)
        # Start from the shortest list, and sift it by the other filters.
        starts = options.starts
        by_candidates = np.inf if candidates is None else len(candidates)
        by_objects = np.inf if objects is None else (starts[objects + 1] - starts[objects]).sum()
        by_areas = np.inf if areas is None else self._by_area.counts[areas].sum()
        shortest = min(by_candidates, by_objects, by_areas)
        if candidates is not None and by_candidates == shortest:
            found, candidates = candidates, None
        elif objects is not None and by_objects == shortest:
            found, objects = entries_of(starts, objects), None
        elif areas is not None and 8 * by_areas < options.count:
            found, areas = self._by_area.of(areas), None
        else:
            found = np.arange(options.count)
        self.looks += len(found) + (0 if objects is None else len(objects))
        if (options.ways or options.routes) and not is_on_the_whole(limit):
            found = found[: found.searchsorted(options.of_objects.stop)]
        if areas is not None:
            found = found[_among(options.area[found], areas, options.outside + 1)]
        if objects is not None:
            found = found[_among(options.owner[found], objects, len(self.objects))]
        return found if candidates is None else found[_among(found, candidates, options.count)]
