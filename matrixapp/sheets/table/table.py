"""A table on a sheet: its header, its columns and their roles, and which rows are data."""

import csv
import re
from dataclasses import dataclass, field
from functools import cached_property

from matrixapp.sheets.cells import Cell, Lookup, Sheet, letters
from matrixapp.sheets.table.headings import Heading
from matrixapp.sheets.table.profiles import Profile
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.numerals import parse

NO_HEADER = -1


@dataclass(frozen=True)
class Skipped:
    row: int
    reason: str
    text: str = ""


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    heading: Heading
    cells: Profile
    aside: bool = False  # it belongs to a table beside this one

    @cached_property
    def is_id(self) -> bool:
        """Whether it numbers the rows, or gives them codes."""
        said = self.heading.meaning
        if self.heading.title.strip() in ("#", "№") or (
            said.has("id", "counter") and not said.besides(_OF_IDS)
        ):
            return True
        return self.cells.is_counter and (not self.heading.title or (self.number == 0 and not said))

    @cached_property
    def is_period(self) -> bool:
        said = self.heading.meaning
        if said.has("year", "month", "date", "day") and said.besides(_OF_TIME) <= self.cells.are_years:
            return self.cells.are_years or self.cells.are_dates or not said.has("resource", "effort")
        return self.cells.are_dates or (self.cells.are_years and said.concepts <= _OF_WINDOWS)

    @property
    def is_money(self) -> bool:
        numerals = (parse(cell) for cell in self.cells.filled[:5] if isinstance(cell, str))
        return bool(self.heading.currency) or any(each and each.currency for each in numerals)

    @property
    def is_key(self) -> bool:
        """Whether its numbers say which row it is, and are no figures."""
        return self.is_id or self.is_period


_OF_IDS = frozenset({"id", "counter", "thing", "filler"})
_OF_WINDOWS = frozenset({"begin", "deadline", "at_latest", "years"})
_OF_TIME = frozenset({"year", "month", "date", "day", "filler"})


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: int
    header_rows: list[int]  # several, if they are stacked
    body: range  # the rows below them, up to any further table
    columns: dict[int, Column]  # each one that holds anything
    weights: int | None = None  # the row that holds a weight for each column
    roles: dict[int, str] = field(default_factory=dict)
    rows: list[int] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    suspects: dict[int, str] = field(
        default_factory=dict
    )  # rows that are used, and why they might not be data
    years: list[str] = field(default_factory=list)  # if each name has a row for each of them
    budget_rows: set[int] = field(default_factory=set)  # the skipped rows that gave limits by period

    @cached_property
    def headers(self) -> dict[int, str]:
        return {number: column.heading.title for number, column in self.columns.items()}

    @property
    def own_columns(self) -> list[Column]:
        return [column for column in self.columns.values() if not column.aside]

    @property
    def corner(self) -> str:
        """Its first cell, as the spreadsheet calls it."""
        spot = self.sheet.spot(min([*self.header_rows, self.body.start]), self.own_columns[0].number)
        return f"{letters(spot.column)}{spot.row + 1}"

    def column(self, role: str) -> int | None:
        return next((column for column, each in self.roles.items() if each == role), None)

    def columns_of(self, role: str) -> list[int]:
        return [column for column, each in self.roles.items() if each == role]

    @cached_property
    def _by_header(self) -> Lookup[int]:
        """Of two columns with one header, the first counts, and one of this table before one beside it."""
        ordered = sorted(self.columns.values(), key=lambda each: (each.aside, each.number), reverse=True)
        entries = [(each.heading.own, each.number) for each in ordered]
        return Lookup([*entries, *((each.heading.title, each.number) for each in ordered)])

    def headed(self, text: str) -> int | None:
        found = self._by_header.find(text)
        return self._by_header.exact[found] if found else None

    def _labelled(self, text: str) -> int | None:
        return next((c for c in self.columns if self.sheet.column_label(c) == text.upper()), None)

    def find(self, text: str) -> int:
        """The column with this header, or else with this letter."""
        if (column := self.headed(text)) is None and (column := self._labelled(text)) is None:
            raise StudyError(
                f"There is no column {quoted(text)}. The columns are "
                f"{', '.join(map(self.title, self.headers))}."
            )
        return column

    def find_all(self, text: str) -> list[int]:
        """Columns with commas between them, or a span such as B:G. A header may hold a comma itself."""
        pieces = listed(text)
        found = []
        while pieces:
            joins = ((n, glue.join(pieces[:n])) for n in range(1, len(pieces) + 1) for glue in (", ", ","))
            count, piece = next((each for each in joins if self.headed(each[1]) is not None), (1, pieces[0]))
            if self.headed(piece) is None and re.fullmatch(r"\w+:\w+", piece):
                first, last = sorted(map(self.find, piece.split(":")))
                found += [column for column in self.columns if first <= column <= last]
            else:
                found.append(self.find(piece))
            pieces = pieces[count:]
        return found

    def cells(self, column: int) -> list[Cell]:
        rows = map(self.sheet.rows.__getitem__, self.rows)
        return [row[column] if column < len(row) else "" for row in rows]

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(row, column, self.headers.get(column, ""))

    def title(self, column: int) -> str:
        return (
            self.headers[column] or f"{self.sheet.column_word.capitalize()} {self.sheet.column_label(column)}"
        )


def listed(text: str) -> list[str]:
    """Names with commas between them. One that holds a comma may go in double quotes."""
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return [name.strip() for name in row if name.strip()]
