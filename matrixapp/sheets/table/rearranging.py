"""Sheets made from sheets: corrected, with merged cells filled, turned, or several in one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import zip_longest

from matrixapp.sheets.cells import Cell, Findings, Merge, Sheet, Spot, text_of
from matrixapp.sheets.values.numbers import is_number
from matrixapp.study.errors import StudyError, quoted


def with_cells(sheet: Sheet, cells: Mapping[tuple[int, int], Cell]) -> Sheet:
    """A copy with these cells set, by row and column."""
    rows = list(sheet.rows)
    for (row, column), cell in cells.items():
        rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = cell
    return replace(sheet, rows=rows) if cells else sheet


def corrected(sheet: Sheet, corrections: Mapping[Spot, str], findings: Findings) -> Sheet:
    cells = {(spot.row, spot.column): text for spot, text in corrections.items() if spot.sheet == sheet.name}
    width = max(map(len, sheet.rows), default=0) if cells else 0
    for (row, column), text in cells.items():
        if row >= len(sheet.rows) or column >= width:
            raise StudyError(f"{sheet.place(row, column)} is beyond the table, so it cannot be corrected.")
        old, new = (quoted(each) if each else "nothing" for each in (text_of(sheet.cell(row, column)), text))
        findings.edits.append(f"{sheet.place(row, column)} is corrected from {old} to {new}.")
    return with_cells(sheet, cells)


def unmerged(sheet: Sheet) -> Sheet:
    """A merged cell's value in each of its rows, and a figure in each of its columns too.

    A text that is merged across is a title or a header, and stays in its first column.
    """
    cells: dict[tuple[int, int], Cell] = {}
    width = max(map(len, sheet.rows), default=0) if sheet.merges else 0
    room = width * len(sheet.rows)  # merges cannot overlap, unless the file is damaged
    for top, left, bottom, right in sheet.merges:
        if 0 <= top < len(sheet.rows) and (value := sheet.cell(top, left)) != "" and room > 0:
            rows = range(top, min(bottom + 1, len(sheet.rows)))
            columns = range(left, min(right + 1, width) if is_number(value) else left + 1)
            cells |= {(row, c): value for row in rows for c in columns if sheet.cell(row, c) == ""}
            room -= len(rows) * len(columns)
    return replace(with_cells(sheet, cells), borrowed=set(cells)) if cells else sheet


def turned(sheet: Sheet) -> Sheet:
    return replace(
        sheet,
        rows=[list(column) for column in zip_longest(*sheet.rows, fillvalue="")],
        hidden_rows=sheet.hidden_columns,
        hidden_columns=sheet.hidden_rows,
        merges=[Merge(left, top, right, bottom) for top, left, bottom, right in sheet.merges],
        turned=True,
    )


def joined(first: Sheet, end: int, others: Sequence[tuple[Sheet, range]]) -> Sheet:
    """The first sheet up to the row `end`, and below it those rows of the others."""
    whole = replace(first, rows=[], sources=[], hidden_rows=set(), borrowed=set(), computed=0)
    assert whole.sources is not None
    for sheet, rows in [(first, range(end)), *others]:
        shift = len(whole.rows) - rows.start
        whole.rows += sheet.rows[rows.start : rows.stop]
        whole.sources += map(sheet.source, rows)
        whole.hidden_rows |= {row + shift for row in sheet.hidden_rows if row in rows}
        whole.borrowed |= {(row + shift, column) for row, column in sheet.borrowed if row in rows}
        whole.computed += sheet.computed
    return whole
