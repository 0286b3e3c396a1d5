"""Reading the sheets that only a study with periods has, and the cells of other sheets that speak of them."""

from collections.abc import Callable, Container, Iterator
from functools import partial

from msgspec import UNSET

from matrixapp.sheets.actions.columns import Column, Headers
from matrixapp.sheets.actions.rows import add_to
from matrixapp.sheets.cells import Cell, Findings, Lookup, folded, text_of
from matrixapp.sheets.values.marks import DASH, mark_of
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import HEADERS, phase_in, phase_title
from matrixapp.sheets.workbook.open_book import OpenBook, choices
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.period_checks import length_fault
from matrixapp.study.model.numbering import Place
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Adds, Amount, Bound, Limit, Period, Phase, Step


def _holds_figure(cell: Cell) -> bool:
    return bool(text_of(cell)) and mark_of(cell) != DASH


def _phase_number(cell: Cell) -> int:
    if (number := phase_in(text_of(cell))) is None:
        examples = f"{quoted(phase_title(2))}, {quoted(phase_title(3))} and so on"
        raise StudyError(f"{quoted(text_of(cell))} is not understood. Head a move's periods {examples}.")
    return number


class PeriodSheets:
    def __init__(self, book: OpenBook) -> None:
        self.book, self.study = book, book.study
        self.names = choices()
        self._awaited: dict[tuple[str, str], Callable[[str], None]] = {}  # bounds that say "by period"
        self._timed: dict[Place, Callable[[str], None]] = {}  # each with how to report a fault in its row

    def _has(self, name: str) -> bool:
        """In a workbook without periods, a sheet of such a name is the user's own."""
        return folded(name) in self.book.listed or (bool(self.study.periods) and self.book.has(name))

    def _period(self, sheet: Reader, row: int, column: int, *, needed: bool = False) -> str | None:
        return sheet.name(row, column, self.names, "period", needed=needed)

    def read_periods(self) -> None:
        added = Reader(self.book.sheets.get(folded(at.PERIODS)), at.NAME, Findings())
        if not self._has(at.PERIODS) and None in map(added.optional, HEADERS[at.PERIODS]):
            return
        periods: dict[str, Period] = {}
        for sheet, row, (name, weight) in self.book.records(at.PERIODS):
            period = Period(sheet.text(row, name, needed=True))
            if (given := sheet.number(row, weight, fraction=True)) is not None:
                period.weight = given
            if period.weight < 0:
                sheet.fault(row, weight, "a weight cannot be negative.")
            if period.name and periods.setdefault(period.name, period) is not period:
                sheet.fault(row, name, f"{quoted(period.name)} is here twice.")
        self.study.periods = list(periods.values())
        self.names = choices(*periods)

    def _place(self, sheet: Reader, row: int, owner: int, to: int) -> Place | None:
        name = sheet.get(row, owner, partial(self.book.owner, sheet), needed=True)
        area = sheet.get(row, to, partial(self.book.area, sheet), needed=True)
        return None if name is None or area is None else (name, area or None)

    def _phases(
        self, sheet: Reader, row: int, place: Place, columns: dict[int, int]
    ) -> Iterator[tuple[Phase, Amount]]:
        """A move lasts until the last period for which it has an amount."""
        for number, column in columns.items():
            if not _holds_figure(sheet.sheet.cell(row, column)):
                continue
            if fault := length_fault(number, len(self.study.periods)):
                sheet.fault(row, column, fault)
            elif (amount := sheet.amount(row, column, self.book.words)) is not None:
                move = self.book.move(place)
                later = move.later = move.later or []
                later.extend(Phase() for _ in range(number - 1 - len(later)))
                self._timed.setdefault(place, partial(sheet.fault, row, 0))
                yield later[number - 2], amount

    def _read_timing(self) -> None:
        sheet, seen = self.book.sheet(at.TIMING), set()
        columns = sheet.further_columns(HEADERS[at.TIMING], _phase_number)
        order = self.study.period_names()
        for row, (owner, to, first, last) in sheet.records(HEADERS[at.TIMING]):
            filled = (text_of(sheet.sheet.cell(row, column)) for column in (first, last, *columns.values()))
            if not any(filled) or (place := self._place(sheet, row, owner, to)) is None:
                continue
            if place in seen:
                sheet.fault(row, owner, "this move is here twice.")
            seen.add(place)
            earliest, latest = self._period(sheet, row, first), self._period(sheet, row, last)
            if earliest and latest and order.index(earliest) > order.index(latest):
                sheet.fault(row, last, f"{quoted(latest)} is before the earliest start, {quoted(earliest)}.")
            if earliest or latest:
                move = self.book.move(place)
                move.earliest, move.latest = earliest, latest
                self._timed[place] = partial(sheet.fault, row, owner)
            for phase, cost in self._phases(sheet, row, place, columns):
                phase.cost = cost

    def _read_later_uses(self) -> None:
        sheet, seen = self.book.sheet(at.LATER_USES), set()
        columns = sheet.further_columns(HEADERS[at.LATER_USES], _phase_number)
        resources = choices(*self.study.resource_names())
        for row, (owner, to, named) in sheet.records(HEADERS[at.LATER_USES]):
            place, resource = (
                self._place(sheet, row, owner, to),
                sheet.name(row, named, resources, "resource"),
            )
            if place is None or resource is None:
                continue
            if (place, resource) in seen:
                sheet.fault(row, named, f"this move's use of {quoted(resource)} is here twice.")
            seen.add((place, resource))
            for phase, amount in self._phases(sheet, row, place, columns):
                phase.uses[resource] = amount

    def _read_drift(self) -> None:
        sheet, headers = self.book.sheet(at.DRIFT, at.NAME), Headers(self.study)

        def target(cell: Cell) -> Column:
            column = headers.column(exact_text(cell))
            if column is None or column.kind not in ("x", "y", "ratings"):
                name = text_of(cell)
                raise StudyError(f"there is no criterion or axis {quoted(name)}.{headers.hint(name)}")
            return column

        columns = sheet.further_columns([at.NAME], target)
        objects = {item.name: item for item in self.study.objects}
        for row in sheet.rows:
            given = {key: k for key, k in columns.items() if _holds_figure(sheet.sheet.cell(row, k))}
            if not given or (name := sheet.name(row, 0, self.book.objects, "object")) is None:
                continue
            if objects[name].drift is not None:
                sheet.fault(row, 0, f"{quoted(name)} is here twice.")
            drift = objects[name].drift = Adds()
            for key, column in given.items():
                add_to(drift, key, self.study, sheet, row, column)

    def _read_accepted(self) -> None:
        steps = []
        for sheet, row, (period, owner, to, action, times) in self.book.records(at.ACCEPTED):
            is_move, is_action = (bool(text_of(sheet.sheet.cell(row, column))) for column in (to, action))
            step = Step(sheet.name(row, owner, self.book.objects, "object", needed=is_move))
            step.period = self._period(sheet, row, period, needed=True)
            count = sheet.get(row, times, partial(sheet.to_whole_number, times))
            step.times = count if count is not None else 1 if is_action else UNSET
            if is_move == is_action:
                sheet.fault(row, to, "give either the area that it moves to, or an action.")
            elif is_move:
                step.to = sheet.get(row, to, partial(self.book.area, sheet)) or None
            else:
                step.action = sheet.name(row, action, self.book.actions, "action") or ""
            steps.append(step)
        self.study.accepted = steps if steps or self.study.periods else None

    def bound(self, sheet: Reader, row: int, column: int, limit: str, side: str) -> Bound | None:
        """A cell of the sheet of limits. One that says "by period" is filled in by `read_rest`."""
        if folded(text_of(sheet.sheet.cell(row, column))) != at.BY_PERIOD:
            return sheet.number(row, column)
        self._awaited[limit, side] = partial(sheet.fault, row, column)
        return None

    def _numbers(self, sheet: Reader, row: int, limit: Limit, columns: dict[str, int]) -> dict[str, Number]:
        numbers = {}
        for period in self.study.period_names():
            column = columns.get(period)
            if column is not None and _holds_figure(sheet.sheet.cell(row, column)):
                numbers[period] = sheet.number(row, column) or 0
        lacking = [name for name in self.study.period_names() if name not in numbers]
        if numbers and lacking and limit.carry_over:
            cause = f"{quoted(limit.name)} carries over, so it needs a number for {quoted(lacking[0])} too."
            sheet.fault(row, 0, cause)
        return numbers

    def _read_bounds(self) -> None:
        sheet = self.book.sheet(at.BOUNDS)
        columns = sheet.further_columns(
            HEADERS[at.BOUNDS], lambda cell: sheet.known(exact_text(cell), self.names, "period")
        )
        limits = Lookup((limit.name, limit) for limit in self.study.limits)
        sides = Lookup((title, side) for side, title in at.SIDES.items())
        for row, (named, which) in sheet.records(HEADERS[at.BOUNDS]):
            name, title = sheet.name(row, named, limits, "limit"), sheet.name(row, which, sides, "bound")
            if name is None or title is None:
                continue
            limit, side = limits.exact[name], sides.exact[title]
            if not (numbers := self._numbers(sheet, row, limit, columns)):
                continue
            if isinstance(earlier := getattr(limit, side), dict):
                sheet.fault(row, named, f"{quoted(name)} is here twice.")
            elif earlier is not None:
                advice = f"Type {quoted(at.BY_PERIOD)} there, or delete this row."
                sheet.fault(row, named, f"{quoted(name)} also has one number on the sheet Limits. {advice}")
            setattr(limit, side, numbers)
            self._awaited.pop((name, side), None)

    def read_rest(self) -> None:
        """After all the other sheets, whose names these use."""
        readers = {
            at.BOUNDS: self._read_bounds,
            at.TIMING: self._read_timing,
            at.LATER_USES: self._read_later_uses,
            at.DRIFT: self._read_drift,
            at.ACCEPTED: self._read_accepted,
        }
        for name, read in readers.items():
            if self._has(name):
                read()
        for fault in self._awaited.values():
            fault(f"the sheet {quoted(at.BOUNDS)} has no numbers for this bound.")

    def check_priced(self, priced: Container[Place]) -> None:
        """A blank cost would forbid a move that the user has only just given its timing."""
        for place, fault in self._timed.items():
            move = self.book.moves[place]
            if not (move.allowed or place in priced or move.uses or move.value is not None):
                fault(
                    f"this move has no cost for its first period. Give one on the sheet {quoted(at.COSTS)}."
                )
