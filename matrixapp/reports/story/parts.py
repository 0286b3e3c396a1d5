"""The parts of a story. The writers know these, and nothing of what a chapter is about."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from matrixapp.reports.drawing.scene import Scene
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, magnitude, places_of, rounded, shown
from matrixapp.study.numbers.money import short
from matrixapp.study.numbers.styles import styled

Cell = str | Number
IN_THE_SHEET = "The plan as a spreadsheet lists every row."
MOST_DIGITS = 13  # of a number in a table. The spreadsheet has them all
LARGE = 10_000  # from here on, a slide shows no decimals


class KeyNumber(NamedTuple):
    label: str
    number: str
    detail: str
    filled: int | None = None  # per cent of a bar


def _column_as_text(cells: Sequence[Cell]) -> list[str]:
    """Numbers get the same decimal places, so that they line up, and enough to tell them apart."""
    sizes = [magnitude(cell) for cell in cells if cell and not isinstance(cell, str)] or [Decimal(0)]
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


def _is_large(cell: Cell) -> bool:
    return not isinstance(cell, str) and magnitude(cell) >= LARGE


def _whole_terms(cells: Sequence[Cell]) -> list[Cell]:
    """The last is the total, and is rounded. The others add up to it: the largest remainders go up."""
    exact = {k: Fraction(cell) for k, cell in enumerate(cells[:-1]) if not isinstance(cell, str)}
    whole = {k: math.floor(amount) for k, amount in exact.items()}
    in_all = round(sum(exact.values()))
    for k in sorted(exact, key=lambda k: whole[k] - exact[k])[: in_all - sum(whole.values())]:
        whole[k] += 1
    return [*(whole.get(k, cell) for k, cell in enumerate(cells[:-1])), in_all]


def _large_ones_whole(cells: Sequence[Cell], rounding: Callable[[Fraction], int]) -> list[Cell]:
    """As text, beside which small numbers keep their decimals. But not if two would then look alike."""
    whole: dict[Cell, int] = {cell: rounding(Fraction(cell)) for cell in cells if _is_large(cell)}
    if len(set(whole.values())) < len(whole):
        return list(cells)
    texts = dict(zip(whole, _column_as_text(list(whole.values())), strict=True))
    return [texts.get(cell, cell) for cell in cells]


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]  # blank ones, for a table that needs none
    rows: list[list[Cell]]
    kinds: str  # for each column: t for text, p for prose, n for numbers
    summed: Sequence[int] = ()  # the columns that have a total
    appendix: str = ""  # such as "40 moves", for a list that goes on in an appendix if it is long
    needed: Sequence[int] = ()  # the columns whose amounts must suffice, and so are never rounded down
    keeps_decimals: bool = False  # even on a slide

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

    def _whole(self, k: int, cells: Sequence[Cell]) -> Sequence[Cell]:
        if k not in self.summed:
            return _large_ones_whole(cells, math.ceil if k in self.needed else round)
        return _whole_terms(cells) if any(map(_is_large, cells)) else cells

    def as_text(self, most: int, *, whole: bool = False) -> list[list[str]]:
        """The first rows; one that stands for all the others, so that the column adds up; and the total.

        With `whole`, large amounts lose their decimals.
        """
        rows, others = self.rows[:most], self.rows[most:]
        if others:
            rows.append(self._sums(f"{shown(len(others))} more", others))
        if self.total:
            rows.append(self.total)
        columns: list[Sequence[Cell]] = list(zip(*rows, strict=True))
        if whole and not self.keeps_decimals:
            columns = [self._whole(k, cells) for k, cells in enumerate(columns)]
        return list(map(list, zip(*map(_column_as_text, columns), strict=True)))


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
    runs_on: bool = False  # its one table goes on over several slides
    continued: list[Figure] = field(default_factory=list)  # the rest of its figure, a slide for each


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
