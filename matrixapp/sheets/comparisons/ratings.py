"""Tables of one member's ratings: objects down and criteria across, or the other way round."""

from collections import Counter
from collections.abc import Iterator
from itertools import product, zip_longest
from typing import NamedTuple

from matrixapp.sheets.cells import Broken, Cell, Findings, Percent, Sheet, text_of
from matrixapp.sheets.comparisons.grids import Grid, address
from matrixapp.sheets.comparisons.judgements import cannot_judge
from matrixapp.sheets.comparisons.names import NameFinder
from matrixapp.sheets.comparisons.summaries import is_summary
from matrixapp.sheets.comparisons.table import Source
from matrixapp.sheets.table.rearranging import turned
from matrixapp.sheets.values.marks import DASH, mark_of
from matrixapp.sheets.values.numbers import is_number
from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.numbers.exact import Number, hundredth, shown
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.numbers.styles import style
from matrixapp.study.panel.pooling import scale_of
from matrixapp.study.schema import Panel, Study
from matrixapp.study.wording.listing import listing


class Rating(NamedTuple):
    object: str
    criterion: str
    value: Number | None  # None is "I can't judge"
    cell: str


class Block(NamedTuple):
    """One table, with its criteria across."""

    sheet: Sheet
    header: int
    criteria: dict[int, str]  # by column
    stub: int  # the column of the objects' names
    rows: list[int]
    known: int  # of those rows, how many name an object

    def address(self, row: int, column: int) -> str:
        return address(*self.sheet.spot(row, column)[1:])


def read_rating(cell: Cell, low: Number, high: Number) -> Number | None:
    """The scale settles whether 2,500 has a decimal comma."""
    text, scale = quoted(text_of(cell)), f"from {shown(low)} to {shown(high)}"
    if cannot_judge(cell):
        return None
    if isinstance(cell, Broken):
        raise StudyError(f"{text} {cell.cause}.")
    numeral = parse(text_of(cell))
    if numeral is None:
        raise StudyError(f"{text} is not a rating. Give a number {scale}, or ? for “I can’t judge”.")
    readings = [numeral.read(style.get()), *numeral.readings.values()]
    if not isinstance(cell, str):
        readings = [cell.points if isinstance(cell, Percent) else cell]
    if numeral.percent and high <= 1:
        readings = list(map(hundredth, readings))
    if (rating := next((each for each in readings if low <= each <= high), None)) is None:
        raise StudyError(f"{text} is off the scale, which runs {scale}.")
    return rating


def _is_blank(cell: Cell) -> bool:
    return not text_of(cell) or mark_of(cell) == DASH


def _without(sheet: Sheet, grids: list[Grid]) -> Sheet:
    rows = [list(row) for row in sheet.rows]
    for grid in grids:
        for row in rows[grid.header : grid.down[-1].number + 1]:
            span = slice(grid.stub, grid.across[-1].number + 1)
            row[span] = [""] * len(row[span])
    return Sheet(sheet.name, rows)


class RatingTables:
    def __init__(self, study: Study, panel: Panel, findings: Findings) -> None:
        self.noun, self.findings = study.noun.one, findings
        self.scales = {each.name: scale_of(panel, each) for each in study.criteria()}
        self.criteria = NameFinder(self.scales)
        short = {item.short_name: item.name for item in study.objects if item.short_name}
        self.objects = NameFinder((item.name for item in study.objects), short)
        self.axes = NameFinder(axis.name for axis in study.axes().values())

    def blocks(self, sheet: Sheet, comparisons: list[Grid]) -> list[Block]:
        """Those outside the sheet's `comparisons`, read the way round in which more names are known."""
        rest = _without(sheet, comparisons)
        upright = list(self._blocks(rest))
        sideways = [each for each in self._blocks(turned(rest)) if each.known]
        return max(
            upright, sideways, key=lambda found: sum(each.known * len(each.criteria) for each in found)
        )

    def _criteria_in(self, cells: list[Cell]) -> dict[int, str]:
        """Of a header, by column. One criterion beside numbers is a row of a table that is turned."""
        found = {column: name for column, cell in enumerate(cells) if (name := self.criteria.find(cell))}
        is_data = len(found) == 1 and any(
            is_number(cell) or self.objects.find(cell)
            for column, cell in enumerate(cells)
            if column not in found
        )
        return {} if is_data else found

    def _blocks(self, sheet: Sheet) -> Iterator[Block]:
        headers = {row: found for row in sheet.filled if (found := self._criteria_in(sheet.rows[row]))}
        for header, end in zip_longest(headers, list(headers)[1:], fillvalue=len(sheet.rows)):
            rows = [row for row in sheet.filled if header < row < end]
            cells = ((c, cell) for row in rows for c, cell in enumerate(sheet.rows[row]))
            known = Counter(c for c, cell in cells if c not in headers[header] and self.objects.find(cell))
            beside = min(headers[header]) - 1  # where the names would be, if none is known
            is_rated = any(is_number(sheet.cell(row, c)) for row in rows for c in headers[header])
            if known or (is_rated and beside >= 0):
                stub, count = known.most_common(1)[0] if known else (beside, 0)
                yield Block(sheet, header, headers[header], stub, rows, count)

    def read(self, block: Block, source: Source) -> Iterator[Rating]:
        """Faults and notes go to the findings."""
        left_out: list[str] = []
        named = {row: name for row in block.rows if (name := self._object_in(block, row, source, left_out))}
        self._check_other_columns(block, list(named), source, left_out)
        self._check_second_names(block, named, source)
        if left_out:
            self.findings.notes.append(f"{source.at()}: left out {listing(left_out, 'and')}.")
        for row, name in named.items():
            for column, criterion in block.criteria.items():
                if not _is_blank(cell := block.sheet.cell(row, column)):
                    place = block.address(row, column)
                    try:
                        yield Rating(name, criterion, read_rating(cell, *self.scales[criterion]), place)
                    except StudyError as error:
                        about = f"{quoted(name)} on {quoted(criterion)}"
                        self.findings.faults.append(f"{source.at(place)} ({about}): {error}")

    def _object_in(self, block: Block, row: int, source: Source, left_out: list[str]) -> str | None:
        """A row without a rating, such as a heading or a remark, needs no known name."""
        cell = block.sheet.cell(row, block.stub)
        if name := self.objects.find(cell):
            return name
        cells = [block.sheet.cell(row, column) for column in block.criteria]
        if is_summary(text := text_of(cell)):
            left_out.append(f"the {block.sheet.row_word} {quoted(text)}")
        elif any(is_number(each) or cannot_judge(each) for each in cells):
            self.refuse_name(source.at(block.address(row, block.stub)), text, self.noun, self.objects)
        return None

    def _check_other_columns(
        self, block: Block, rows: list[int], source: Source, left_out: list[str]
    ) -> None:
        """One that holds what could be ratings may be a criterion that is misspelt."""
        low, high = min(low for low, _ in self.scales.values()), max(high for _, high in self.scales.values())
        width = max((len(block.sheet.rows[row]) for row in rows), default=0)
        first = block.stub if block.stub < min(block.criteria) else 0  # before the names come numbers of rows
        for column in sorted(set(range(first, width)) - {block.stub, *block.criteria}):
            title = text_of(block.sheet.cell(block.header, column))
            cells = [cell for row in rows if not _is_blank(cell := block.sheet.cell(row, column))]
            is_worked_out = is_summary(title) or self.axes.find(title)
            if not is_worked_out and 2 * sum(_is_rating(cell, low, high) for cell in cells) >= len(cells) > 0:
                self.refuse_name(
                    source.at(block.address(block.header, column)), title, "criterion", self.criteria
                )
            elif cells:
                left_out.append(
                    f"the {block.sheet.column_word} {quoted(title or block.sheet.column_label(column))}"
                )

    def _check_second_names(self, block: Block, named: dict[int, str], source: Source) -> None:
        """Of two tables side by side, the second must not have its objects in another order."""
        between = sorted(set(range(min(block.criteria), max(block.criteria))) - block.criteria.keys())
        for column, (row, name) in product(between, named.items()):
            if (other := self.objects.find(block.sheet.cell(row, column))) not in (None, name):
                self.findings.faults.append(
                    f"{source.at(block.address(row, column))}: {quoted(other)} is in line with "
                    f"{quoted(name)}. Give each table a sheet of its own."
                )
                return

    def refuse_name(self, place: str, text: str, kind: str, finder: NameFinder) -> None:
        hint = suggestion(text, finder.names) if len(self.findings.faults) < SHOWN else ""
        words = f"the study has no {kind} {quoted(text)}.{hint}" if text else f"these ratings name no {kind}."
        self.findings.faults.append(f"{place}: {words}")


def _is_rating(cell: Cell, low: Number, high: Number) -> bool:
    try:
        read_rating(cell, low, high)
    except StudyError:
        return False
    return True
