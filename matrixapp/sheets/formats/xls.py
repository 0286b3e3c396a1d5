"""Excel's old binary format, through xlrd, which knows its number formats and error cells."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from matrixapp.sheets.cells import Broken, Cell, Merge, Sheet, check_total, from_float
from matrixapp.sheets.formats.values import DATE, ERROR, percent, shows_percent

LAST_DAY = 2_950_000  # shortly before the year 10000


def _sheets(book: Any) -> Iterator[Any]:
    """One at a time, since a far cell in each row makes a small file span many."""
    spanned = 0
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        check_total(spanned := spanned + sum(map(sheet.row_len, range(sheet.nrows))))
        yield sheet
        book.unload_sheet(number)


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    formats = {key for key, each in book.format_map.items() if shows_percent(each.format_str or "")}

    def cell(raw: Any) -> Cell:
        if raw.ctype == xlrd.XL_CELL_NUMBER:
            return (
                percent(raw.value)
                if book.xf_list[raw.xf_index].format_key in formats
                else from_float(raw.value)
            )
        if raw.ctype == xlrd.XL_CELL_DATE:
            is_possible = 0 <= raw.value < LAST_DAY
            return Broken(
                str(xlrd.xldate_as_datetime(raw.value, book.datemode) if is_possible else raw.value), DATE
            )
        if raw.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(raw.value, "#ERROR"), ERROR)
        if raw.ctype == xlrd.XL_CELL_BOOLEAN:
            return "yes" if raw.value else "no"
        return str(raw.value)

    def cells(sheet: Any, row: int) -> list[Cell]:
        return [cell(sheet.cell(row, k)) if kind else "" for k, kind in enumerate(sheet.row_types(row))]

    return [
        Sheet(
            sheet.name,
            [cells(sheet, row) for row in range(sheet.nrows)],
            hidden=bool(sheet.visibility),
            hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
            hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
            merges=[
                Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells
            ],
        )
        for sheet in _sheets(book)
    ]
