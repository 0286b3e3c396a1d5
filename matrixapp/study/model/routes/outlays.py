"""All that costs or uses anything: moves and their phases, stays, actions and bonuses."""

from collections.abc import Iterator, Mapping, Sized
from enum import IntEnum
from functools import cached_property

import numpy as np

from matrixapp.study.model.amounts import is_rough, one_end
from matrixapp.study.model.numbering import Numbering, index
from matrixapp.study.model.routes.details import Details
from matrixapp.study.model.routes.ledger import Ledger
from matrixapp.study.model.routes.moving import Moving
from matrixapp.study.model.routes.plotting import Routes
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.numbers.exact import Column, added, scaled
from matrixapp.study.schema import Amount, Study
from matrixapp.study.uncertain import words_of
from solver.arrays import Index, Mask, product, starts_of


class Kind(IntEnum):
    MOVE = 0
    ACTION = 1
    BONUS = 2
    STAY = 3


class Sources:
    """Whatever has a price, by number: the moves, their phases, default costs, actions and bonuses."""

    def __init__(self, study: Study) -> None:
        self._study, self._phases = study, study.phases()
        parts: list[Sized] = [study.moves, self._phases, study.default_costs, study.actions, study.bonuses]
        starts = starts_of([len(part) for part in parts]).tolist()
        _, self.phases, self.defaults, self.actions, self.bonuses, self.count = starts

    def _of_actions(self, amounts: list[Amount]) -> list[Amount]:
        return [*[0] * self.actions, *amounts, *[0] * len(self._study.bonuses)]

    def flat(self, name: str) -> list[Amount]:
        """Of the cost, of a resource, or of the count of actions."""
        study = self._study
        if name == "count":
            return self._of_actions([1] * len(study.actions))
        if name == "cost":
            priced = study.moves, self._phases, study.default_costs, study.actions, study.bonuses
            return [each.cost or 0 for part in priced for each in part]
        uses: list[Mapping[str, Amount] | None] = [each.uses for each in study.moves]
        uses += [each.uses for each in self._phases] + [None] * len(study.default_costs)
        uses += [each.uses for each in study.actions] + [None] * len(study.bonuses)
        return [each.get(name, 0) if each else 0 for each in uses]

    def rates(self) -> Iterator[tuple[list[Amount], str | None]]:
        """Costs for each unit of a figure, or of size, which has no name."""
        study = self._study
        by_size = self._of_actions([each.cost_per_size or 0 for each in study.actions])
        by_size[self.defaults : self.actions] = [each.cost_per_size or 0 for each in study.default_costs]
        if any(by_size):
            yield by_size, None
        for figure in dict.fromkeys(name for each in study.actions for name in each.cost_per_figure):
            yield self._of_actions([each.cost_per_figure.get(figure, 0) for each in study.actions]), figure


class Outlays:
    """A `ledger` with each entry's `kind`, `action` and `times`. An `item` is one object's price."""

    def __init__(
        self, study: Study, numbering: Numbering, moving: Moving, routes: Routes, details: Details
    ) -> None:
        self.study, self.numbering, self.sources = study, numbering, Sources(study)
        self._moving, self._routes = moving, routes
        self._parts: list[list[Index]] = []
        self._book_moves()
        self._book_stays()
        self._book_details(details)
        columns = [np.concatenate(column) for column in zip(*self._parts, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        option, period, owner, area, source, self.times, self.kind = (column[order] for column in columns)
        del self._parts
        self.ledger = Ledger(option, period, owner, area)
        self.action = np.where(self.kind == Kind.ACTION, source - self.sources.actions, NONE)
        width = len(study.objects) + 1
        items, self.item = np.unique(source * width + owner % width, return_inverse=True)
        self.item_source, self.item_owner = np.divmod(items, width)

    def _book(self, kept: Mask, *columns: Index | int) -> None:
        """The option, period, owner, area, source, times and kind of each entry that is kept."""
        self._parts.append([np.broadcast_to(column, kept.shape)[kept].astype(np.int64) for column in columns])

    def _book_prices(self, route: Index, period: Index, to: Index, area: Index, kind: Kind) -> None:
        """The object's own move or stay, and the default cost where that gives no cost."""
        moving, owner, here = self._moving, self._routes.owner[route], self._routes.areas[route, period]
        move, default = moving.own(owner, here, to), moving.defaults.number(here, to)
        is_open, entry = moving.is_allowed[move], (route, period, owner, area)
        self._book(is_open & (move != moving.no_move), *entry, move, 1, kind)
        has_default = default < len(self.study.default_costs)
        self._book(
            is_open & moving.inherits[move] & has_default, *entry, self.sources.defaults + default, 1, kind
        )

    def _book_moves(self) -> None:
        routes, later = self._routes, self._moving.later
        route, period = np.nonzero(routes.is_starting)
        self._book_prices(route, period, routes.goal[route], routes.goal[route], Kind.MOVE)
        route, period = np.nonzero(routes.is_under_way & ~routes.is_starting)
        phase = self.sources.phases + starts_of(later)[routes.move[route]] + period - routes.start[route] - 1
        entry = route, period, routes.owner[route], routes.goal[route]
        self._book(np.ones(len(route), dtype=bool), *entry, phase, 1, Kind.MOVE)

    def _book_stays(self) -> None:
        routes = self._routes
        route, period = np.nonzero(~routes.is_starting)
        self._book_prices(route, period, routes.began[route, period], routes.ends[route, period], Kind.STAY)

    def _book_details(self, details: Details) -> None:
        option, column = details.first + np.arange(len(details.options)), details.column
        action, times, bonus = column("action"), column("times"), column("pays")
        area = np.where(column("area") == NONE, self.numbering.nowhere, column("area"))
        entry = option, column("period"), column("object"), area
        self._book((action != NONE) & (times > 0), *entry, self.sources.actions + action, times, Kind.ACTION)
        entry = option, column("paid_in"), column("object"), area
        self._book(bonus != NONE, *entry, self.sources.bonuses + bonus, 1, Kind.BONUS)


class Prices:
    """What each item adds, each time, to the cost, to a resource or to the count of actions."""

    def __init__(self, outlays: Outlays, name: str) -> None:
        self._outlays, self._words = outlays, words_of(outlays.study)
        self._flat = outlays.sources.flat(name)
        self._rates = list(outlays.sources.rates()) if name == "cost" else []

    @cached_property
    def are_rough(self) -> bool:
        return is_rough(self._flat) or any(is_rough(rates) for rates, _ in self._rates)

    @cached_property
    def are_given(self) -> Mask:
        lists = [self._flat, *(rates for rates, _ in self._rates)]
        is_given = np.any([index([amount != 0 for amount in each]) for each in lists], axis=0)
        return is_given[self._outlays.item_source]

    def _of_owners(self, figure: str | None) -> Column:
        objects = self._outlays.study.objects
        numbers, places = (
            self._outlays.numbering.sizes
            if figure is None
            else scaled([(item.figures or {}).get(figure, 0) for item in objects])
        )
        return np.append(numbers, np.zeros(1, dtype=numbers.dtype))[self._outlays.item_owner], places

    def _of_sources(self, amounts: list[Amount], end: int) -> Column:
        numbers, places = one_end(amounts, end, self._words)
        return numbers[self._outlays.item_source], places

    def at(self, end: int) -> Column:
        parts = [self._of_sources(self._flat, end)]
        for rates, figure in self._rates:
            (numbers, places), (factors, more) = self._of_sources(rates, end), self._of_owners(figure)
            parts.append((product(numbers, factors), places + more))
        return added(parts)
