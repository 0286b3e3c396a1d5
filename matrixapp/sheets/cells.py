"""Sheets and their cells, whatever file they came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Generic, TypeVar

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import EXACT, Number, plain, tidy

MOST_BYTES = 100 * 2**20
MOST_UNPACKED_BYTES = 500 * 2**20
MOST_ROWS = 1_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 20_000_000  # rows times columns of one sheet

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


@dataclass
class Sheet:
    name: str  # empty for a text file
    rows: list[list[Cell]]  # from the first row and column; rows may be ragged
    delimiter: str = ""
    hidden: bool = False

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row][column] if column < len(self.rows[row]) else ""

    def place(self, row: int, column: int | None = None, header: str = "") -> str:
        words = [f"sheet {quoted(self.name)}"] * bool(self.name) + [f"row {row + 1}"]
        if column is not None:
            words.append(f"column {letters(column)}" + (f" ({header[:40]})" if header else ""))
        return "".join([words[0][0].upper(), ", ".join(words)[1:]])


@dataclass
class Question:
    """Something that the file leaves open. `key` names the setting that answers it."""

    key: str
    text: str
    answers: dict[str, str]  # each value of the setting, and what it would mean


@dataclass
class Findings:
    """Everything to tell the user about a file, gathered so that it is told in one go."""

    faults: list[str] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def ask(self, question: Question) -> None:
        self.questions.setdefault(question.key, question)


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def from_float(value: float) -> Number:
    """Rounded to the 15 significant digits and 9 decimal places that a spreadsheet can mean."""
    if value.is_integer() and abs(value) < 1e15:
        return int(value)
    return tidy(
        Decimal(f"{value:.15g}").quantize(Decimal("1e-9"), context=EXACT)
        if abs(value) < 1e15
        else Decimal(f"{value:.15g}")
    )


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
    return unicodedata.normalize("NFKC", text_of(text)).casefold()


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


def check_size(name: str, rows: int, columns: int) -> None:
    what = f"The sheet {quoted(name)}" if name else "The table"
    for amount, most, unit in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ):
        if amount > most:
            raise StudyError(f"{what} spans {amount:,} {unit}, and the most is {most:,}.")
