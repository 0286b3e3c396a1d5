"""A matrix's moves from a table, which has a column for each area or a row for each move."""

from typing import NamedTuple

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.merging.outlays import sum_of
from matrixapp.sheets.merging.periods import schedule_for
from matrixapp.sheets.merging.schedule import Schedule
from matrixapp.sheets.merging.yearly import COST
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import COST_IN_YEAR, COST_OF
from matrixapp.sheets.values.columns import OUT, Columns
from matrixapp.sheets.values.marks import DASH, FORBIDDEN
from matrixapp.sheets.values.numbers import NumberReader
from matrixapp.study.errors import quoted
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Amount, Move, Object
from matrixapp.study.uncertain import words_of


class Given(NamedTuple):
    """What the kth row of data says of one move."""

    k: int
    cost: Amount | None
    value: Number | None = None


Cells = dict[tuple[str, str | None], Given]
"""By object and destination."""


def _says_nothing(move: Move) -> bool:
    is_timed = move.later or move.earliest or move.latest
    return move.cost is UNSET and move.value is None and not move.uses and not is_timed


class Moves:
    def __init__(self, merged: Merged, columns: Columns, settings: Settings) -> None:
        self.merged, self.study, self.settings = merged, merged.study, settings
        self.columns, self.table = columns, columns.table
        self.words, self.blank_costs = words_of(self.study), BlankCosts.of(self.study)
        self.by_area = {
            role.removeprefix(COST_OF) or None: column
            for column, role in self.table.roles.items()
            if role.startswith(COST_OF)
        }
        self.parts = self.table.columns_of("cost-part")
        self.has_costs = bool(self.by_area or self.parts or self.table.columns_of("cost"))

    def _fault(self, k: int, cause: str, role: str = "to") -> None:
        found = (self.table.column(each) for each in (role, "to", "name"))
        column = next((each for each in found if each is not None), 0)
        self.columns.fault(self.table.rows[k], column, cause)

    def _cells(self, names: list[str | None]) -> Cells:
        reader = self.columns.reader(*self.by_area.values(), self.table.column("cost"), *self.parts)
        costs = {to: self.columns.costs(column, reader, self.words) for to, column in self.by_area.items()}
        cells = {(name, to): Given(k, costs[to][k]) for k, name in enumerate(names) if name for to in costs}
        return cells if self.table.column("to") is None else cells | self._rows(names, reader)

    def _costs_of_rows(self, reader: NumberReader) -> list[Amount | None]:
        costs = self.columns.costs(self.table.column("cost"), reader, self.words)
        parts = [self.columns.amounts(column, self.words, gaps=True, reader=reader) for column in self.parts]
        return [
            sum_of((cost, *own), self.words) if own and cost not in (FORBIDDEN, DASH) else cost
            for cost, *own in zip(costs, *parts, strict=True)
        ]

    def _rows(self, names: list[str | None], reader: NumberReader) -> Cells:
        table, columns = self.table, self.columns
        costs, values = self._costs_of_rows(reader), columns.numbers(table.column("value"))
        ends = columns.areas("to", self.study)
        cells: Cells = {}
        for k, (name, to, cost, value) in enumerate(zip(names, ends, costs, values, strict=True)):
            says_more = (cost, value) != (None, None) or table.columns_of(COST_IN_YEAR)
            if to is None and says_more and table.rows[k] not in columns.spoilt:
                self._fault(k, "the area is missing.")
            elif name and to is not None:
                first = cells.setdefault((name, None if to == OUT else to), Given(k, cost, value)).k
                if first != k:
                    move = f"the move of {quoted(name)} to {quoted(to or 'outside')}"
                    self._fault(k, f"{move} is in {table.sheet.line(table.rows[first])} too.")
        return cells

    def _set_cost(self, move: Move, here: str | None, cost: Amount | None) -> None:
        if cost == DASH and move.to == here:  # a free stay, whatever the default for staying
            cost = 0 if (here, here) in self.blank_costs.defaults else None
        if cost in (FORBIDDEN, DASH):
            move.allowed = False
        else:
            self.blank_costs.set_cell(move, here, cost, True)

    def _set_stay(self, move: Move, k: int, years: list[Amount]) -> None:
        """Staying has one cost, which is paid in every period, and no start."""
        if any(each != years[0] for each in years):
            self._fault(k, "this is today's area, and staying costs the same in every period.")
        elif years:
            self._set_cost(move, move.to, years[0])

    def _set_timing(
        self, move: Move, old: Move | None, item: Object, given: Given, schedule: Schedule
    ) -> None:
        """A cost that is inherited stays so, unless the row changes it."""
        here, timed = area_of(self.study.matrix, item), schedule.yearly.rows[given.k]
        years = list(timed.amounts.get(COST, {}).values())
        if move.to == here:
            self._set_stay(move, given.k, years)
        elif years or (move.allowed and move.cost is not UNSET):
            move.allowed = True
            schedule.apply(given.k, move, old, {} if given.cost is None else {COST: given.cost})
        elif move.allowed and (old or self.blank_costs.allows(here, move.to)):
            inherited = self.blank_costs.default(here, move.to, item.size, self.words) or 0
            schedule.apply(given.k, move, replace(move, cost=inherited), {})
            move.cost = UNSET if move.cost == inherited else move.cost
        elif not (timed.is_blank or self.has_costs or old):
            self._fault(given.k, f"{quoted(item.name)} has no cost for this move, so it cannot make it.")

    def _priced(self, old: Move | None, item: Object, to: str | None, given: Given) -> Move:
        """A blank cost inherits, but a table with no column of costs leaves them as they are."""
        move = replace(old) if old else Move(item.name, to)
        if given.value is not None:
            move.value = given.value
        if self.has_costs or (old is None and given.value is not None):
            self._set_cost(move, area_of(self.study.matrix, item), given.cost)
        return move

    def merge(self, names: list[str | None]) -> None:
        """Brings the study's moves up to date. Each name is that of a row's object."""
        if not (cells := self._cells(names)):
            return
        schedule = schedule_for(self.study, self.columns, self.settings)
        objects = {item.name: item for item in self.study.objects}
        moves = {(move.object, move.to): move for move in self.study.moves}
        for (name, to), given in cells.items():
            old = moves.get((name, to))
            move = self._priced(old, objects[name], to, given)
            is_marked = given.cost in (FORBIDDEN, DASH) and not move.allowed
            if schedule and not is_marked and self.table.rows[given.k] not in self.columns.spoilt:
                self._set_timing(move, old, objects[name], given, schedule)
            if _says_nothing(move) and not is_marked and (self.has_costs or not old):
                if old:
                    self.merged.gone.append(moves.pop((name, to)))
            elif move != old:
                moves[name, to] = move
                self.merged.moves.append(move)
        if schedule:
            schedule.give_account()
        self.study.moves = list(moves.values())
