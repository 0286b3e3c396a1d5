"""Dates as people write them in a column. Whether 9/1 is in January is settled from the other rows."""

import re
from datetime import date
from itertools import pairwise

from matrixapp.sheets.cells import Cell, Question, text_of
from matrixapp.sheets.columns import Columns
from matrixapp.sheets.roles import words
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording import long_date

ORDERS = {"day": "Day first: 9/1 is 9 January", "month": "Month first: 9/1 is 1 September"}
_MONTHS = (
    "jan sty|feb lut|mar|apr kwi|may maj mai|jun cze|jul lip|aug sie|sep wrz|oct paz okt|nov lis|dec gru dez"
)
_MONTH = {name: k for k, names in enumerate(_MONTHS.split("|"), 1) for name in names.split()}
_TIME = re.compile(r"[ T]\d{1,2}:\d\d.*")

Readings = dict[str, date]
"""A date by each order in which it can be read."""


def _date(year: str, month: str | int, day: str) -> date | None:
    century = 0 if len(year) == 4 else 1900 if int(year) > 68 else 2000
    try:
        return date(century + int(year), int(month), int(day)) if len(year) in (2, 4) else None
    except (ValueError, OverflowError):
        return None


def readings(cell: Cell) -> Readings:
    text = words(_TIME.sub("", text_of(cell)))
    parts = re.findall(r"\d+|[a-z]{3,}", re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", text))
    months, numbers = [_MONTH.get(p[:3]) for p in parts if p.isalpha()], [p for p in parts if p.isdecimal()]
    if len(months) == 1 and months[0] and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        found = dict.fromkeys(ORDERS, _date(year, months[0], day))
    elif months or len(numbers) != 3:
        return {}
    elif len(numbers[0]) == 4:
        found = dict.fromkeys(ORDERS, _date(*numbers))
    else:
        first, second, year = numbers
        found = {"day": _date(year, second, first), "month": _date(year, first, second)}
    return {order: day for order, day in found.items() if day}


def _in_order(days: list[date]) -> bool:
    return len({a < b for a, b in pairwise(days)}) < 2


def _by_neighbours(cells: list[Readings]) -> list[Readings]:
    """In a column that mixes both orders, a date follows the nearest ones that can be read only one way.

    Where those above and below disagree, it must lie between them.
    """

    def nearest(run: list[Readings]) -> list[Readings]:
        last: Readings = {}
        return [(last := cell if len(cell) == 1 else last) for cell in run]

    settled = []
    for cell, above, below in zip(cells, nearest(cells), nearest(cells[::-1])[::-1], strict=True):
        around = above | below
        low, high = (min(around.values()), max(around.values())) if len(around) == 2 else (date.min, date.max)
        fitting = {order: day for order, day in cell.items() if order in around and low <= day <= high}
        settled.append(cell if len(cell) == 1 else fitting or cell)
    return settled


def read_dates(columns: Columns, column: int, answer: str) -> list[date | None]:
    """Each row's date. `answer` is the order of those that the column leaves open."""

    def convert(cell: Cell) -> Readings:
        if found := readings(cell):
            return found
        raise StudyError(
            f"{quoted(text_of(cell))} is not a date. Write it as 2013-08-22, 22/08/2013 or 22 Aug 2013."
        )

    table, findings, given = columns.table, columns.findings, columns.read(column, convert)
    rows, cells = (
        [row for row, cell in zip(table.rows, given, strict=True) if cell],
        [cell for cell in given if cell],
    )
    orders = {order for cell in cells if len(cell) == 1 for order in cell}
    if len(orders) == 2:
        cells = _by_neighbours(cells)
        findings.notes.append("The dates mix day first and month first. Each is read like those around it.")
    elif not orders and not answer:
        orders = {order for order in ORDERS if _in_order([cell[order] for cell in cells])}
        if len(orders) == 1:
            findings.notes.append(
                f"Dates are read {min(orders)} first, since only that puts the rows in order."
            )
    order, days = min(orders) if len(orders) == 1 else answer, {}
    for row, cell in zip(rows, cells, strict=True):
        if len(set(cell.values())) > 1 and not order:
            meanings = {each: long_date(day) for each, day in cell.items()}
            shown = quoted(text_of(table.sheet.cell(row, column)))
            findings.ask(Question("dates", f"{table.place(row, column)}: What does {shown} mean?", meanings))
        days[row] = cell.get(order) or next(iter(cell.values()))
    return [days.get(row) for row in table.rows]
