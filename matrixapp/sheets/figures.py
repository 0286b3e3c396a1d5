"""Numbers as people write them in cells. What one cell leaves open is settled from its whole column."""

from collections.abc import Iterable

from matrixapp.sheets.cells import Broken, Cell, Findings, Percent, Question, text_of
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers import Number, plain
from matrixapp.study.numerals import parse
from matrixapp.study.schema import Amount
from matrixapp.study.styles import POINT
from matrixapp.study.uncertain import Words, parts_of, typed_amount


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, Broken)
    return parse(cell) is not None or ("±" in cell and all(map(parse, parts_of(cell))))


class NumberReader:
    """Reads the cells of one column, or of columns that hold the same kind of amount."""

    def __init__(
        self, cells: Iterable[Cell], findings: Findings, decimal: str = "", delimiter: str = ""
    ) -> None:
        self.findings, self.delimiter = findings, delimiter
        texts = (
            part
            for cell in dict.fromkeys(cells)
            if isinstance(cell, str) and cell
            for part in (cell, *parts_of(cell))
        )
        self.figures = {text: parse(text) for text in texts}
        figures = [figure for figure in self.figures.values() if figure]
        proven = {mark for figure in figures if len(figure.readings) == 1 for mark in figure.readings}
        self.mark = proven.pop() if len(proven) == 1 else decimal
        self.currency = next((figure.currency for figure in figures if figure.currency), "")

    def amount(self, cell: Cell, words: Words) -> Amount:
        """A number, a range or one of the words."""
        if not isinstance(cell, str) or self.figures.get(cell):
            return self.read(cell)[0]
        return typed_amount(text_of(cell), words, lambda part: self.read(part)[0])

    def read(self, cell: Cell) -> tuple[Number, bool]:
        """The number, and whether it is a percentage."""
        if isinstance(cell, Percent):
            return cell.points, True
        if isinstance(cell, Broken):
            raise StudyError(f"{quoted(cell.shown)} {cell.cause}.")
        if not isinstance(cell, str):
            return cell, False
        if (figure := self.figures.get(cell) or parse(cell)) is None:
            raise StudyError(f"{quoted(text_of(cell))} is not a number.")
        if figure.currency not in ("", self.currency):
            raise StudyError(f"{quoted(text_of(cell))} is in another currency than the cells before it.")
        if len(set(figure.readings.values())) == 1:
            return next(iter(figure.readings.values())), figure.percent
        # Where commas divide the cells, a point is a decimal point.
        mark = self.mark or (POINT if self.delimiter == "," and "." in cell else None)
        if mark is None:
            answers = {name: plain(number) for name, number in figure.readings.items()}
            self.findings.ask(Question("decimal", f"What does {quoted(text_of(cell))} mean?", answers))
        return figure.read(mark or POINT), figure.percent
