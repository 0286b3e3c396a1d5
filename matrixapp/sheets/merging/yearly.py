"""What a list says of time, row by row: amounts for each year, starts, deadlines and durations."""

import re
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import ceil
from typing import NamedTuple

from matrixapp.sheets.cells import Cell, Lookup, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.merging.dating import ask_about, dating_of
from matrixapp.sheets.merging.outlays import as_yearly_spending, sum_of
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import COST_IN_YEAR, DEADLINE, DURATION, LATEST, START, USE_IN_YEAR, WINDOWS
from matrixapp.sheets.table.timing import stamp_above, unit_in
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.marks import says_nothing
from matrixapp.sheets.values.numbers import is_number
from matrixapp.sheets.values.periods import NTH, YEAR, Calendar, Stamp, is_date, names_for, stamp_of
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.schema import Amount, Study
from matrixapp.study.uncertain import words_of

COST = "cost"  # as a measure, beside the resources
_WITH_UNIT = re.compile(r"([\d.,]+) ?(\D+)")


class Timed(NamedTuple):
    """One row. Periods go by their place, from 0."""

    amounts: dict[str, dict[int, Amount]]  # by measure, for those of which it has any cell
    duration: int | None
    start: int | None
    latest: int | None
    deadline: int | None

    @property
    def is_blank(self) -> bool:
        return self == Timed({}, None, None, None, None)

    @property
    def busy(self) -> range:
        """From the first period in which it costs or uses anything, to the last."""
        places = [place for amounts in self.amounts.values() for place, amount in amounts.items() if amount]
        return range(min(places), max(places) + 1) if places else range(0)


class Yearly:
    """The `calendar` is the study's, or for a new study the one that the table calls for."""

    def __init__(self, study: Study, columns: Columns, settings: Settings) -> None:
        self.study, self.columns, self.table, self.settings = study, columns, columns.table, settings
        self.stamps = self._stamps()
        self.is_dated = any(stamp.kind != NTH for stamp in self.stamps.values())
        self.calendar = Calendar(study.period_names() or self._headed_years())
        self.places = self._places()
        self._resources = Lookup((name, None) for name in study.resource_names())
        blank = [None] * len(self.table.rows)
        rows = list(map(Timed, self._amounts(), self._durations(), blank, blank, blank))
        self.dates = self._dates()
        self.dating = dating_of(self.dates, settings)
        calendar = self.calendar = Calendar(self.calendar.names or self._years_needed(rows), self.dating)
        if ask_about(self.dates, calendar, settings, columns.findings):
            self.rows = rows
            return
        readers = {START: calendar.earliest, LATEST: calendar.latest, DEADLINE: calendar.latest}
        windows = [self._read(role, reader) for role, reader in readers.items()]
        self.rows = [
            Timed(row.amounts, row.duration, *window) for row, *window in zip(rows, *windows, strict=True)
        ]

    def _read(self, role: str, convert: Callable[[Cell], int]) -> list[int | None]:
        def unless_blank(cell: Cell) -> int | None:
            return None if says_nothing(cell) and not stamp_of(cell, self.calendar.names) else convert(cell)

        return self.columns.read(self.table.column(role), unless_blank)

    def _dates(self) -> list[Cell]:
        """Among the starts and deadlines, each once."""
        columns = (column for role in WINDOWS for column in self.table.columns_of(role))
        cells = dict.fromkeys(cell for column in columns for cell in self.table.cells(column))
        return [cell for cell in cells if is_date(cell, self.calendar.names)]

    def _header_fault(self, column: int, cause: str) -> None:
        self.columns.fault(max(self.table.header, 0), column, cause)

    def _stamps(self) -> dict[int, Stamp]:
        """Columns that the user chose may name no year at all. They are then the first, the second…"""
        table, periods = self.table, self.study.period_names()
        found: dict[int, Stamp] = {}
        for role in (COST_IN_YEAR, USE_IN_YEAR):
            stamps = {
                column: stamp_above(table.columns[column], periods) for column in table.columns_of(role)
            }
            if role == COST_IN_YEAR and not any(stamps.values()):
                stamps = {column: Stamp(NTH, k, f"Year {k}") for k, column in enumerate(stamps, 1)}
            for column, stamp in stamps.items():
                if stamp is None or (role == USE_IN_YEAR and not stamp.rest):
                    self._header_fault(column, "it needs a header such as “Cost 2027” or “Staff 2027”.")
                elif found and (stamp.kind == NTH) != (next(iter(found.values())).kind == NTH):
                    self._header_fault(
                        column, "some columns name a year, and some count them. Head them alike."
                    )
                else:
                    found[column] = stamp
        return found

    def _named(self, stamps: list[Stamp], first: int, last: int) -> list[str]:
        names = names_for(stamps, first, last)
        if len(names) > MOST_PERIODS:
            raise StudyError(
                f"The table reaches from {names[0]} to {names[-1]}, and a study has at most {MOST_PERIODS} "
                "periods. Correct the year that is out of place."
            )
        return names

    def _headed_years(self) -> list[str]:
        stamps = list(self.stamps.values())
        years = [stamp.number for stamp in stamps]
        return self._named(stamps, min(years), max(years)) if self.is_dated else []

    def _places(self) -> dict[int, int]:
        """Of each column's year."""
        first = min([1, *(stamp.number for stamp in self.stamps.values())])
        places = {}
        for column, stamp in self.stamps.items():
            try:
                places[column] = self.calendar.place(stamp) if self.is_dated else stamp.number - first
            except StudyError as error:
                self._header_fault(column, str(error))
        return places

    def measure(self, column: int) -> str:
        if self.table.roles[column] == COST_IN_YEAR:
            return COST
        name = self.stamps[column].rest
        if (known := self._resources.find(name)) is None:
            self._resources = Lookup((each, None) for each in [*self._resources.exact, name])
        return known or name

    @property
    def resources(self) -> list[str]:
        return [name for name in dict.fromkeys(map(self.measure, self.places)) if name != COST]

    @property
    def are_prices(self) -> bool:
        """Those are more often a history than a plan."""
        return any(meaning(stamp.rest).has("price") for stamp in self.stamps.values())

    def _cells(self) -> dict[int, list[Amount | None]]:
        columns, words = self.columns, words_of(self.study)
        cells: dict[int, list[Amount | None]] = {}
        for role in (COST_IN_YEAR, USE_IN_YEAR):
            own = [column for column in self.places if self.table.roles[column] == role]
            reader = columns.reader(*own)
            cells |= {column: columns.amounts(column, words, gaps=True, reader=reader) for column in own}
        costs = sorted((c for c in cells if self.measure(c) == COST), key=self.places.__getitem__)
        spent = as_yearly_spending(columns, [cells[column] for column in costs], words, self.settings)
        return cells | dict(zip(costs, spent, strict=True))

    def _amounts(self) -> list[dict[str, dict[int, Amount]]]:
        """Several columns of one measure and year are added up."""
        words, count = words_of(self.study), len(self.calendar.names)
        rows: list[dict[str, dict[int, Amount]]] = [defaultdict(dict) for _ in self.table.rows]
        for column, cells in self._cells().items():
            measure, place = self.measure(column), self.places[column]
            if self.is_dated and not 0 <= place < count:
                if any(cells):
                    advice = "Add that period first, or set this column to “Not used”."
                    self._header_fault(
                        column, f"the study has no period {quoted(self.stamps[column].label)}. {advice}"
                    )
                continue
            for row, cell in zip(rows, cells, strict=True):
                if cell is not None:
                    earlier = row[measure].get(place)
                    row[measure][place] = cell if earlier is None else sum_of((earlier, cell), words) or 0
        return rows

    def _durations(self) -> list[int | None]:
        """In whole years, rounded up."""
        if (column := self.table.column(DURATION)) is None:
            return [None] * len(self.table.rows)
        reader, usual = (
            self.columns.reader(column, amounts=False),
            unit_in(self.table.columns[column].heading.whole),
        )
        if not usual and any(map(is_number, self.table.cells(column))):
            self.columns.findings.doubt(
                f"{quoted(self.table.title(column))} has no unit, and is read as periods."
            )
        are_years = self.calendar.are_years or not self.calendar.names

        def convert(cell: Cell) -> int:
            written = _WITH_UNIT.fullmatch(text_of(cell))
            unit = unit_in(written[2]) if written else None
            number, is_percent = reader.read(written[1] if written and unit else cell)
            if (unit or usual) and not are_years:
                raise StudyError("the study's periods are not years. Give a number of periods, with no unit.")
            periods = ceil(number / (unit or usual or 1))
            if is_percent or not 0 < periods <= MOST_PERIODS:
                raise StudyError(
                    f"{quoted(text_of(cell))} must be above 0, and at most {MOST_PERIODS} periods."
                )
            return periods

        return self._read(DURATION, convert)

    def _years_needed(self, rows: list[Timed]) -> list[str]:
        """Enough for each row to run from its start, and up to its deadline."""
        lengths = [max(len(row.busy), row.duration or 1) for row in rows]
        spans: list[tuple[Stamp, int, int]] = []
        reader = partial(stamp_of, dating=self.dating)
        stamps = {role: self.columns.read(self.table.column(role), reader) for role in WINDOWS}
        for role in WINDOWS:
            for stamp, length in zip(stamps[role], lengths, strict=True):
                if stamp:
                    first = stamp.number - (length - 1 if role == DEADLINE else 0)
                    spans.append((stamp, first, first + length - 1))
        least = max([*lengths, *(place + 1 for place in self.places.values())])
        if years := [span for span in spans if span[0].kind == YEAR]:
            starts = [stamp.number for stamp in stamps[START] if stamp]
            first = min([year for year in starts if year > MOST_PERIODS] or [span[1] for span in years])
            last = max(first + least - 1, *(span[2] for span in years))
            return self._named([span[0] for span in years], first, last)
        first = min([1, *(stamp.number for stamp in self.stamps.values())])
        last = max([first + least - 1, *(span[2] for span in spans)])
        return self._named(list(self.stamps.values()), first, last)
