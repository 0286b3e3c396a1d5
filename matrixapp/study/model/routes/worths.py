"""What each option is worth in each period."""

import numpy as np

from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.destinations import Picks
from matrixapp.study.model.routes.courses import Courses
from matrixapp.study.model.routes.details import Details
from matrixapp.study.model.routes.ledger import Ledger
from matrixapp.study.model.routes.moving import Moving
from matrixapp.study.model.routes.plotting import Routes
from matrixapp.study.model.values import Values
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.numbers.exact import Column, scaled
from matrixapp.study.schema import Study
from solver.arrays import Index, integers, product


def in_each_period(routes: Routes) -> Ledger:
    """One entry for each route and period."""
    count, periods = routes.ends.shape
    option, period = np.divmod(np.arange(count * periods), periods)
    return Ledger(option, period, routes.owner[option], routes.ends.ravel())


class Worths:
    """The `ledger` has the routes' entries, and then those of the details, if there are any."""

    def __init__(
        self,
        study: Study,
        values: Values,
        moving: Moving,
        zones: Zones | None,
        courses: Courses,
        routes: Routes,
        details: Details | None = None,
    ) -> None:
        self._study, self._values, self._moving = study, values, moving
        self._zones = zones if is_soft(study.matrix) else None
        ledger = in_each_period(routes)
        has_position = ~routes.has_set_out.ravel()
        zone = np.full(len(has_position), NONE)
        if self._zones:
            across, up = courses.zones[ledger.owner, ledger.period + 1].T
            zone = np.where(has_position & (across != NONE), self._zones.number(across, up), NONE)
            if details is not None:  # they value an object with actions for as long as it has a position
                kept = ~(has_position & np.isin(ledger.owner, list(courses.reaches)))
                ledger, has_position, zone = ledger.only(kept), has_position[kept], zone[kept]
        self.ledger, self._has_position, self._zone = ledger, has_position, zone
        self._bonus: Index = np.full(len(zone), NONE)
        if details is not None and details.options:
            self._add(details)

    def _add(self, details: Details) -> None:
        zone, bonus = details.column("zone"), details.column("holds")
        kept = np.flatnonzero((zone != NONE) | (bonus != NONE))
        columns = (
            details.first + kept,
            *(details.column(field)[kept] for field in ("period", "object", "area")),
        )
        self.ledger = Ledger(*map(np.append, self.ledger, columns))
        self._has_position = np.append(self._has_position, zone[kept] != NONE)
        self._zone, self._bonus = np.append(self._zone, zone[kept]), np.append(self._bonus, bonus[kept])

    def at(self, ranks: Column, *, weighted: bool) -> Column:
        """For each entry."""
        own = np.flatnonzero(self._bonus == NONE)
        owner, area, zone = self.ledger.owner[own], self.ledger.area[own], self._zone[own]
        placed = np.flatnonzero(zone != NONE)
        blends = (
            (placed, self._zones.blended(zone[placed], ranks[0])) if self._zones and len(placed) else None
        )
        picks = Picks(owner, area, self._moving.listed(owner, area))
        of_objects, places = self._values.of(picks, ranks, self._has_position[own], blends)
        of_bonuses = self._values.of_bonuses(places)
        values = np.append(of_bonuses, np.zeros(1, dtype=of_objects.dtype))[self._bonus]
        values[own] = of_objects
        if not weighted:
            return integers(values), places
        weights, more = scaled([period.weight for period in self._study.periods])
        return product(integers(values), weights[self.ledger.period]), places + more
