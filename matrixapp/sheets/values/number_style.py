"""Which number style a file is in, where a column does not show it."""

from functools import cached_property

from matrixapp.sheets.cells import FileQuestion, Findings, Sheet, text_of
from matrixapp.sheets.languages.vocabulary import evidence_of_languages, languages
from matrixapp.sheets.table.rearranging import with_cells
from matrixapp.sheets.table.table import Table
from matrixapp.sheets.values.numbers import styles_shown
from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import plain
from matrixapp.study.numbers.numerals import Numeral, parse
from matrixapp.study.numbers.styles import COMMA, MARKS, POINT


class Conventions:
    """`usual` is the style of the study that the table goes into, if it has one."""

    def __init__(self, table: Table, findings: Findings, usual: str = "") -> None:
        self.table = table
        self.findings = findings
        self.usual = usual
        self.assumed = ""

    @cached_property
    def shown(self) -> str:
        """The style that the table's columns of figures show, if they agree."""
        columns = [each for each in self.table.columns.values() if each.cells.are_figures and not each.is_key]
        cells = (cell for column in columns for cell in column.cells.sample)
        found = styles_shown(parse(cell) for cell in cells if isinstance(cell, str))
        return found.pop() if len(found) == 1 else ""

    def _of_language(self) -> str:
        counts = evidence_of_languages(list(self.table.headers.values()))
        most = max(counts.values())
        found = {each.decimal for each in languages() if counts[each.code] == most} - {""}
        return found.pop() if most >= 2 and len(found) == 1 else ""

    def _for_thousands(self, ambiguous: dict[str, Numeral]) -> str:
        """The style in which these amounts are thousands, if they are written as thousands are."""
        delimiter = self.table.sheet.delimiter
        style = POINT if all("," in text for text in ambiguous) else COMMA
        if style == COMMA and any("," in text for text in ambiguous):
            return ""
        is_money = any(each.currency for each in ambiguous.values())
        are_round = all(each.readings[style] % 10 == 0 for each in ambiguous.values())
        if style == POINT:
            is_usual = delimiter != ";" and self._of_language() != COMMA
            return POINT if is_usual and (is_money or are_round or delimiter == ",") else ""
        is_usual = self._of_language() == COMMA or (is_money and delimiter == ";")
        return COMMA if is_usual and (is_money or are_round) else ""

    def settle(self, ambiguous: dict[str, Numeral], *, amounts: bool) -> str:
        """A style, or nothing if the user must be asked. `amounts` are money or counts, and not ratios."""
        if self.shown:
            return self.shown
        text, numeral = next(iter(ambiguous.items()))
        style = self._for_thousands(ambiguous) if amounts else ""
        if not style and self._of_language() == POINT:  # Chinese and Japanese have no decimal comma
            return POINT
        if not style and self.table.sheet.delimiter == "," and all("." in each for each in ambiguous):
            return POINT  # where commas divide the cells, a point is a decimal point
        if (style := style or self.usual) and not self.assumed:
            self.assumed = style
            other = next(each for each in MARKS if each != style)
            words = f"Numbers such as {quoted(text_of(text))} are read as {plain(numeral.readings[style])}."
            self.findings.doubt(FileQuestion("decimal", words, {other: plain(numeral.readings[other])}))
        return style


def with_minus_signs(sheet: Sheet, findings: Findings) -> Sheet:
    """Japanese tables write ▲13% for −13%. Elsewhere, and beside ▼, it may as well mean a rise."""
    top = [text_of(cell) for row in sheet.filled[:5] for cell in sheet.rows[row][:50]]
    counts = evidence_of_languages(top)
    if counts["ja"] <= counts["zh"]:
        return sheet
    texts = {(r, c): text_of(cell) for r, row in enumerate(sheet.rows) for c, cell in enumerate(row)}
    negatives = {
        place: f"-{text[1:]}"
        for place, text in texts.items()
        if text.startswith(("▲", "△")) and parse(text[1:])
    }
    if not negatives or any(text.startswith(("▼", "▽")) for text in texts.values()):
        return sheet
    findings.notes.append("A triangle before a number is read as a minus sign.")
    return with_cells(sheet, negatives)
