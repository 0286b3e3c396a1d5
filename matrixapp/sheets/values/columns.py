"""A table's columns as values. A bad cell is recorded with its place, and reads as blank."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeVar

from matrixapp.sheets.cells import BadCell, Broken, Cell, Findings, Lookup, folded, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.table.table import Table
from matrixapp.sheets.values.marks import is_gap, mark_of, says_nothing
from matrixapp.sheets.values.number_style import Conventions
from matrixapp.sheets.values.numbers import NumberReader
from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Amount, Axis, Study
from matrixapp.study.uncertain import Words

T = TypeVar("T")
LEAVING = {"outside", "withdraw", "withdrawn", "none"}
OUT = ""  # outside, where None means that the cell is blank
_LEVELS = ("low", "likely", "high")


def label_finder(axis: Axis) -> Callable[[Cell], str | None]:
    """Finds the band's label that a cell means. Low, medium and high may be in any language."""
    labels = Lookup((label, None) for label in axis.labels or ())
    levels = {level: label for label in labels.exact for level in _LEVELS if meaning(label).is_just(level)}

    def find(cell: Cell) -> str | None:
        text = text_of(cell)
        if (found := labels.find(text)) or not text[:1].isalpha():
            return found
        return next((label for level, label in levels.items() if meaning(text).is_just(level)), None)

    return find


def given_in_row(columns: dict[str, list], k: int) -> dict[str, Any]:
    """What the columns hold in the kth row of data, without the blanks."""
    return {key: values[k] for key, values in columns.items() if values[k] is not None}


class Columns:
    """`decimal` is the number style that the user gave, and `usual` that of the study."""

    def __init__(self, table: Table, findings: Findings, decimal: str = "", usual: str = "") -> None:
        self.table = table
        self.findings = findings
        self.decimal = decimal
        self.conventions = Conventions(table, findings, usual)
        self.faults: list[BadCell] = []
        self.spoilt: set[int] = set()  # rows with a fault
        self.currencies: dict[int, str] = {}  # that the cells of a column show

    def fault(self, row: int, column: int, cause: str) -> None:
        self.faults.append(BadCell(row, column, f"{self.table.place(row, column)}: {cause}"))
        self.spoilt.add(row)

    def read(self, column: int | None, convert: Callable[[Cell], T]) -> list[T | None]:
        """One value for each row of the table; None where the cell is blank or there is no such column."""
        if column is None:
            return [None] * len(self.table.rows)
        values: list[T | None] = []
        known: dict[Cell, T | None] = {"": None}
        for row, cell in zip(self.table.rows, self.table.cells(column), strict=True):
            if cell not in known:
                asked = len(self.findings.questions)
                try:
                    known[cell] = convert(cell) if text_of(cell) else None
                except StudyError as error:
                    self.fault(row, column, str(error))
                for question in list(self.findings.questions.values())[asked:]:
                    question.text = f"{self.table.place(row, column)}: {question.text}"
            values.append(known.get(cell))
        return values

    def texts(self, role: str) -> list[str | None]:
        def convert(cell: Cell) -> str:
            if isinstance(cell, Broken) and cell.shown.startswith(("#", "=")):
                raise StudyError(f"{quoted(cell.shown)} {cell.cause}.")
            return text_of(cell)

        return self.read(self.table.column(role), convert)

    def labels(self, role: str) -> list[str | None]:
        """Texts, of which a dash or a word such as "none" is blank."""
        return self.read(self.table.column(role), lambda cell: None if says_nothing(cell) else text_of(cell))

    def reader(self, *columns: int | None, amounts: bool = True) -> NumberReader:
        """`amounts` says that the figures are money or counts, in which three decimal places are rare."""
        given = [column for column in columns if column is not None]
        reader = self.reader_of(
            (cell for column in given for cell in self.table.cells(column)), amounts=amounts
        )
        self.currencies |= dict.fromkeys(given, reader.currency)
        return reader

    def reader_of(self, cells: Iterable[Cell], *, amounts: bool) -> NumberReader:
        return NumberReader(
            cells, self.findings, self.decimal, partial(self.conventions.settle, amounts=amounts)
        )

    def numbers(
        self, column: int | None, reader: NumberReader | None = None, *, least: int | None = None
    ) -> list[Number | None]:
        reading = reader or self.reader(column)

        def convert(cell: Cell) -> Number:
            number = reading.read(cell)[0]
            if least is not None and number < least:
                raise StudyError(f"{quoted(text_of(cell))} cannot be negative.")
            return number

        return self.read(column, convert)

    def figures(self, column: int) -> list[Number | None]:
        reader = self.reader(column)
        return self.read(column, lambda cell: None if is_gap(cell) else reader.read(cell)[0])

    def amounts(
        self, column: int | None, words: Words, *, gaps: bool = False, reader: NumberReader | None = None
    ) -> list[Amount | None]:
        """With `gaps`, a dash or a word such as "none" is blank."""
        reading = reader or self.reader(column)

        def convert(cell: Cell) -> Amount | None:
            return None if gaps and cell not in words and says_nothing(cell) else reading.amount(cell, words)

        return self.read(column, convert)

    def costs(self, column: int | None, reader: NumberReader, words: Words) -> list[Amount | None]:
        """Amounts, or the marks FORBIDDEN and DASH, which no word can be."""
        return self.read(column, lambda cell: mark_of(cell) or reader.amount(cell, words))

    def areas(self, role: str, study: Study) -> list[str | None]:
        known = Lookup((area.name, None) for area in study.areas)

        def convert(cell: Cell) -> str:
            text = text_of(cell)
            name = known.find(text) or known.find(f"Area {text}")
            if name is None and folded(text) not in LEAVING:
                hint = suggestion(text, known.exact) if len(self.faults) < SHOWN else ""
                raise StudyError(f"there is no area {quoted(text)}.{hint}")
            return name or OUT

        return self.read(self.table.column(role), convert)
