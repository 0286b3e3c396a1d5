"""The schedules of each route's actions, for the solver: their burdens, and the details that they take."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from matrixapp.study.model.numbering import index
from matrixapp.study.model.routes.scheduling import Scheduler
from matrixapp.study.model.routes.table import RouteTable
from matrixapp.study.model.ways.layout import NONE
from solver.arrays import Index, Ints
from solver.outline import Schedules


class Timetables:
    def __init__(self, table: RouteTable, burdens: Ints) -> None:
        """`burdens` has shape (options, burdens)."""
        details = table.details
        self._table, self._first, self._burdens = table, details.first, burdens[details.first :]
        self._shape = len(table.study.periods), len(table.study.actions)
        self._columns = np.stack([details.column(key) for key in ("action", "period", "digit", "times")])
        paid = np.flatnonzero(details.column("action") != NONE)
        owners, starts = np.unique(details.column("object")[paid], return_index=True)
        self._paid = dict(zip(owners.tolist(), np.split(paid, starts[1:]), strict=False))  # by object
        self._scheduler = cache(self._scheduler_of)

    def shared_times(self, switched: Sequence[int]) -> Index:
        """Shape (periods, actions): by the end of each period, if the switches take those options."""
        action, period, _, times = self._columns[:, index([*switched]) - self._first]
        taken = np.zeros(self._shape, dtype=np.int64)
        taken[period, action] = times
        return taken.cumsum(axis=0)

    def _scheduler_of(self, number: int) -> Scheduler:
        table, paid = self._table, self._paid.get(number, index([]))
        action, _, _, times = self._columns[:, paid]
        prices = np.zeros((self._shape[1], self._burdens.shape[1]), dtype=self._burdens.dtype)
        prices[action[times == 1]] = self._burdens[paid[times == 1]]
        reach = table.courses.reaches[number]
        is_felt = np.array([table.study.actions[k].shared for k in reach.actions])
        assert table.zones is not None  # a study with actions has a matrix
        return Scheduler(reach, table.zones, prices[reach.actions], is_felt)

    def _barred(self, number: int, schedule: Index) -> Index:
        """A chooser takes one binary digit of the times that an action is taken in its period."""
        taken = np.zeros(self._shape, dtype=np.int64)
        taken[:, self._table.courses.reaches[number].actions] = np.diff(schedule, axis=0, prepend=0)
        paid = self._paid.get(number, index([]))
        action, period, digit, times = self._columns[:, paid]
        return self._first + paid[times != taken[period, action] & digit]

    def of(self, route: int | None, switched: Sequence[int], most: Ints) -> Schedules | None:
        """Those within the running totals `most`. Without a route or actions, there is one empty schedule."""
        routes, reaches = self._table.routes, self._table.courses.reaches
        if route is None or (number := int(routes.owner[route])) not in reaches:
            return Schedules(np.zeros((1, *most.shape), dtype=self._burdens.dtype), lambda _: index([]))
        scheduler, felt = self._scheduler(number), self.shared_times(switched)[:, reaches[number].actions]
        found = scheduler.schedules(routes.ends[route, : routes.start[route]].tolist(), felt, most.T)
        if found is None:
            return None
        return Schedules((found @ scheduler.prices).swapaxes(1, 2), lambda k: self._barred(number, found[k]))
