"""Finding the tables on a sheet that have the same names across and down."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from matrixapp.sheets.cells import Cell, Lookup, Sheet, folded, letters, text_of
from matrixapp.sheets.comparisons.judgements import is_judgement, plain_value
from matrixapp.sheets.comparisons.summaries import are_shares, is_summary, is_total
from matrixapp.study.errors import quoted
from matrixapp.study.weighing.weights import MOST_NAMES

_LOOKAHEAD = 8  # rows under a header, in which two of its names must come again
_LONGEST = 3 * MOST_NAMES  # rows of one table that are looked at
_SEARCHED = 20_000  # rows of a sheet


class Line(NamedTuple):
    """A row or a column, and its name."""

    number: int
    name: str


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


@dataclass
class Grid:
    """Where a table is. Its names across and down may still differ."""

    sheet: Sheet
    header: int  # the row of the names across
    stub: int  # the column of the names down
    across: list[Line] = field(default_factory=list)
    down: list[Line] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)  # such as "the column “Weights”"

    @property
    def corner(self) -> str:
        return address(self.header, self.stub)

    @property
    def title(self) -> str:
        """What stands alone just above it, or else in its corner."""
        above = [row for row in range(max(0, self.header - 2), self.header) if any(self.sheet.rows[row])]
        texts = self.sheet.rows[above[-1]][self.stub : self.across[-1].number + 1] if above else []
        filled = [text_of(cell) for cell in texts if text_of(cell)]
        return filled[0] if len(filled) == 1 else text_of(self.sheet.cell(self.header, self.stub))

    @property
    def is_worked_out(self) -> bool:
        """Whether each column adds up to 1, as in the copy that is made on the way to weights by hand."""
        columns = ([self.sheet.cell(row, column) for row, _ in self.down] for column, _ in self.across)
        return all(are_shares(cells, wholes=(1,)) for cells in columns)

    @property
    def is_plausible(self) -> bool:
        """Whether it was meant to compare pairs: it has names down, and is square or has one across too."""
        across, down = ({folded(name) for _, name in side} for side in (self.across, self.down))
        return not all(map(is_judgement, down)) and (len(across) == len(down) or bool(across & down))

    @property
    def has_diagonal(self) -> bool:
        ones = (self.sheet.cell(r, c) for (r, _), (c, _) in zip(self.down, self.across, strict=False))
        return len(self.across) == len(self.down) > 1 and all(plain_value(cell) == 1 for cell in ones)


def _across(sheet: Sheet, header: int, stub: int) -> list[Line]:
    texts = map(text_of, sheet.rows[header][stub + 1 :])
    return [Line(column, text) for column, text in enumerate(texts, stub + 1) if text]


def _without_corner(sheet: Sheet, header: int, stub: int, down: list[Line]) -> bool:
    """Whether the names across begin one column early, as R writes them."""
    first, width = folded(text_of(sheet.cell(header, stub))), len(sheet.rows[header])
    is_a_name = first in {folded(name) for _, name in down}
    is_once = first not in {folded(name) for _, name in _across(sheet, header, stub)}
    return is_a_name and is_once and any(len(sheet.rows[row]) > width for row, _ in down)


class _Outline:
    """Decides which of the rows under a header, and of the columns beside the names, belong to the table."""

    def __init__(self, sheet: Sheet, header: int, stub: int, rows: list[int]) -> None:
        self.sheet, self.grid = sheet, Grid(sheet, header, stub)
        self.down = [Line(row, name) for row in rows if (name := text_of(sheet.cell(row, stub)))]
        self.across = _across(sheet, header, stub)
        if _without_corner(sheet, header, stub, self.down):
            self.across = [Line(column + 1, name) for column, name in _across(sheet, header, stub - 1)]
        self.diagonal = self._diagonal()

    def _diagonal(self) -> dict[int, int]:
        """For each row whose name is across too, that column. "Total" may be both, and yet no name."""
        columns = Lookup((name, column) for column, name in reversed(self.across))
        found: dict[str, tuple[int, int]] = {}
        for row, name in self.down:
            if (same := columns.find(name)) is not None:
                found.setdefault(same, (row, columns.exact[same]))
        ones = {name for name, spot in found.items() if plain_value(self.sheet.cell(*spot)) == 1}
        is_no_name = is_summary if ones else is_total
        return dict(spot for name, spot in found.items() if name in ones or not is_no_name(name))

    def outlined(self) -> Grid:
        rows = list(self.diagonal) or [row for row, _ in self.down[:2]]
        columns = list(self.diagonal.values()) or [column for column, _ in self.across]
        self.grid.across = self._kept(
            "column", self.across, set(self.diagonal.values()), lambda c: self._cells(rows, [c]), spare=1
        )
        wanted = len(self.grid.across) - len(self.diagonal)
        self.grid.down = self._kept(
            "row", self.down, set(self.diagonal), lambda r: self._cells([r], columns), spare=wanted
        )
        return self.grid

    def _cells(self, rows: list[int], columns: list[int]) -> list[Cell]:
        return [self.sheet.cell(row, column) for row in rows for column in columns]

    def _kept(
        self,
        word: str,
        lines: list[Line],
        matched: set[int],
        cells_of: Callable[[int], list[Cell]],
        spare: int,
    ) -> list[Line]:
        """A line whose name the other side lacks is kept if it holds judgements, so that it is a fault.

        So is an empty one, if there are any to `spare`. Sums, weights and remarks are left out.
        """
        kept: list[Line] = []
        last = max(matched, default=-1)
        for line in lines:
            cells = cells_of(line.number)
            judgements, is_empty = sum(map(is_judgement, cells)), not any(map(text_of, cells))
            is_apart = line.number > last and bool(kept) and line.number > kept[-1].number + 1
            if line.number in matched:
                kept.append(line)
            elif is_apart and judgements < 2:
                break
            elif (judgements or (is_empty and spare > 0)) and not (
                is_summary(line.name) or are_shares(cells)
            ):
                kept.append(line)
            else:
                self.grid.left_out.append(f"the {word} {quoted(line.name)}")
                if line.number > last and kept:
                    break
        return kept


def _stubs(sheet: Sheet, header: int, below: list[int]) -> list[int]:
    """The columns in which two names from further right in this row come again just below."""
    texts = enumerate(map(text_of, sheet.rows[header]))
    names = {folded(text): column for column, text in texts if _is_name(text)}
    if len(names) < 2:
        return []
    cells = {(column, folded(text_of(cell))) for row in below for column, cell in enumerate(sheet.rows[row])}
    again = Counter(column for column, text in cells if names.get(text, -1) > column)
    return sorted(column for column, count in again.items() if count > 1)


def _is_name(text: str) -> bool:
    return any(map(str.isalpha, text)) and folded(text) not in ("x", "n/a", "na") and not is_judgement(text)


def _under(sheet: Sheet, header: int, below: list[int]) -> Iterator[int]:
    """The rows down to the next header, which has some of the same names side by side."""
    names = {folded(text) for text in map(text_of, sheet.rows[header]) if _is_name(text)}
    for row in below:
        texts = [folded(text_of(cell)) for cell in sheet.rows[row]]
        if len(names.intersection(texts)) > 1 and not any(map(is_judgement, sheet.rows[row])):
            return
        yield row


def grids_of(sheet: Sheet) -> list[Grid]:
    """From the top, and side by side from the left. At least two names of each are both across and down."""
    found: list[Grid] = []
    filled = sheet.filled[:_SEARCHED]
    for k, header in enumerate(filled):
        for stub in _stubs(sheet, header, filled[k + 1 : k + 1 + _LOOKAHEAD]):
            if not any(_covers(grid, header, stub) for grid in found):
                rows = list(_under(sheet, header, filled[k + 1 : k + 1 + _LONGEST]))
                if len((outline := _Outline(sheet, header, stub, rows)).diagonal) > 1:
                    found.append(outline.outlined())
    return found


def _covers(grid: Grid, row: int, column: int) -> bool:
    return grid.header <= row <= grid.down[-1].number and grid.stub <= column < grid.across[-1].number


def likeliest_grid(sheet: Sheet) -> Grid | None:
    """By shape alone, for names that are numbers or that differ. Its header is about as wide as any row."""
    filled = sheet.filled[:_LONGEST]
    columns = {row: [c for c, cell in enumerate(sheet.rows[row]) if text_of(cell)] for row in filled}
    widest = max(map(len, columns.values()), default=0)
    header = next((row for row in filled[:-1] if len(columns[row]) >= max(2, widest - 1)), None)
    if header is None:
        return None
    rows = [row for row in filled if row > header]
    grid = _Outline(sheet, header, columns[rows[0]][0], rows).outlined()
    return grid if grid.across and grid.down else None
