"""Cells from the values that the spreadsheet libraries give."""

import datetime
import math
import re
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from matrixapp.sheets.cells import Broken, Cell, Percent, Sheet, check_size, check_total, from_float

ERROR = "is an error in the spreadsheet"
DATE = "is a date or a time; the spreadsheet may have turned a number into one"


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.|[_*].', "", number_format)


def percent(fraction: float) -> Percent:
    return Percent(from_float(fraction * 100))


def cell_of(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    if type(value) is float:
        return from_float(value) if math.isfinite(value) else Broken("#NUM!", ERROR)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Broken(str(value), DATE)
    return value if isinstance(value, Broken | Percent) else from_float(float(value))


def values_of(book: CalamineWorkbook) -> dict[str, list[list[Any]]]:
    """Each worksheet's rows. Each format's reader finds the merged cells itself."""
    found, spanned = {}, 0
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=False)
            rows, columns = (last + 1 for last in sheet.end or (0, 0))
            check_size(about.name, rows, columns)
            check_total(spanned := spanned + rows * columns)
            found[about.name] = sheet.to_python(skip_empty_area=False)
    return found


def sheet_of(book: CalamineWorkbook, name: str, values: list[list[Any]]) -> Sheet:
    hidden = any(
        each.name == name and each.visible != SheetVisibleEnum.Visible for each in book.sheets_metadata
    )
    return Sheet(
        name, [[cell_of(value) if value != "" else "" for value in row] for row in values], hidden=hidden
    )
