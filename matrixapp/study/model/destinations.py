"""Where each object may end: by staying, by a move, by withdrawal, or by a default cost."""

from typing import Any, NamedTuple

import numpy as np

from matrixapp.study.model.default_costs import Defaults
from matrixapp.study.model.numbering import Numbering
from matrixapp.study.schema import Study
from solver.arrays import Index, Mask, places_in, starts_of


class Picks(NamedTuple):
    """Some places where objects may end. `move` is the number after the last where no move lists it."""

    owner: Index
    area: Index
    move: Index

    def where(self, kept: Mask) -> "Picks":
        return Picks(self.owner[kept], self.area[kept], self.move[kept])

    @staticmethod
    def joined(*parts: "Picks") -> "Picks":
        return Picks(*(np.concatenate(column) for column in zip(*parts, strict=True)))


class Destinations:
    """Moves, stays and withdrawals are `listed`. Those by default can be millions, so are only counted."""

    def __init__(self, study: Study, numbering: Numbering) -> None:
        self._numbering = numbering
        self.no_move = len(study.moves)
        self.defaults = Defaults(
            numbering.areas(each.from_ for each in study.default_costs),
            numbering.areas(each.to for each in study.default_costs),
            numbering.outside + 1,
        )
        self.moves = Picks(
            numbering.objects(move.object for move in study.moves),
            numbering.areas(move.to for move in study.moves),
            np.arange(len(study.moves)),
        )
        self.listed = self._with_stays_and_withdrawals(study.withdrawal)
        self._is_permitted = self._neither_forbidden_nor_required(study)
        self.starts = starts_of(self._count_for_each_object())
        self.count = int(self.starts[-1])

    def _has_default(self, owner: Index, area: Any) -> Mask:
        return self.defaults.has(self._numbering.current[owner], area)

    def _with_stays_and_withdrawals(self, withdrawal: bool) -> Picks:
        numbering = self._numbering
        everyone = np.arange(len(numbering.current))
        leavers = everyone[withdrawal | self._has_default(everyone, numbering.outside)]
        # Moves come first, so that they take the place of a free stay or a withdrawal.
        candidates = [
            numbering.key(self.moves.owner, self.moves.area),
            numbering.key(everyone, numbering.current),
            numbering.key(leavers, numbering.outside),
        ]
        keys, first = np.unique(np.concatenate(candidates), return_index=True)
        owner, area = numbering.split(keys)
        return Picks(owner, area, np.minimum(first, self.no_move))

    def _neither_forbidden_nor_required(self, study: Study) -> Mask:
        """Of the listed: its move is allowed, and it does not take a required object outside."""
        is_allowed = np.array([*(move.allowed for move in study.moves), True])
        is_required = np.array([item.required for item in study.objects], dtype=bool)
        leaves = self.listed.area == self._numbering.outside
        return is_allowed[self.listed.move] & ~(is_required[self.listed.owner] & leaves)

    def _count_for_each_object(self) -> Index:
        current = self._numbering.current
        owner, area, _ = self.listed
        permitted = np.bincount(owner[self._is_permitted], minlength=len(current))
        replaced = np.bincount(owner[self._has_default(owner, area)], minlength=len(current))
        return permitted + self.defaults.counts[current] - replaced

    @property
    def _listed_keys(self) -> Index:
        return self._numbering.key(self.listed.owner, self.listed.area)

    @property
    def permitted(self) -> Picks:
        """Those of the listed that are options."""
        return self.listed.where(self._is_permitted)

    @property
    def stays(self) -> Picks:
        """Each object where it is today, whether or not it may stay."""
        return self.listed.where(self.listed.area == self._numbering.current[self.listed.owner])

    @property
    def are_all_listed(self) -> bool:
        return int(self._is_permitted.sum()) == self.count

    def unlisted(self, owner: Index, area: Index) -> Picks:
        return Picks(owner, area, np.full_like(owner, self.no_move))

    def of_largest_objects(self) -> Picks:
        """Those by default of each area's largest object, where values and costs are at their largest."""
        numbering = self._numbering
        by_size = np.argsort(-numbering.sizes[0], kind="stable")
        _, first_of_area = np.unique(numbering.current[by_size], return_index=True)
        largest = by_size[first_of_area]
        return self.unlisted(*numbering.split(self.defaults.keys(largest, numbering.current[largest])))

    def permits(self, keys: Index) -> Mask:
        """Whether each is an option, with none spelt out."""
        found = places_in(self._listed_keys, keys)
        by_default = self._has_default(*self._numbering.split(keys))
        return np.where(found >= 0, self._is_permitted[found], by_default)

    def spelt_out(self) -> Picks:
        """All `count` options, sorted by object and then by area."""
        numbering = self._numbering
        permitted = self.permitted
        if self.are_all_listed:
            return permitted
        keys = self.defaults.keys(np.arange(len(numbering.current)), numbering.current)
        replaced = places_in(keys, self._listed_keys)
        keys = np.delete(keys, replaced[replaced >= 0])
        permitted_keys = numbering.key(permitted.owner, permitted.area)
        before = np.searchsorted(keys, permitted_keys)
        owner, area = numbering.split(np.insert(keys, before, permitted_keys))
        move = np.full(self.count, self.no_move, dtype=np.int32)
        move[before + np.arange(len(before))] = permitted.move
        return Picks(owner, area, move)  # type: ignore[arg-type]
