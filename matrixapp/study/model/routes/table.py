"""The options of a study with periods, with the same services as the MoveTable."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from matrixapp.study.format import sizes
from matrixapp.study.model.amounts import spread_of
from matrixapp.study.model.destinations import Destinations, Picks
from matrixapp.study.model.measures import Booked, Measure, name_of
from matrixapp.study.model.move_table import Draw
from matrixapp.study.model.numbering import Numbering
from matrixapp.study.model.routes.accounts import Account, outlay_account, plain_account
from matrixapp.study.model.routes.acting import Actor, counts_changes, shared_schedules
from matrixapp.study.model.routes.conditions import Conditions
from matrixapp.study.model.routes.courses import Courses
from matrixapp.study.model.routes.details import Details
from matrixapp.study.model.routes.moving import Moving
from matrixapp.study.model.routes.outlays import Outlays, Prices
from matrixapp.study.model.routes.plotting import Routes, are_allowed, plotted, without_moves
from matrixapp.study.model.routes.sizing import Sizing
from matrixapp.study.model.routes.tracks import Steering, Tracks, idle_tracks, split_by_cause
from matrixapp.study.model.routes.worths import Worths, in_each_period
from matrixapp.study.model.values import Values
from matrixapp.study.model.ways.burdens import OF_PLACES
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.links import Link
from matrixapp.study.model.ways.offers import Offers
from matrixapp.study.model.ways.zones import Zones
from matrixapp.study.numbers.exact import Column
from matrixapp.study.schema import Study
from solver.arrays import Index, Mask, segment_of, starts_of


class RouteTable:
    """Nothing is built until it is needed, which may raise a TooLargeError."""

    def __init__(
        self, study: Study, numbering: Numbering, values: Values, destinations: Destinations
    ) -> None:
        self.study, self.numbering = study, numbering
        self._values, self._destinations = values, destinations
        self._prices: dict[str, Prices] = {}
        self._accounts: dict[Booked, Account] = {}

    # 1. Where drift and actions may take each object

    @cached_property
    def offers(self) -> Offers:
        return Offers(self.study, self.numbering)

    @cached_property
    def zones(self) -> Zones | None:
        return Zones(self.study.matrix, self.numbering) if self.study.matrix else None

    @cached_property
    def courses(self) -> Courses:
        return Courses(self.study, self.offers, self.zones)

    @cached_property
    def _moving(self) -> Moving:
        return Moving(self.study, self.numbering, self._destinations)

    @cached_property
    def _steering(self) -> dict[int, Steering]:
        reaches, periods = sorted(self.courses.reaches.items()), len(self.study.periods)
        return {k: Steering(k, reach, self.zones, periods) for k, reach in reaches if self.zones}

    @cached_property
    def _sizing(self) -> Sizing:
        sizing = Sizing(self.study, self.offers, self._moving.most_goals)
        if sizing.fits:
            sizing.add_tracks(self._steering, self.courses.reaches)
        return sizing

    @property
    def likely_count(self) -> int:
        return self._sizing.options

    @property
    def size(self) -> sizes.Part:
        return self._sizing.part

    @cached_property
    def _idle_tracks(self) -> Tracks:
        return idle_tracks(self.courses, self.zones)

    @cached_property
    def tracks(self) -> Tracks:
        sizes.check_points([self.size], sizes.allowed_points(len(self.study.moves)))
        parts = [each.tracks() for each in self._steering.values()]
        if counts_changes(self.study):
            parts = [split_by_cause(each, each.areas(self.zones, self.numbering.current)) for each in parts]
        return Tracks.joined([self._idle_tracks.only(np.flatnonzero(~self.offers.is_acting)), *parts])

    # 2. The options

    @cached_property
    def routes(self) -> Routes:
        return plotted(self.tracks, self._moving, self.numbering, self.zones)

    @property
    def ends(self) -> Index:
        """Each route's area at the end of each period."""
        return self.routes.ends

    @cached_property
    def _route_starts(self) -> Index:
        return starts_of(np.bincount(self.routes.owner, minlength=len(self.study.objects)))

    @cached_property
    def conditions(self) -> Conditions:
        return Conditions(self.numbering, self.routes, self._route_starts)

    @cached_property
    def details(self) -> Details:
        study, starts = self.study, self._route_starts.tolist()
        details = Details(starts[-1])
        shared = shared_schedules(study, details)
        for number, reach in sorted(self.courses.reaches.items()):
            assert self.zones is not None  # a study with actions has a matrix
            own = self.routes.only(np.arange(starts[number], starts[number + 1]))
            actor = Actor(study, details, self.zones, number, reach, starts[number], own)
            actor.tie(self.tracks.only(own.track), shared)
        for number, bonus in enumerate(study.bonuses):
            self.conditions.tie_bonus(details, number, bonus)
        return details

    @cached_property
    def links(self) -> list[Link]:
        return self.details.links()

    @cached_property
    def starts(self) -> Index:
        return np.append(self._route_starts, self.details.first + starts_of(self.details.counts)[1:])

    @cached_property
    def picks(self) -> Picks:
        extras = np.full(len(self.details.options), self.numbering.nowhere)
        area = np.append(self.ends[:, -1], extras)
        return Picks(segment_of(self.starts), area, np.full(len(area), self._moving.no_move))

    @cached_property
    def subject(self) -> Index:
        """The object that each option belongs to, or NONE."""
        return np.append(self.routes.owner, self.details.column("object"))

    @property
    def switches(self) -> Index:
        """The choosers of the shared actions."""
        choosers = enumerate(self.details.choosers, len(self.study.objects))
        return np.array([k for k, each in choosers if each.object == NONE != each.action], dtype=np.int64)

    # 3. What they are worth, cost and use

    @cached_property
    def _worths(self) -> Worths:
        known = self.study, self._values, self._moving, self.zones, self.courses
        return Worths(*known, self.routes, self.details)

    @cached_property
    def outlays(self) -> Outlays:
        return Outlays(self.study, self.numbering, self._moving, self.routes, self.details)

    def values(self, ranks: Column) -> Column:
        return self._worths.ledger.by_option(self._worths.at(ranks, weighted=True), int(self.starts[-1]))

    def prices(self, name: str) -> Prices:
        if name not in self._prices:
            self._prices[name] = Prices(self.outlays, name)
        return self._prices[name]

    def _of_places(self, name: str) -> Account:
        routes, ledger = self.routes, in_each_period(self.routes)
        if name == "changes":
            by_action = ~routes.has_set_out & ~self.tracks.drifts[routes.track]
            changes = (routes.is_under_way | by_action) & (routes.ends != routes.began)
            return plain_account(ledger, (changes.ravel().astype(np.int64), 0))
        is_inside = (ledger.area != self.numbering.outside).astype(np.int64)
        each, places = self.numbering.sizes
        return plain_account(
            ledger, (is_inside, 0) if name == "count" else (is_inside * each[ledger.owner], places)
        )

    def _account(self, booked: Booked) -> Account:
        measure, is_weighted = booked
        if measure == "value":
            return plain_account(
                self._worths.ledger, self._worths.at(self._values.ranks, weighted=is_weighted)
            )
        if isinstance(measure, str) and measure in OF_PLACES:
            return self._of_places(measure)
        return outlay_account(self.study, self.outlays, self.prices(name_of(measure)), measure)

    def amounts(self, measure: Measure) -> Account:
        """For each entry of a `Booked` measure, and for each option of any other."""
        if not isinstance(measure, Booked):
            return self.amounts(Booked(measure, measure == "value")).by_option(int(self.starts[-1]))
        if measure not in self._accounts:
            self._accounts[measure] = self._account(measure)
        return self._accounts[measure]

    def users(self, measure: Measure) -> Index | None:
        return self.amounts(measure).ledger.option if isinstance(measure, Booked) else None

    def drawn(self, measures: Iterable[Measure], draw: Draw) -> dict[Measure, Column]:
        """A price is drawn once for each object, for all periods and all the measures."""
        found: dict[Measure, Column] = {}
        prices: dict[str, Column] = {}
        for measure in measures:
            account = self.amounts(measure)
            if (name := name_of(measure)) not in prices:
                prices[name] = draw(spread_of(account.prices))
            found[measure] = account.priced(prices[name])
        return found

    # 4. Doing nothing

    @cached_property
    def idle_routes(self) -> Routes:
        """One for each object, whether or not it is allowed."""
        tracks = self._idle_tracks
        return without_moves(tracks, tracks.areas(self.zones, self.numbering.current), self._moving)

    @property
    def may_idle(self) -> Mask:
        return are_allowed(self.idle_routes, self._moving, self.numbering)

    def idle_values(self, *, weighted: bool) -> Column:
        """Shape (objects, periods), without the bonuses."""
        worths = Worths(self.study, self._values, self._moving, self.zones, self.courses, self.idle_routes)
        values, places = worths.at(self._values.ranks, weighted=weighted)
        return values.reshape(-1, len(self.study.periods)), places
