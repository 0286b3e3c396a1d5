"""Excel's old binary format, through xlrd, which knows its number formats and error cells."""

import io
from typing import Any

import xlrd

from matrixapp.sheets.cells import Broken, Cell, Sheet, from_float
from matrixapp.sheets.formats.zipped import DATE, ERROR, percent, shows_percent


def read_xls(data: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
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
            return Broken(str(xlrd.xldate_as_datetime(raw.value, book.datemode)), DATE)
        if raw.ctype == xlrd.XL_CELL_ERROR:
            return Broken(xlrd.error_text_from_code.get(raw.value, "#ERROR"), ERROR)
        if raw.ctype == xlrd.XL_CELL_BOOLEAN:
            return "yes" if raw.value else "no"
        return str(raw.value)

    return [
        Sheet(sheet.name, [list(map(cell, row)) for row in sheet.get_rows()], hidden=bool(sheet.visibility))
        for sheet in book.sheets()
    ]
