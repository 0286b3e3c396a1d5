"""Sheets and their cells, whatever file they came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import EXACT, Number, plain, tidy
from matrixapp.study.wording.listing import capital

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 20_000_000  # rows times columns of one sheet
MOST_CELLS_IN_ALL = 80_000_000  # likewise, of all of a file's sheets

T = TypeVar("T")


@dataclass(frozen=True)
class Percent:
    """A number that its cell shows as a percentage: 12 `points` for 0.12."""

    points: Number


@dataclass(frozen=True)
class Broken:
    """A cell that holds no usable value."""

    shown: str
    cause: str


Cell = str | Number | Percent | Broken
"""An empty cell is the empty string."""


class Spot(NamedTuple):
    """A cell of a file, counted from 0."""

    sheet: str
    row: int
    column: int


class Merge(NamedTuple):
    """Merged cells. Their value is in the first."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(eq=False)
class Sheet:
    """A sheet of a file, or a rearrangement of sheets that still knows where each cell came from."""

    name: str  # empty for a text file
    rows: list[list[Cell]]  # from the first row and column; rows may be ragged
    delimiter: str = ""
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    computed: int = 0  # formulas that had no result, and were worked out
    borrowed: set[tuple[int, int]] = field(default_factory=set)  # cells that repeat a merged cell's value
    turned: bool = False  # its rows are the file's columns
    sources: list[tuple[str, int]] | None = None  # for several sheets in one: each row's sheet and number

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    @cached_property
    def filled(self) -> list[int]:
        """The rows that hold anything."""
        return [k for k, row in enumerate(self.rows) if any(map(text_of, row))]

    def source(self, row: int) -> tuple[str, int]:
        return self.sources[row] if self.sources else (self.name, row)

    def spot(self, row: int, column: int) -> Spot:
        name, row = self.source(row)
        return Spot(name, column, row) if self.turned else Spot(name, row, column)

    def row_label(self, row: int) -> str:
        """What the spreadsheet calls this row."""
        return letters(self.source(row)[1]) if self.turned else str(self.source(row)[1] + 1)

    def column_label(self, column: int) -> str:
        return str(column + 1) if self.turned else letters(column)

    @property
    def row_word(self) -> str:
        return "column" if self.turned else "row"

    @property
    def column_word(self) -> str:
        return "row" if self.turned else "column"

    def line(self, row: int) -> str:
        """Such as "row 7"."""
        sheet = f" of {quoted(self.source(row)[0])}" if self.sources else ""
        return f"{self.row_word} {self.row_label(row)}{sheet}"

    def place(self, row: int, column: int | None = None, header: str = "") -> str:
        name = self.source(row)[0]
        text = f"{self.row_word} {self.row_label(row)}"
        if name:
            text = f"sheet {quoted(name)}, {text}"
        if column is not None:
            text += f", {self.column_word} {self.column_label(column)}"
            if header:
                text += f" ({header[:40]})"
        return capital(text)


@dataclass
class FileQuestion:
    """Something that the file leaves open. `key` names the setting that answers it, unless `roles` do.

    An answer's meaning is a thing, as "income" is, or a deed, as "to leave them out" is.
    """

    key: str
    text: str
    answers: dict[str, str] = field(default_factory=dict)  # each value of the setting, and what it would mean
    roles: dict[str, dict[int, str]] = field(default_factory=dict)  # for each answer, the roles that it gives


class BadCell(NamedTuple):
    row: int
    column: int
    message: str


@dataclass
class Findings:
    """Everything to tell the user about a file, gathered so that it is told in one go.

    Faults and questions stop the import. A doubt does not: it says what was assumed, and its answers are the
    other ways.
    """

    faults: list[str] = field(default_factory=list)
    questions: dict[str, FileQuestion] = field(default_factory=dict)
    doubts: list[FileQuestion] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    edits: list[str] = field(default_factory=list)  # the cells that the user corrected

    def ask(self, question: FileQuestion) -> None:
        self.questions.setdefault(question.key, question)

    def doubt(self, question: FileQuestion | str) -> None:
        self.doubts.append(FileQuestion("", question) if isinstance(question, str) else question)

    def add(self, other: "Findings") -> None:
        self.questions = other.questions | self.questions
        for kind in ("faults", "doubts", "notes", "left_out", "edits"):
            getattr(self, kind).extend(getattr(other, kind))


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def column_number(name: str) -> int:
    """The reverse of `letters`."""
    return sum((ord(letter) - 64) * 26**k for k, letter in enumerate(reversed(name))) - 1


def from_float(value: float) -> Number:
    """Rounded to the 15 significant digits and 9 decimal places that a spreadsheet can mean."""
    if value.is_integer() and abs(value) < 1e15:
        return int(value)
    number = Decimal(f"{value:.15g}")
    if abs(value) < 1e15:
        number = number.quantize(Decimal("1e-9"), context=EXACT)
    return tidy(number)


def text_of(cell: Cell) -> str:
    """The cell as a name or a label: without padding or invisible characters, on one line."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", cell))
        return " ".join(cell.split())
    if isinstance(cell, Percent):
        return f"{plain(cell.points)}%"
    return cell.shown if isinstance(cell, Broken) else plain(cell)


def folded(text: str) -> str:
    """For comparing names: in any case, with any padding."""
    return (text_of(text) if text.isascii() else unicodedata.normalize("NFKC", text_of(text))).casefold()


class Lookup(Generic[T]):
    """Finds the name that was meant: the same, or else the only one that differs in case and padding."""

    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        self.exact = dict(entries)
        self._alike: dict[str, list[str]] | None = None

    def find(self, text: str) -> str | None:
        if text in self.exact:
            return text
        if self._alike is None:
            self._alike = {}
            for name in self.exact:
                self._alike.setdefault(folded(name), []).append(name)
        found = self._alike.get(folded(text), [])
        return found[0] if len(found) == 1 else None


def check_total(cells: int) -> None:
    if cells > MOST_CELLS_IN_ALL:
        raise StudyError(
            f"The sheets span {cells:,} cells or more, and the most is {MOST_CELLS_IN_ALL:,} in all."
        )


def check_size(name: str, rows: int, columns: int) -> None:
    what = f"The sheet {quoted(name)}" if name else "The table"
    for amount, most, unit in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if amount > most:
            raise StudyError(f"{what} spans {amount:,} {unit}, and the most is {most:,}.")
