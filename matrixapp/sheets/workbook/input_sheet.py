"""One sheet of a workbook as typed values. A bad cell is recorded with its place, and reads as blank."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, TypeVar

from matrixapp.sheets.cells import Broken, Cell, Findings, Lookup, Sheet, folded, text_of
from matrixapp.sheets.values.marks import yes_or_no
from matrixapp.sheets.values.numbers import NumberReader
from matrixapp.sheets.workbook.escaping import unquote_invisible
from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.numbers.exact import Number, hundredth
from matrixapp.study.numbers.thirds import typed_weight
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import Words

T = TypeVar("T")


def exact_text(cell: Cell) -> str:
    """Text exactly as it is: in a workbook, padding is part of a name."""
    if isinstance(cell, Broken):
        raise StudyError(f"{quoted(cell.shown)} {cell.cause}.")
    return unquote_invisible(cell) if isinstance(cell, str) else text_of(cell)


def _header_row(sheet: Sheet, corner: str) -> int | None:
    for k, row in enumerate(sheet.rows[:50]):
        if row and folded(text_of(row[0])) == folded(corner):
            return k
    return None


class Reader:
    """The rows below the header, which is the first row that begins with `corner`. An absent sheet has
    none.
    """

    def __init__(
        self,
        sheet: Sheet | None,
        corner: str,
        findings: Findings,
        style: str = "",
        *,
        header: int | None = None,
    ) -> None:
        """Given the `header` row, the table is as wide as the sheet."""
        self.sheet = sheet or Sheet("", [])
        self.findings = findings
        self.style = style
        self.header = _header_row(self.sheet, corner) if header is None else header
        self.titles: list[Cell] = [] if self.header is None else self.sheet.rows[self.header]
        if self.header is None and any(map(any, self.sheet.rows)):
            findings.faults.append(
                f"Sheet {quoted(self.sheet.name)}: no header row begins with {quoted(corner)}."
            )
        below = range(0) if self.header is None else range(self.header + 1, len(self.sheet.rows))
        # A table ends at its first empty header, so notes to the right of it are left alone.
        self.width = next((k for k, title in enumerate(self.titles) if not text_of(title)), len(self.titles))
        if header is not None:
            self.width = max(map(len, self.sheet.rows[header:]))
            self.titles = [self.sheet.cell(header, column) for column in range(self.width)]
        self.rows = [row for row in below if any(map(text_of, self.sheet.rows[row][: self.width]))]
        self._numbers: dict[int, NumberReader] = {}

    def fault(self, row: int, column: int, cause: str) -> None:
        self.findings.faults.append(f"{self.sheet.place(row, column, text_of(self.titles[column]))}: {cause}")

    @cached_property
    def _headers(self) -> list[str]:
        """A header may go on after a colon."""
        return [folded(text_of(title)).partition(":")[0] for title in self.titles[: self.width]]

    def optional(self, header: str) -> int | None:
        """A column that the sheet need not have."""
        return self._headers.index(folded(header)) if folded(header) in self._headers else None

    def optional_text(self, row: int, header: str) -> str:
        return "" if (column := self.optional(header)) is None else self.text(row, column)

    def optional_number(self, row: int, header: str) -> Number | None:
        return None if (column := self.optional(header)) is None else self.number(row, column)

    def optional_switch(self, row: int, header: str) -> bool:
        return (column := self.optional(header)) is not None and self.switch(row, column, False)

    def records(self, headers: list[str]) -> Iterator[tuple[int, list[int]]]:
        """Each row with the columns of the given headers."""
        if not self.rows:
            return
        found = self._headers
        if missing := [quoted(header) for header in headers if folded(header) not in found]:
            self.findings.faults.append(
                f"Sheet {quoted(self.sheet.name)}: the header lacks {', '.join(missing)}."
            )
            return
        columns = [found.index(folded(header)) for header in headers]
        for row in self.rows:
            yield row, columns

    def further_columns(self, headers: list[str], convert: Callable[[Cell], T]) -> dict[T, int]:
        """Those that hold anything besides the columns of these headers, by what their own headers say."""
        fixed, top = set(map(self.optional, headers)), self.header or 0
        found: dict[T, int] = {}
        for column in range(self.width):
            is_used = column not in fixed and any(text_of(self.sheet.cell(row, column)) for row in self.rows)
            if not is_used or (key := self.get(top, column, convert)) is None:
                continue
            if found.setdefault(key, column) != column:
                self.fault(top, column, f"{quoted(text_of(self.titles[column]))} is here twice.")
        return found

    def get(self, row: int, column: int, convert: Callable[[Cell], T], *, needed: bool = False) -> T | None:
        cell = self.sheet.cell(row, column)
        try:
            if cell != "" and text_of(cell):
                return convert(cell)
            if needed:
                raise StudyError("the cell is empty.")
        except StudyError as error:
            self.fault(row, column, str(error))
        return None

    def text(self, row: int, column: int, *, needed: bool = False) -> str:
        return self.get(row, column, exact_text, needed=needed) or ""

    def _read(self, column: int, cell: Cell, read: Callable[[NumberReader], T]) -> T:
        if column not in self._numbers:
            self._numbers[column] = NumberReader(
                (self.sheet.cell(row, column) for row in self.rows), Findings(), self.style
            )
        reader = self._numbers[column]
        found = read(reader)
        if question := reader.findings.questions.pop("decimal", None):
            raise StudyError(
                f"{quoted(cell)} is text, and could mean {' or '.join(question.answers.values())}. "
                "Make it a number."
            )
        return found

    def to_number(self, column: int, cell: Cell, *, fraction: bool = False) -> Number:
        """With `fraction`, 4% is 0.04."""
        number, percent = self._read(column, cell, lambda reader: reader.read(cell))
        return hundredth(number) if percent and fraction else number

    def to_whole_number(self, column: int, cell: Cell) -> int:
        if not isinstance(number := self.to_number(column, cell), int):
            raise StudyError(f"{quoted(text_of(cell))} is not a whole number.")
        return number

    def amount(self, row: int, column: int, words: Words, *, needed: bool = False) -> Amount | None:
        def convert(cell: Cell) -> Amount:
            if isinstance(cell, str) and cell in words:
                return cell
            return self._read(column, cell, lambda reader: reader.amount(cell, words))

        return self.get(row, column, convert, needed=needed)

    def number(self, row: int, column: int, *, needed: bool = False, fraction: bool = False) -> Number | None:
        return self.get(
            row, column, lambda cell: self.to_number(column, cell, fraction=fraction), needed=needed
        )

    def weight(self, row: int, column: int) -> Number | None:
        if "/" in text_of(self.sheet.cell(row, column)):
            return self.get(row, column, lambda cell: typed_weight(exact_text(cell)))
        return self.number(row, column, needed=True, fraction=True)

    def switch(self, row: int, column: int, default: bool) -> bool:
        given = self.get(row, column, yes_or_no)
        return default if given is None else given

    def known(self, name: str, names: Lookup[Any], kind: str) -> str:
        if (found := names.find(name)) is None:
            hint = suggestion(name, names.exact) if len(self.findings.faults) < SHOWN else ""
            raise StudyError(f"there is no {kind} {quoted(name)}.{hint}")
        return found

    def name(
        self, row: int, column: int, names: Lookup[Any], kind: str, *, needed: bool = True
    ) -> str | None:
        return self.get(row, column, lambda cell: self.known(exact_text(cell), names, kind), needed=needed)

    def grid(
        self, row_name: Callable[[Cell], str], column_name: Callable[[Cell], str]
    ) -> Iterator[tuple[str, str, int, int]]:
        """The row's name, the column's name and the place of each cell that holds anything."""
        columns = self._distinct([(self.header or 0, column) for column in range(1, self.width)], column_name)
        rows = self._distinct([(row, 0) for row in self.rows], row_name)
        for owner, (row, _) in rows.items():
            cells = self.sheet.rows[row]
            for name, (_, column) in columns.items():
                if column < len(cells) and cells[column] != "":
                    yield owner, name, row, column

    def _distinct(
        self, places: list[tuple[int, int]], convert: Callable[[Cell], str]
    ) -> dict[str, tuple[int, int]]:
        found: dict[str, tuple[int, int]] = {}
        for place in places:
            name = self.get(*place, convert, needed=True)
            if name is None:
                continue
            if name not in found:
                found[name] = place
            else:
                self.fault(*place, f"{quoted(text_of(self.sheet.cell(*place)))} is here twice.")
        return found
