"""Text and tables measured for a slide, which grows no scroll bar. Lengths are in pixels."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from matrixapp.charts.style import INK
from matrixapp.reports.drawing.scene import Box, parts_of, width_of, words_of, wrapped
from matrixapp.reports.story.parts import Table
from matrixapp.study.wording.direction import without_isolates

LINE = 1.22  # from line to line, in sizes
BETWEEN = 0.45  # paragraphs, likewise
INSET = 10  # of a text from the sides of its box or cell
INDENT = 1.1  # of a point from its bullet, in sizes
SAFETY = 1.03  # programs differ a little in where they break a line
WIDE_BOLD = 1.1  # a wide font's bold is wider still: Verdana's digits by 28% in all
PALE = "#f3f5f8"  # behind a key number
LONGEST_CELL = 1300  # letters: a move between two areas with the longest names


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most].rstrip()}…"


@lru_cache(maxsize=4096)
def line_count(text: str, room: float, size: float, *, bold: bool = False) -> int:
    return max(len(wrapped(without_isolates(text), room, size, bold=bold)), 1)


@dataclass(frozen=True)
class Paragraph:
    text: str
    size: float
    colour: str = INK
    bold: bool = False
    bullet: bool = False
    after: float = BETWEEN


@dataclass(frozen=True)
class Prose:
    box: Box
    paragraphs: list[Paragraph]
    padding: float = 0  # above and below. The box's fill, if it has one, is the shape's

    @property
    def height(self) -> float:
        return self.box.height

    def at(self, x: float, y: float) -> "Prose":
        return replace(self, box=replace(self.box, x=x, y=y))


@dataclass(frozen=True)
class Grid:
    rows: list[list[str]]
    kinds: str
    widths: list[float]
    heights: list[float]
    size: float
    has_header: bool
    has_total: bool
    title: str
    x: float = 0
    y: float = 0

    @property
    def height(self) -> float:
        return sum(self.heights)

    def at(self, x: float, y: float) -> "Grid":
        return replace(self, x=x, y=y)

    def loosened(self, extra: float) -> "Grid":
        """With each row so much taller."""
        return replace(self, heights=[height + extra for height in self.heights])

    def indent(self, column: int) -> float:
        """Text keeps away from the numbers before it."""
        return 1.6 * self.size if self.kinds[column - 1 : column + 1] in ("nt", "np") else 0

    @property
    def is_cramped(self) -> bool:
        """Whether long numbers leave a column of prose too little room for a word."""
        rooms = (width - self.indent(k) for k, width in enumerate(self.widths) if self.kinds[k] == "p")
        return min(rooms, default=math.inf) < 5 * self.size

    def is_heading(self, row: int, column: int) -> bool:
        return row == 0 if self.has_header else column == 0

    def is_bold(self, row: int, column: int) -> bool:
        return self.is_heading(row, column) or (self.has_total and row == len(self.rows) - 1)

    def split(self, count: int) -> list["Grid"]:
        """In up to so many parts of about one height, each with the header. The last has the total."""
        first = int(self.has_header)
        heights = self.heights[first:]
        parts: dict[int, list[int]] = {}
        for row, (height, end) in enumerate(zip(heights, accumulate(heights), strict=True), first):
            parts.setdefault(int((end - height / 2) / sum(heights) * count), [*range(first)]).append(row)
        return [
            replace(
                self,
                rows=[self.rows[k] for k in part],
                heights=[self.heights[k] for k in part],
                has_total=self.has_total and part[-1] == len(self.rows) - 1,
            )
            for part in parts.values()
        ]


@dataclass(frozen=True)
class Typesetter:
    widening: float = 1  # of the font, against Arial

    def _in_arial(self, size: float, *, bold: bool) -> float:
        """The size at which Arial is as wide."""
        return size * self.widening * (WIDE_BOLD if bold and self.widening > 1 else 1)

    def width(self, text: str, size: float, *, bold: bool = False) -> float:
        return width_of(without_isolates(text), self._in_arial(size, bold=bold) * SAFETY, bold=bold)

    def lines(self, text: str, room: float, size: float, *, bold: bool = False) -> int:
        """A word that just fits a line can take more of them than one that is broken, so both sizes count."""
        wide = self._in_arial(size, bold=bold)
        return max(line_count(text, room - 2 * INSET, each, bold=bold) for each in (wide, wide * SAFETY))

    def broken(self, text: str, room: float, size: float, *, bold: bool = False) -> list[str]:
        """The text in one piece, or in lines if a program would break a long word anywhere but at a joint."""
        room -= 2 * INSET
        jointed = (word for word in words_of(text) if len(parts_of(word)) > 1)
        if all(self.width(word, size, bold=bold) <= room for word in jointed):
            return [text]
        return wrapped(text, room, self._in_arial(size, bold=bold) * SAFETY, bold=bold)

    def prose(self, paragraphs: list[Paragraph], width: float, padding: float = 0) -> Prose:
        height = 2 * padding - paragraphs[-1].after * paragraphs[-1].size
        for each in paragraphs:
            room = width - each.bullet * INDENT * each.size
            height += (self.lines(each.text, room, each.size, bold=each.bold) * LINE + each.after) * each.size
        return Prose(Box(0, 0, width, height), paragraphs, padding)

    def _wanted(self, grid: Grid, column: int) -> float:
        """So that nothing wraps, save the header of a column of numbers."""
        texts = [(row[column], grid.is_bold(k, column)) for k, row in enumerate(grid.rows)]
        if grid.has_header and grid.kinds[column] == "n" and len(texts[0][0]) > 16:
            texts[:1] = [(word, True) for word in texts[0][0].split()]
        widest = max(self.width(text, grid.size, bold=bold) for text, bold in texts)
        return widest + grid.indent(column) + 2 * INSET + 2

    def _widths(self, grid: Grid, width: float) -> list[float]:
        """Where there is too little room, the widest columns give way, and numbers last."""
        wanted = [self._wanted(grid, k) for k in range(len(grid.kinds))]
        if sum(wanted) <= width:
            return [each + (width - sum(wanted)) * each**0.5 / sum(w**0.5 for w in wanted) for each in wanted]
        widths, left = list(wanted), width
        order = sorted(range(len(wanted)), key=lambda k: (grid.kinds[k] != "n", wanted[k]))
        for done, k in enumerate(order):
            later = len(order) - done - 1
            allowed = left - later * width / (2 * len(order)) if grid.kinds[k] == "n" else left / (later + 1)
            widths[k] = min(wanted[k], allowed) if later else left
            left -= widths[k]
        return widths

    def grid(self, table: Table, most: int, width: float, size: float) -> Grid:
        """The table's first rows, with the widths and heights that their text needs."""
        has_header = any(table.header)
        rows = [[clipped(cell, LONGEST_CELL) for cell in row] for row in table.as_text(most, whole=True)]
        rows = [table.header, *rows] if has_header else rows
        grid = Grid(rows, table.kinds, [], [], size, has_header, bool(table.total), table.title)
        widths = self._widths(grid, width)
        rooms = [each - grid.indent(c) for c, each in enumerate(widths)]
        heights = []
        for k, row in enumerate(grid.rows):
            lines = (self.lines(text, rooms[c], size, bold=grid.is_bold(k, c)) for c, text in enumerate(row))
            heights.append((max(lines) * LINE + 0.6) * size)
        return replace(grid, widths=widths, heights=heights)
