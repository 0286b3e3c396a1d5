"""One comparison table as answers, or as faults that each name a cell."""

from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, product
from typing import NamedTuple

from matrixapp.sheets.cells import Findings, Lookup, text_of
from matrixapp.sheets.comparisons.grids import Grid, Line, address
from matrixapp.sheets.comparisons.judgements import (
    Dated,
    Judgement,
    agreed,
    cannot_judge,
    is_blank,
    is_judgement,
    plain_value,
    read_judgement,
)
from matrixapp.sheets.comparisons.summaries import are_shares
from matrixapp.sheets.values.numbers import styles_shown
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.schema import Comparison
from matrixapp.study.weighing.weights import MOST_NAMES, comparison
from matrixapp.study.wording.listing import capital, listing
from matrixapp.study.wording.results import counted

_DIGITS = 8  # of an answer, so that a spreadsheet's 0.666666667 is the other side of 1.5


class Source(NamedTuple):
    """For saying where a fault is. Either may be empty."""

    file: str
    sheet: str

    def at(self, cell: str = "") -> str:
        parts = [self.file, self.sheet and f"sheet {quoted(self.sheet)}", cell and f"cell {cell}"]
        text = ", ".join(filter(None, parts)) or "the table"
        return text if self.file else capital(text)


@dataclass
class ComparisonTable:
    source: Source
    names: dict[str, str] = field(default_factory=dict)  # in their order across, each with its cell
    answers: list[Comparison] = field(default_factory=list)
    cells: dict[frozenset[str], str] = field(default_factory=dict)  # where each pair was answered


def read_table(grid: Grid, source: Source, findings: Findings) -> ComparisonTable | None:
    """None if it has added faults to the `findings`."""
    before = len(findings.faults)
    rows = _rows_by_name(grid, source, findings.faults)
    if len(findings.faults) > before:
        return None
    table = _Answers(grid, rows, source, findings).read()
    if grid.left_out:
        findings.notes.append(f"{source.at()}: left out {listing(grid.left_out, 'and')}.")
    return table if len(findings.faults) == before else None


def _rows_by_name(grid: Grid, source: Source, faults: list[str]) -> dict[str, int]:
    """The row of each name across."""
    across = [(name, address(grid.header, column)) for column, name in grid.across]
    if len(across) > MOST_NAMES:
        faults.append(f"{source.at()}: it has {len(across):,} names across, and the most is {MOST_NAMES}.")
        return {}
    columns = Lookup(reversed(across))
    down = [(columns.find(name) or name, address(row, grid.stub)) for row, name in grid.down]
    for side in (across, down):
        first = dict(reversed(side))
        faults += [
            f"{source.at(cell)}: {quoted(name)} is in {first[name]} already."
            for name, cell in side
            if first[name] != cell
        ]
    faults += _differences(dict(across), dict(down), source)
    faults += _unnamed_column(grid, source)
    return {name: row for (name, _), (row, _) in zip(down, grid.down, strict=True)}


def _differences(across: dict[str, str], down: dict[str, str], source: Source) -> list[str]:
    """Each side has its names with their cells."""
    no_row, no_column = [n for n in across if n not in down], [n for n in down if n not in across]
    if len(no_row) == len(no_column):
        return [
            f"{source.at(down[one])}: the names across and down differ. {quoted(one)} is only down, "
            f"and {quoted(other)} ({across[other]}) only across."
            for one, other in zip(no_column, no_row, strict=True)
        ]
    shape = f"the table is not square: it has {counted(len(across), 'name')} across and {len(down)} down."
    return [
        *(f"{source.at(across[name])}: {shape} {quoted(name)} has no row." for name in no_row),
        *(
            f"{source.at(down[name])}: {shape} {quoted(name)} has no column.{suggestion(name, no_row)}"
            for name in no_column
        ),
    ]


def _unnamed_column(grid: Grid, source: Source) -> list[str]:
    """A row that is too long has slipped, as one does where a decimal comma divides the cells."""
    column = grid.across[-1].number + 1
    cells = {row: grid.sheet.cell(row, column) for row, _ in grid.down}
    is_named = any(text_of(grid.sheet.cell(row, column)) for row in range(grid.header + 1)[-2:])
    if is_named or are_shares(list(cells.values())):
        return []
    return [
        f"{source.at(address(row, column))}: the table is not square. {quoted(text_of(cell))} is in a column "
        "that has no name."
        for row, cell in cells.items()
        if is_judgement(cell)
    ][:1]


class _Answers:
    """Reads a table whose names agree. A spot is the name of a row and that of a column."""

    def __init__(self, grid: Grid, rows: dict[str, int], source: Source, findings: Findings) -> None:
        self.source, self.findings = source, findings
        self.table = ComparisonTable(source, {name: address(grid.header, c) for c, name in grid.across})
        lines = product((Line(row, name) for name, row in rows.items()), grid.across)
        places = {(row.name, column.name): (row.number, column.number) for row, column in lines}
        self.addresses = {spot: address(*place) for spot, place in places.items()}
        self.cells = {spot: grid.sheet.cell(*place) for spot, place in places.items()}
        styles = styles_shown(parse(cell) for cell in self.cells.values() if isinstance(cell, str))
        self.style = styles.pop() if len(styles) == 1 else ""
        self.given: dict[tuple[str, str], Judgement | Dated] = {}
        self.dates: list[str] = []  # each with what it was read as

    def read(self) -> ComparisonTable:
        for spot in self.cells:
            self._read_cell(spot)
        # Nobody types 3/1 for 3, so a date with a 1 in it shows which part was typed first.
        dates = [each for each in self.given.values() if isinstance(each, Dated) and each.month != each.day]
        self.orders = {int(each.day == 1) for each in dates if 1 in (each.month, each.day)}
        for first, second in combinations(self.table.names, 2):
            self._read_pair((first, second), (second, first))
        if self.dates:
            read = listing(self.dates, "and")
            self.findings.notes.append(f"{self.source.at()}: fractions had become dates. Read {read}.")
        return self.table

    def _fault(self, spot: tuple[str, str], text: str) -> None:
        row, column = map(quoted, spot)
        against = f"{row} against {'itself' if spot[0] == spot[1] else column}"
        self.findings.faults.append(f"{self.source.at(self.addresses[spot])} ({against}): {text}")

    def _text(self, spot: tuple[str, str]) -> str:
        return quoted(text_of(self.cells[spot]))

    def _read_cell(self, spot: tuple[str, str]) -> None:
        cell = self.cells[spot]
        if is_blank(cell) or cannot_judge(cell):
            return
        if spot[0] == spot[1]:
            if plain_value(cell) != 1:
                self._fault(spot, f"the diagonal must be 1 or blank, not {self._text(spot)}.")
            return
        try:
            self.given[spot] = read_judgement(cell, self.style)
        except StudyError as error:
            self._fault(spot, str(error))

    def _readings(self, spot: tuple[str, str]) -> list[Judgement]:
        found = self.given[spot]
        if isinstance(found, Judgement):
            return [found]
        is_settled = len(self.orders) == 1 and found.month != found.day
        readings = [found.readings[min(self.orders)]] if is_settled else dict.fromkeys(found.readings)
        return list(map(Judgement.exactly, readings))

    def _read_pair(self, spot: tuple[str, str], mirror: tuple[str, str]) -> None:
        if spot not in self.given and mirror in self.given:
            spot, mirror = mirror, spot
        if spot in self.given:
            if (ratio := self._ratio(spot, mirror)) is not None:
                self._keep(spot, comparison(*spot, float(ratio), _DIGITS))
                self._note_reading(spot, ratio)
                self._note_reading(mirror, 1 / ratio)
        elif unsure := [each for each in (spot, mirror) if cannot_judge(self.cells[each])]:
            self._keep(unsure[0], Comparison(*spot, None))

    def _ratio(self, spot: tuple[str, str], mirror: tuple[str, str]) -> Fraction | None:
        if mirror in self.given:
            both = product(self._readings(spot), self._readings(mirror))
            ratios = sorted({ratio for own, other in both if (ratio := agreed(own, other))})
        else:
            ratios = sorted(each.meant for each in self._readings(spot))
        if not ratios:
            fitting = _fraction_text(1 / self._readings(spot)[0].meant)
            self._fault(
                mirror,
                f"{self._text(mirror)} contradicts {self._text(spot)} in {self.addresses[spot]}, whose "
                f"mirror would be {fitting}. Correct one of them, or leave one blank.",
            )
        elif len(ratios) > 1:
            either = listing(list(map(_fraction_text, ratios)))
            self._fault(spot, f"{self._text(spot)} is a date, which may have been {either}. Type it as =1/3.")
        return ratios[0] if len(ratios) == 1 else None

    def _keep(self, spot: tuple[str, str], answer: Comparison) -> None:
        self.table.answers.append(answer)
        self.table.cells[frozenset(spot)] = self.addresses[spot]

    def _note_reading(self, spot: tuple[str, str], ratio: Fraction) -> None:
        """Of a date, and of a cell such as 0.2 beside 6, which alone would mean another fraction."""
        found, read = self.given.get(spot), f"{self.addresses[spot]} as {_fraction_text(ratio)}"
        if isinstance(found, Dated):
            self.dates.append(read)
        elif found and found.value.numerator == ratio.numerator == 1 and found.value != ratio:
            self.findings.notes.append(
                f"{self.source.at()}: read {self._text(spot)} in {read}, by its mirror."
            )


def _fraction_text(ratio: Fraction) -> str:
    return str(ratio) if max(ratio.numerator, ratio.denominator) < 100 else f"{float(ratio):.3g}"
