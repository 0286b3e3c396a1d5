"""Which moves are open from where an object then is, and which prices apply to a move or to a stay."""

from functools import cached_property

import numpy as np
from msgspec import UNSET

from matrixapp.study.model.destinations import Destinations
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.model.routes.courses import window
from matrixapp.study.schema import Study
from solver.arrays import Index, Mask, entries_of, places_in, starts_of


class Moving:
    """Arrays by move have one more entry, for `no_move`."""

    def __init__(self, study: Study, numbering: Numbering, destinations: Destinations) -> None:
        self._study, self._numbering = study, numbering
        self.defaults, self.no_move = destinations.defaults, destinations.no_move
        listed, moves = destinations.moves, study.moves
        keys = numbering.key(listed.owner, listed.area)
        self._order = np.argsort(keys)
        self._keys, self._goals = keys[self._order], listed.area[self._order]
        self._starts = starts_of(np.bincount(listed.owner, minlength=len(study.objects)))

        self.is_allowed: Mask = np.array([*(move.allowed for move in moves), True])
        self.inherits: Mask = np.array([*(move.cost is UNSET for move in moves), True])
        self.later = index([*(len(move.later or ()) for move in moves), 0])
        self.is_required: Mask = np.array([item.required for item in study.objects], dtype=bool)
        self._first, self._end = np.zeros_like(self.later), np.full_like(self.later, len(study.periods))
        for number, move in enumerate(moves):
            if move.earliest is not None or move.latest is not None:
                periods = window(study, move)
                self._first[number], self._end[number] = periods.start, periods.stop

    def listed(self, owner: Index, area: Index) -> Index:
        """The move that the study lists for each place, or `no_move`."""
        found = places_in(self._keys, self._numbering.key(owner, area).ravel())
        return np.append(self._order, self.no_move)[found].reshape(np.shape(area))

    def own(self, owner: Index, here: Index, to: Index) -> Index:
        """Likewise, but an object's own prices apply only while it is in today's area."""
        return np.where(here == self._numbering.current[owner], self.listed(owner, to), self.no_move)

    @cached_property
    def most_goals(self) -> Index:
        """For each object, from any one area."""
        by_default = self.defaults.counts.max(initial=0) + self._study.withdrawal
        return np.minimum(np.diff(self._starts) + by_default, self._numbering.outside)

    def _candidates(self, owner: Index, here: Index) -> tuple[Index, Index]:
        numbering, each = self._numbering, np.arange(len(owner))
        at_home = np.flatnonzero(here == numbering.current[owner])
        counts = np.diff(self._starts)[owner[at_home]]
        keys = [
            numbering.key(at_home.repeat(counts), self._goals[entries_of(self._starts, owner[at_home])]),
            self.defaults.keys(each, here),
            numbering.key(each if self._study.withdrawal else each[:0], numbering.outside),
        ]
        return numbering.split(np.unique(np.concatenate(keys)))

    def open_from(self, owner: Index, here: Index, period: int) -> tuple[Index, Index, Index]:
        """Each move that may then start: which of the objects makes it, its goal, and its own prices."""
        which, goal = self._candidates(owner, here)
        owner, here = owner[which], here[which]
        move = self.own(owner, here, goal)
        is_in_time = (self._first[move] <= period) & (period < self._end[move])
        is_in_time &= period + self.later[move] < len(self._study.periods)
        may_leave = (goal != self._numbering.outside) | ~self.is_required[owner]
        is_open = (goal != here) & self.is_allowed[self.listed(owner, goal)] & is_in_time & may_leave
        return which[is_open], goal[is_open], move[is_open]
