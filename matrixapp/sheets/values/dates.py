"""A column of dates. Whether 9/1 is in January is settled from the other rows."""

from datetime import date
from itertools import pairwise

from matrixapp.sheets.cells import Cell, FileQuestion, text_of
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.days import ORDERS, Readings, readings
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.wording.results import long_date


def _in_order(days: list[date]) -> bool:
    """In a table with a row for each share and date, only a date's first row counts."""
    return len({a < b for a, b in pairwise(dict.fromkeys(days))}) < 2


def _by_neighbours(cells: list[Readings]) -> list[Readings]:
    """In a column that mixes both orders, a date follows the nearest ones that can be read only one way.

    Where those above and below disagree, it must lie between them.
    """

    def nearest(run: list[Readings]) -> list[Readings]:
        """For each cell, the last one so far that can be read only one way."""
        found = []
        last: Readings = {}
        for cell in run:
            if len(cell) == 1:
                last = cell
            found.append(last)
        return found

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

    table, findings = columns.table, columns.findings
    given = columns.read(column, convert)
    rows = [row for row, cell in zip(table.rows, given, strict=True) if cell]
    cells = [cell for cell in given if cell]
    orders = {next(iter(cell)) for cell in cells if len(cell) == 1}
    if len(orders) == 2:
        cells = _by_neighbours(cells)
        findings.notes.append("The dates mix day first and month first. Each is read like those around it.")
    elif not orders and not answer:
        for order in ORDERS:
            if _in_order([cell[order] for cell in cells]):
                orders.add(order)
        if len(orders) == 1:
            findings.notes.append(
                f"Dates are read {min(orders)} first, since only that puts the rows in order."
            )
    order = min(orders) if len(orders) == 1 else answer
    days = {}
    for row, cell in zip(rows, cells, strict=True):
        if len(set(cell.values())) > 1 and not order:
            meanings = {each: long_date(day) for each, day in cell.items()}
            shown = quoted(text_of(table.sheet.cell(row, column)))
            findings.ask(
                FileQuestion("dates", f"{table.place(row, column)}: What does {shown} mean?", meanings)
            )
        days[row] = cell.get(order) or next(iter(cell.values()))
    return [days.get(row) for row in table.rows]


def read_parted_dates(columns: Columns) -> list[date | None]:
    """Each row's date, from a column for the year, one for the month and perhaps one for the day."""
    table = columns.table
    found: list[date | None] = []
    for row, year, month, day in zip(table.rows, *map(columns.texts, ("name", "month", "day")), strict=True):
        written = "-".join(filter(None, (year, month, day)))
        found.append(readings(written).get("day") if month else None)
        if written and found[-1] is None:
            columns.fault(row, table.column("month") or 0, f"{quoted(written)} is not a date.")
    return found
