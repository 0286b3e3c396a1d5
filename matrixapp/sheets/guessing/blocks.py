"""The tables that a sheet may hold: where each one's header is, and how far it reaches down and across."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import pairwise

from matrixapp.sheets.cells import Cell, Sheet, folded, text_of
from matrixapp.sheets.guessing.labels import is_summary, is_weights
from matrixapp.sheets.languages.vocabulary import meaning, words
from matrixapp.sheets.table.headings import Heading, headings, is_unit, meaning_of_header
from matrixapp.sheets.table.profiles import Profile, is_figure, is_year
from matrixapp.sheets.table.table import NO_HEADER, Column, Table
from matrixapp.sheets.values.marks import mark_of, says_nothing

LOOKED_AT = 60  # non-empty rows in which a first header is sought, and from which columns are judged
SPREAD = 40  # further rows, from all over a long table
WIDEST = 200  # cells of a row that are weighed as a header's
HEADERS = 3  # the likeliest first headers that are tried on one sheet
BLOCKS = 8  # headers that are tried in all
BANDS = 6  # bands of columns that are tried under one header
STACKED = 4  # rows of one header
_DIGITS = re.compile(r"(?!\d{4}$)-?[\d.,]*\d").fullmatch  # of anything but a year
_CORNERS = ("name", "thing", "ticker", "date", "criterion", "id", "counter")


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_figure(cell) and not mark_of(cell) and not says_nothing(cell)


def _plainly_has_figure(row: list[Cell]) -> bool:
    """Quick enough for every row of a long table. A year does not count."""
    for cell in row:
        if type(cell) is int:
            if not 1900 <= cell <= 2100:
                return True
        elif type(cell) is not str or _DIGITS(cell):
            return True
    return False


def _bands(columns: list[Column]) -> list[list[Column]]:
    """The runs of columns with no empty one between them."""
    bands: list[list[Column]] = []
    for column in columns:
        if bands and column.number == bands[-1][-1].number + 1:
            bands[-1].append(column)
        else:
            bands.append([column])
    return bands


def _with_spaced_off(band: list[Column], bands: list[list[Column]]) -> list[Column]:
    """The band's columns, and those of the bands that only a spacer parts from it."""
    joined = [other for other in bands if other is band or _is_spaced_off(other, band)]
    return [column for other in joined for column in other]


class Blocks:
    """`expected` are the plain words of headers that the user or the study has named."""

    def __init__(self, sheet: Sheet, expected: Collection[str]) -> None:
        self.sheet = sheet
        self.expected = expected
        self.filled = sheet.filled

    def _below(self, row: int, count: int) -> list[int]:
        start = bisect_right(self.filled, row)
        return self.filled[start : start + count]

    def _used(self, row: int) -> list[int]:
        return [column for column, cell in enumerate(self.sheet.rows[row]) if text_of(cell)]

    def _texts(self, row: int, width: int) -> list[str]:
        return [text_of(self.sheet.cell(row, column)) for column in range(width)]

    def _label(self, row: int) -> str:
        return next(filter(None, map(text_of, self.sheet.rows[row])), "")

    def _is_known(self, cell: Cell) -> bool:
        text = text_of(cell)
        return words(text) in self.expected or bool(meaning_of_header(text).concepts - {"filler"})

    def _figure_columns(self, row: int) -> list[int]:
        """The columns that mostly hold figures in the first rows of figures below this one."""
        rows = [r for r in self._below(row, 10) if any(map(is_figure, self.sheet.rows[r][:WIDEST]))][:5]
        width = min(max((len(self.sheet.rows[r]) for r in rows), default=0), WIDEST)

        def count(column: int) -> int:
            return sum(is_figure(self.sheet.cell(below, column)) for below in rows)

        return [column for column in range(width) if 2 * count(column) >= len(rows)]

    def _figures_in(self, row: int) -> list[int]:
        """The columns in which the row has a figure. A year that stands above other figures is none."""
        below = self._below(row, 2)

        def is_heading(column: int, cell: Cell) -> bool:
            beneath = [self.sheet.cell(r, column) for r in below]
            return words(text_of(cell)) in self.expected or (is_year(cell) and not any(map(is_year, beneath)))

        cells = enumerate(self.sheet.rows[row][:WIDEST])
        return [column for column, cell in cells if is_figure(cell) and not is_heading(column, cell)]

    def _likeness(self, row: int) -> float:
        """How much the row looks like a header; 0 if it cannot be one."""
        cells = self.sheet.rows[row][:WIDEST]
        figures = self._figures_in(row)
        texts = [c for c, cell in enumerate(cells) if text_of(cell) and c not in figures]
        known = sum(self._is_known(cells[c]) for c in texts)
        above_figures = len(set(texts) & set(self._figure_columns(row)))
        # A single cell is a title, unless the table has only that column, or that and unheaded names.
        most = 2 if above_figures and not text_of(cells[0]) else 1
        is_title = len(self._used(row)) == 1 and any(len(self._used(r)) > most for r in self._below(row, 20))
        if is_title or (figures and known < 2 and above_figures < 2):
            return 0
        return 1 + 3 * min(known, 4) + min(above_figures, 3) - min(len(figures), 2) * 2

    @cached_property
    def _wordy(self) -> list[int]:
        """The rows with several words and no figures, among which any further header is."""

        def is_wordy(cells: list[Cell]) -> bool:
            if _plainly_has_figure(cells) or any(is_figure(cell) and not is_year(cell) for cell in cells):
                return False
            return sum(map(bool, cells)) > 1

        return [row for row in self.filled if is_wordy(self.sheet.rows[row])]

    def _is_set_apart(self, row: int) -> bool:
        """Whether an empty row or a title comes before it. An empty row after each row does not count."""
        at = bisect_left(self.filled, row)
        before = self.filled[max(at - 3, 0) : at]
        if not before or len(self._used(before[-1])) == 1:
            return True
        steps = [b - a for a, b in zip(before, [*before[1:], row], strict=True)]
        return steps[-1] > min(steps)

    def _starts_a_table(self, row: int, header: int, body: int, figures: list[int]) -> bool:
        """Whether the row is the header of a further table, and not a bad row or the same header again."""
        sheet = self.sheet
        after = self._below(row, 3)
        if header != NO_HEADER and self._keys(row) == self._keys(header):
            first_rows = self._below(body - 1, LOOKED_AT)
            earlier = {self._label(each) for each in first_rows if each < row}
            return bool(after) and self._label(after[0]) in earlier
        if not any(is_figure(cell) for r in after for cell in sheet.rows[r]):
            return False
        texts = [text_of(cell) for cell in sheet.rows[row] if _is_word(cell) or is_year(cell)]
        columns = [*figures, *self._used(row)[1:]]
        if len(set(texts)) < 2 or not any(_is_word(sheet.cell(row, column)) for column in columns):
            return False
        corner = meaning(self._label(row)).is_just(*_CORNERS) and not any(map(str.isdigit, self._label(row)))
        return self._is_set_apart(row) or corner or sum(map(self._is_known, texts)) == len(texts) > 2

    def _keys(self, row: int) -> list[str]:
        return [folded(text) for text in map(text_of, self.sheet.rows[row]) if text]

    def _end(self, header: int, body: int) -> int:
        if figures := self._figure_columns(body - 1):
            first = next(r for r in self._below(body - 1, 10) if any(map(is_figure, self.sheet.rows[r])))
            for row in self._wordy[bisect_right(self._wordy, first) :][:500]:
                if self._starts_a_table(row, header, body, figures):
                    return row
        return len(self.sheet.rows)

    def _is_weights(self, row: int) -> bool:
        return is_weights(self._label(row)) and len(self._figures_in(row)) > 1

    def _continues_below(self, header: int, row: int) -> bool:
        """Whether the row is a further part of the header: units, or the headers within a group."""
        sheet = self.sheet
        first = min(self._used(r)[0] for r in [header, *self._below(header, 3)])
        corner = text_of(sheet.cell(row, first))
        given = list(filter(None, map(text_of, sheet.rows[row][first + 1 :])))
        are_units = bool(given) and all(is_unit(text) and not says_nothing(text) for text in given)
        has_figures = self._figures_in(row) and not (are_units and not corner and any(map(_is_word, given)))
        if has_figures or self._keys(row) == self._keys(header) or not self._below(row, 1):
            return False
        if not corner or (row, first) in sheet.borrowed:
            return True
        if not (figures := self._figure_columns(row)) or any(map(str.isdigit, corner)):
            return False
        repeats = len(set(self._keys(header))) < len(self._keys(header))
        tells_apart = repeats and all(self._is_known(sheet.cell(row, column)) for column in figures)
        return are_units or (tells_apart and all(map(_is_word, given))) or meaning(corner).is_just(*_CORNERS)

    def _continues_above(self, row: int) -> bool:
        """Whether the row holds the headers of groups of columns."""
        if row < 0 or not (used := self._used(row)) or self._figures_in(row):
            return False
        is_prose = self._label(row).endswith(":") or meaning(self._label(row)).has("source")
        lower = self._used(row + 1)
        is_grouping = len(set(self._keys(row))) < len(lower) or lower[0] > used[0]
        corner = self._label(row + 1)
        has_corner = meaning(corner).is_just(*_CORNERS) and not re.search(r"\d", corner)
        return used[-1] > lower[0] and not is_prose and (is_grouping or has_corner)

    def _stack(self, header: int) -> tuple[list[int], int]:
        """The header's rows, and the first row after them. A row of weights may lie among them."""
        rows = [header]
        while len(rows) < STACKED - 1 and self._continues_above(rows[0] - 1):
            rows.insert(0, rows[0] - 1)
        for row in self._below(header, STACKED):
            if self._continues_below(header, row):
                rows.append(row)
            elif not self._is_weights(row):
                break
        return rows, rows[-1] + 1

    def _spread(self, row: int, lower: int, width: int) -> list[str]:
        """An upper header row with each group's text over all of its columns."""
        sheet = self.sheet
        texts = self._texts(row, width)
        if merges := [each for each in sheet.merges if each.top <= row <= each.bottom]:
            for _, left, _, right in merges:
                texts[left : right + 1] = texts[left : left + 1] * len(texts[left : right + 1])
            return texts
        for column in range(self._used(row)[0] + 1, width):
            are_siblings = text_of(sheet.cell(lower, column - 1)) and text_of(sheet.cell(lower, column))
            if not texts[column] and are_siblings and column - 1 > min(self._used(lower)[0] - 1, 0):
                texts[column] = texts[column - 1]
        return texts

    def _headings(self, header: int, stack: list[int], width: int) -> list[Heading]:
        def variety(row: int) -> int:
            return len({text for text in self._keys(row) if not is_unit(text) or is_year(text)})

        if not stack:
            return headings([[""] * width], 0, 0)
        main = max(stack, key=lambda row: (variety(row), row == header))
        lines = [self._spread(row, lower, width) for row, lower in pairwise(stack)]
        lines.append(self._texts(stack[-1], width))
        rows = [*stack, *self._below(stack[-1], 1)]
        corner = min((column for row in rows for column in self._used(row)), default=0)
        return headings(lines, stack.index(main), corner)

    def _sample(self, body: range, header: int) -> list[int]:
        """Rows that look like data: from the start, and from all over."""
        rows = self.filled[bisect_left(self.filled, body.start) : bisect_left(self.filled, body.stop)]
        step = max(1, (len(rows) - LOOKED_AT) // SPREAD)
        rows = rows[:LOOKED_AT] + rows[LOOKED_AT::step][:SPREAD]
        rows = [row for row in rows if not self._is_weights(row)]
        again = self._keys(header) if header != NO_HEADER else None
        plain = [row for row in rows if len(self._used(row)) > 1 and self._keys(row) != again]
        plain = [row for row in plain if not is_summary(self._label(row))]
        return plain or rows

    def _weights(self, stack: list[int], body: range) -> int | None:
        """A row of weights lies just above the header, or among the table's first or last rows."""
        start = bisect_left(self.filled, min([*stack, body.start]))
        stop = bisect_left(self.filled, body.stop)
        top = self.filled[max(start - 2, 0) : min(start + 6, stop)]
        bottom = self.filled[max(stop - 6, start) : stop]
        return next((row for row in top + bottom if self._is_weights(row)), None)

    def _columns(self, header: int, stack: list[int], body: range) -> list[Column]:
        """Those that have a header or any cell."""
        sample = self._sample(body, header)
        width = max((len(self.sheet.rows[row]) for row in [*stack, *sample]), default=0)
        titles = self._headings(header, stack, width)
        columns = []
        for number in range(width):
            cells = Profile([self.sheet.cell(row, number) for row in sample])
            if titles[number].parts or any(cells.keys):
                columns.append(Column(number, titles[number], cells))
        return columns

    def at(self, header: int, *, stacked: bool = True) -> Iterator[Table]:
        """The tables under this header: one for each band of columns."""
        stack = [] if header == NO_HEADER else [header]
        start = header + 1
        if stack and stacked and self._used(header):
            stack, start = self._stack(header)
        body = range(start, self._end(header, start))
        columns = self._columns(header, stack, body)
        weights = self._weights(stack, body)
        bands = _bands(columns)
        separate = [band for band in bands if band is bands[0] or not _is_spaced_off(band, bands[0])]
        for band in separate[:BANDS]:
            own = _with_spaced_off(band, bands)
            marked = {c.number: Column(c.number, c.heading, c.cells, aside=c not in own) for c in columns}
            yield Table(self.sheet, header, stack, body, marked, weights)

    def _first_headers(self) -> list[int]:
        """The likeliest, then the earliest, then none at all if the table may begin with its data."""
        first = self.filled[:LOOKED_AT]
        likeness = {row: self._likeness(row) for row in first}
        possible = [row for row in first if likeness[row] > 0]
        headers = sorted(possible, key=lambda row: -likeness[row])[:HEADERS]
        if possible and possible[0] not in headers:
            headers.append(possible[0])
        first_wide = next((row for row in first if len(self._used(row)) > 1), None)
        if not headers or (first_wide is not None and likeness[first_wide] == 0):
            headers.append(NO_HEADER)
        return headers

    def tables(self) -> Iterator[Table]:
        """Under the likeliest first headers, with none at all, and under each header further down."""
        waiting = self._first_headers()
        for header in waiting:  # which grows
            found = list(self.at(header))
            yield from found
            end = found[0].body.stop if found else len(self.sheet.rows)
            if end < len(self.sheet.rows) and end not in waiting and len(waiting) < BLOCKS:
                waiting.append(end)


def _is_spaced_off(band: list[Column], main: list[Column]) -> bool:
    """Whether an empty column is a mere spacer: the band has the same rows, and no names of its own."""

    def depth(columns: list[Column]) -> int:
        return sum(map(any, zip(*(column.cells.keys for column in columns), strict=True)))

    lead = band[0]
    if lead.cells.are_dates and main[0].cells.are_dates:  # each share's prices, with dates of their own
        return True
    is_named = lead.heading.meaning.is_just("name", "thing") or any(
        c.heading.meaning.is_just("name") for c in band
    )
    is_labelled = (
        lead.cells.are_texts and lead.cells.uniqueness == 1 and not lead.heading.meaning.has("remark")
    )
    has_keys = is_named or (len(band) > 1 and (lead.is_key or is_labelled) and band[1].cells.are_figures)
    return not has_keys and (depth(band) >= 0.8 * depth(main) or not any(c.cells.are_figures for c in band))
