"""A table's columns as values. A bad cell is recorded with its place, and reads as blank."""

from collections.abc import Callable
from fractions import Fraction
from math import floor
from statistics import median
from typing import TypeVar

from matrixapp.sheets.cells import Broken, Cell, Findings, Lookup, Question, folded, text_of
from matrixapp.sheets.figures import NumberReader
from matrixapp.sheets.roles import RAW, is_growth, is_share
from matrixapp.sheets.table import Table
from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.numbers import Number, plain, shifted, tidy, unscaled
from matrixapp.study.schema import Amount, Axis, Study
from matrixapp.study.sentences import listing
from matrixapp.study.uncertain import Words

T = TypeVar("T")
YES = {"yes", "y", "true", "1", "x", "tak", "prawda", "ja", "✓"}
NO = {"no", "n", "false", "0", "nie", "fałsz", "nein", "-"}
LEAVING = {"outside", "withdraw", "withdrawn", "none"}
GAPS = {"na", "n/a", "#n/a", "nan", "null", "none", "."}
OUT = ""  # outside, where None means that the cell is blank
FORBIDDEN, DASH = "x", "-"


def yes_or_no(cell: Cell) -> bool:
    if (word := folded(text_of(cell))) not in YES | NO:
        raise StudyError(f"{quoted(text_of(cell))} is neither yes nor no.")
    return word in YES


def mark_of(cell: Cell) -> str | None:
    """FORBIDDEN or DASH, if the cost cell holds one of them instead of a number."""
    if not isinstance(cell, str):
        return None
    text = text_of(cell)
    return FORBIDDEN if text.casefold() in ("x", "×") else DASH if not text.strip("-–—− ") else None


def is_gap(cell: Cell) -> bool:
    """Whether the cell says that there is no figure."""
    return bool(mark_of(cell)) or folded(text_of(cell)) in GAPS


class Columns:
    def __init__(self, table: Table, findings: Findings, decimal: str, growth: str) -> None:
        self.table, self.findings, self.decimal, self.growth = table, findings, decimal, growth
        self.faults: list[tuple[int, int, str]] = []
        self.spoilt: set[int] = set()  # rows with a fault

    def fault(self, row: int, column: int, cause: str) -> None:
        self.faults.append((row, column, f"{self.table.place(row, column)}: {cause}"))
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

    def reader(self, *columns: int | None) -> NumberReader:
        cells = (cell for column in columns if column is not None for cell in self.table.cells(column))
        return NumberReader(cells, self.findings, self.decimal, self.table.sheet.delimiter)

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

    def amounts(self, column: int | None, words: Words) -> list[Amount | None]:
        reader = self.reader(column)
        return self.read(column, lambda cell: reader.amount(cell, words))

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

    def coordinates(self, key: str, axis: Axis) -> list[Number | str | None]:
        if (column := self.table.column(key)) is None:
            return list(self._from_raw(key))
        labels, reader = Lookup((label, None) for label in axis.labels or ()), self.reader(column)
        # On an axis of ratios 240% is 2.4. On one of percentages it is 240.
        of_ratios = is_share(axis) or all(
            -1 < threshold < 1 and threshold for threshold in axis.thresholds or [1]
        )

        def convert(cell: Cell) -> tuple[Number | str, bool]:
            if label := labels.find(text_of(cell)):
                return label, True
            if axis.thresholds is None:
                raise StudyError(f"{quoted(text_of(cell))} is not one of {listing(axis.labels or [])}.")
            number, percent = reader.read(cell)
            return tidy(shifted(number, -2)) if percent and of_ratios else number, percent

        given = self.read(column, convert)
        bare = [each[0] for each in given if each and not each[1] and not isinstance(each[0], str)]
        places = (
            2
            if not of_ratios and (is_growth(axis) or "%" in axis.name) and self._are_fractions(column, bare)
            else 0
        )
        return [
            each and (each[0] if each[1] or isinstance(each[0], str) else tidy(shifted(each[0], places)))
            for each in given
        ]

    def _are_fractions(self, column: int, numbers: list[Number]) -> bool:
        """Whether percentages without a sign are written as 0.12 for 12."""
        sizes = [max(number, -number) for number in numbers if number]
        if self.growth or not sizes or max(sizes) >= 10 or median(map(float, sizes)) > 1:
            return self.growth == "fraction"
        example = max(sizes)
        answers = {"fraction": f"{plain(shifted(example, 2))}%", "percent": f"{plain(example)}%"}
        text = f"In the column {quoted(self.table.title(column))}, what does {plain(example)} mean?"
        self.findings.ask(Question("growth", text, answers))
        return False

    def _from_raw(self, key: str) -> list[Number | None]:
        """Own over the rival's, or the market's growth in per cent. Rounding down never crosses a
        threshold.
        """
        top, bottom = (self.table.column(role) for role in RAW[key])
        found: list[Number | None] = [None] * len(self.table.rows)
        if top is None or bottom is None:
            return found
        reader = self.reader(top, bottom)
        pairs = zip(
            self.table.rows,
            self.numbers(top, reader, least=0),
            self.numbers(bottom, reader, least=0),
            strict=True,
        )
        for k, (row, above, below) in enumerate(pairs):
            if below == 0:
                self.fault(row, bottom, "“0” cannot be divided by. Give a figure above 0.")
            elif above is not None and below is not None:
                ratio = Fraction(above) / Fraction(below)
                found[k] = unscaled(floor((ratio if key == "x" else 100 * (ratio - 1)) * 10**9), 9)
            elif (above, below) != (None, None) and row not in self.spoilt:
                self.fault(row, top if above is None else bottom, "the cell is empty.")
        return found
