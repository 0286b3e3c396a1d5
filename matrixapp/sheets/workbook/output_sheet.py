"""Formatted sheets. Text is always written as text, so a name that begins with = is never a formula."""

import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter

from matrixapp.sheets.cells import check_size, check_total, from_float
from matrixapp.sheets.workbook.escaping import AwkwardTexts, cell_length
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import LONGEST_TEXT, TooLargeError
from matrixapp.study.numbers.exact import Number, unmistakable
from matrixapp.study.uncertain import amount_text

Value = str | Number | list[Number] | bool | None
MOST_BLANKS = 50_000_000  # within the sheets' rows and columns, which XlsxWriter goes through
WIDEST = 60  # characters in a column
MEASURED_ROWS = 500  # those that decide a column's width


@dataclass(frozen=True)
class Shaded:
    value: Value


Row = Sequence[Value | Shaded] | dict[int, Value | Shaded]
"""Its cells in order, or those that hold anything by their columns."""


def _prose_height(text: str) -> int:
    """In points, up to the most that a spreadsheet allows a row."""
    lines = len(text) // (WIDEST - 10) + 1
    return min(409, 15 * lines)


class Writer:
    def __init__(self, escape: Callable[[str], str] = str) -> None:
        """`escape` is applied to the text of each header and cell."""
        self._escape = escape
        self._file = io.BytesIO()
        self._spanned = 0  # cells within the sheets' rows and columns
        self._given = 0  # cells that the rows gave
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._texts = AwkwardTexts()
        add = self._book.add_format
        header = {
            "bold": True,
            "font_color": "white",
            "bg_color": "#1d5aa6",
            "text_wrap": True,
            "valign": "vcenter",
        }
        self._text_header = add(header | {"indent": 1})
        self._number_header = add(header | {"align": "right"})
        self._hint = add({"italic": True, "font_color": "#566372"})
        # The text format keeps 007 and =A1 as text when the cell is edited too.
        text = {"num_format": "@", "quote_prefix": True, "align": "left", "indent": 1}
        self._formats = {
            "t": add(text),
            "p": add(text | {"text_wrap": True, "valign": "top"}),
            "n": add({"align": "right"}),
        }
        self._shaded = add({"align": "right", "bg_color": "#dbe8f7"})

    def sheet(
        self,
        name: str,
        hint: str,
        header: Sequence[str],
        rows: Iterable[Row],
        kinds: str,
    ) -> None:
        """A hint, a header and the rows. `kinds` has t for text, p for prose or n for numbers; its last
        repeats.
        """
        sheet = self._book.add_worksheet(name)
        kinds = kinds.ljust(len(header), kinds[-1])
        formats = [self._formats[kind] for kind in kinds]
        widths = [min(len(title), 22) + 3 for title in header]
        sheet.write_string(0, 0, self._texts.stand_in(hint[: LONGEST_TEXT // 2]), self._hint)
        for column, title in enumerate(header):
            style = self._number_header if kinds[column] == "n" else self._text_header
            self._write(sheet, 1, column, title, style)
        row = 1
        for row, values in enumerate(rows, 2):
            self._given += len(values)
            cells = values.items() if isinstance(values, dict) else enumerate(values)
            for column, value in cells:
                if isinstance(value, Shaded):
                    self._write(sheet, row, column, value.value, self._shaded)
                elif value is not None and value != "":
                    is_number = not isinstance(value, str | bool)
                    self._write(sheet, row, column, value, None if is_number else formats[column])
                    if row < MEASURED_ROWS:
                        widths[column] = max(widths[column], len(str(value)) + 3)
                    if kinds[column] == "p" and len(str(value)) > WIDEST:
                        sheet.set_row(row, _prose_height(str(value)))
        self._check_size(name, row + 1, len(header))
        for column, width in enumerate(widths):
            sheet.set_column(column, column, max(12, min(width, WIDEST)), formats[column])
        sheet.set_row(1, 32 if max(map(len, header)) > 22 else 20)
        sheet.freeze_panes(2, 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _check_size(self, name: str, rows: int, columns: int) -> None:
        """A workbook that could not be read back is no use."""
        check_size(name, rows, columns)
        self._spanned += rows * columns
        check_total(self._spanned)
        if self._spanned - self._given > MOST_BLANKS:
            raise TooLargeError(f"Its workbook would have over {MOST_BLANKS:,} blank cells.")

    def _write(self, sheet: Any, row: int, column: int, value: Value, style: Any) -> None:
        value = amount_text(value, unmistakable) if isinstance(value, list) else value
        if value is None:
            sheet.write_blank(row, column, None, style)
        elif isinstance(value, bool):
            sheet.write_string(row, column, "yes" if value else "no", style)
        elif isinstance(value, str):
            value = self._escape(value)
            if cell_length(value) > LONGEST_TEXT:
                raise StudyError(
                    f"{quoted(value)} is longer than the {LONGEST_TEXT:,} characters that a cell holds."
                )
            sheet.write_string(row, column, self._texts.stand_in(value), style)
        elif from_float(float(value)) == value:
            sheet.write_number(row, column, float(value), style)
        else:  # more digits than a spreadsheet's number holds
            sheet.write_string(row, column, unmistakable(value), style)

    def finish(self) -> bytes:
        self._book.close()
        return self._texts.put_back(self._file.getvalue())
