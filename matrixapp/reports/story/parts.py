"""The parts of a story. The writers know these, and nothing of what a chapter is about."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from matrixapp.reports.drawing.scene import Scene
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, places_of, rounded, shown
from matrixapp.study.numbers.money import short
from matrixapp.study.numbers.styles import styled

Cell = str | Number
IN_THE_SHEET = "The plan as a spreadsheet lists every row."
MOST_DIGITS = 13  # of a number in a table. The spreadsheet has them all


class KeyNumber(NamedTuple):
    label: str
    number: str
    detail: str
    filled: int | None = None  # per cent of a bar


def _column_as_text(cells: Sequence[Cell]) -> list[str]:
    """Numbers get the same decimal places, so that they line up, and enough to tell them apart."""
    sizes = [Decimal(cell).copy_abs() for cell in cells if cell and not isinstance(cell, str)] or [Decimal(0)]
    spare = MOST_DIGITS - 1 - max(sizes).adjusted()
    if spare < 0:
        return [cell if isinstance(cell, str) else short(cell, 4) for cell in cells]
    needed = max(map(places_of, sizes))
    if needed == 1 and max(sizes) >= 1000:  # as `shown` writes money
        needed = 2
    most = min(needed, spare)
    enough = range(max(2, 2 - min(sizes).adjusted()), most)
    places = next((k for k in enough if len({rounded(size, k) for size in sizes}) == len(set(sizes))), most)
    return [
        cell
        if isinstance(cell, str)
        else styled(f"{Decimal(rounded(cell, places)):,.{places}f}").replace("-", "−")
        for cell in cells
    ]


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]  # blank ones, for a table that needs none
    rows: list[list[Cell]]
    kinds: str  # for each column: t for text, p for prose, n for numbers
    summed: Sequence[int] = ()  # the columns that have a total
    appendix: str = ""  # such as "40 steps", for a list that goes on in an appendix if it is long

    def appendix_title(self, listed: int) -> str:
        first = f"first {shown(listed)} of the " if listed < len(self.rows) else ""
        return f"The {first}{self.appendix}"

    def _sums(self, label: str, rows: list[list[Cell]]) -> list[Cell]:
        sums: list[Cell] = [label, *[""] * (len(self.kinds) - 1)]
        for k in self.summed:
            sums[k] = total(cell for row in rows if not isinstance(cell := row[k], str))
        return sums

    @cached_property
    def total(self) -> list[Cell]:
        """The row under the table, or an empty list."""
        return self._sums("Total", self.rows) if self.summed and self.rows else []

    def as_text(self, most: int) -> list[list[str]]:
        """The first rows; one that stands for all the others, so that the column adds up; and the total."""
        rows, others = self.rows[:most], self.rows[most:]
        if others:
            rows.append(self._sums(f"{shown(len(others))} more", others))
        if self.total:
            rows.append(self.total)
        return list(map(list, zip(*map(_column_as_text, zip(*rows, strict=True)), strict=True)))


@dataclass(frozen=True)
class Figure:
    draw: Callable[[float, float], Scene]  # at a width and a height
    least_width: float = math.inf  # on a slide, with a table beside it
    height_on_paper: float = 500  # at a width of 800


@dataclass(frozen=True)
class Chapter:
    """A finding and its evidence. On a slide, the first table has the first claim on the room."""

    topic: str  # such as "Today"
    title: str  # the finding, as a sentence without a full stop
    numbers: list[KeyNumber] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # what no reader may miss
    figure: Figure | None = None
    tables: list[Table] = field(default_factory=list)
    points: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # the small print
    comments: list[str] = field(default_factory=list)  # the open ones on its subject, for a speaker's notes


@dataclass(frozen=True)
class Story:
    name: str
    byline: list[str]  # its date, and who accepted it
    chapters: list[Chapter]  # the decision comes first
    assumptions: Chapter
    comments: Table | None

    @property
    def headline(self) -> str:
        return self.chapters[0].title
