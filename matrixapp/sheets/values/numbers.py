"""A column's numbers. What one cell leaves open is settled from its column, and then from its file."""

from collections.abc import Callable, Iterable

from matrixapp.sheets.cells import Broken, Cell, FileQuestion, Findings, Percent, text_of
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.numbers.exact import Number, plain
from matrixapp.study.numbers.numerals import Numeral, parse
from matrixapp.study.numbers.styles import POINT
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import Words, parts_of, typed_amount


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return not isinstance(cell, Broken)
    return parse(cell) is not None or ("±" in cell and all(map(parse, parts_of(cell))))


def rough_number(cell: Cell) -> float | None:
    """For weighing evidence, where the style hardly matters."""
    if isinstance(cell, str):
        return float(numeral.read(POINT)) if (numeral := parse(cell)) else None
    if isinstance(cell, Broken):
        return None
    return float(cell.points if isinstance(cell, Percent) else cell)


def styles_shown(numerals: Iterable[Numeral | None]) -> set[str]:
    """The styles in which alone some of them can be read."""
    return {next(iter(each.readings)) for each in numerals if each and len(each.readings) == 1}


class NumberReader:
    """Reads the cells of one column, or of columns that hold the same kind of amount.

    A style that the cells show comes first, then `decimal`, and then what `settle` makes of the cells that
    are ambiguous. If it gives nothing, the user is asked.
    """

    def __init__(
        self,
        cells: Iterable[Cell],
        findings: Findings,
        decimal: str = "",
        settle: Callable[[dict[str, Numeral]], str] = lambda _: "",
    ) -> None:
        self.findings, self.settle = findings, settle
        self.numerals = {cell: parse(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str) and cell}
        ranges = [text for text, numeral in self.numerals.items() if numeral is None]
        self.numerals |= {part: parse(part) for text in ranges for part in parts_of(text)}
        shown = styles_shown(self.numerals.values())
        self.style = shown.pop() if len(shown) == 1 else decimal or None
        self.currency = next((each.currency for each in self.numerals.values() if each and each.currency), "")

    def amount(self, cell: Cell, words: Words) -> Amount:
        """A number, a range or one of the words."""
        if not isinstance(cell, str) or self.numerals.get(cell):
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
        if (numeral := self.numerals.get(cell) or parse(cell)) is None:
            raise StudyError(f"{quoted(text_of(cell))} is not a number.")
        if numeral.currency not in ("", self.currency):
            raise StudyError(f"{quoted(text_of(cell))} is in another currency than the cells before it.")
        if numeral.is_ambiguous and not self._style():
            answers = {name: plain(number) for name, number in numeral.readings.items()}
            self.findings.ask(FileQuestion("decimal", f"What does {quoted(text_of(cell))} mean?", answers))
        return numeral.read(self.style or POINT), numeral.percent

    def _style(self) -> str:
        if self.style is None:
            self.style = self.settle({text: n for text, n in self.numerals.items() if n and n.is_ambiguous})
        return self.style
