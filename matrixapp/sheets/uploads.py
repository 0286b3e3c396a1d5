"""A file that someone brings: a whole study, or a table to import."""

from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.reading import read_sheets
from matrixapp.sheets.table import Table
from matrixapp.sheets.workbook.reading import is_workbook, read_workbook
from matrixapp.study.files import read_study
from matrixapp.study.schema import Study
from matrixapp.study.text import unicode_encoding


def study_or_sheets(
    data: bytes, findings: Findings, *, encoding: str = "", delimiter: str = ""
) -> Study | list[Sheet]:
    if data[:200].decode(unicode_encoding(data), errors="ignore").lstrip().startswith("{"):
        return read_study(data)
    sheets = read_sheets(data, findings, encoding=encoding, delimiter=delimiter)
    return read_workbook(sheets) if is_workbook(sheets) else sheets


def skipped_rows(table: Table) -> list[tuple[str, str, str]]:
    """Every skipped row: its number, the reason and its text. Empty rows share one entry."""
    found = [(str(each.row + 1), each.reason, each.text) for each in table.skipped if each.text]
    runs: list[list[int]] = []
    for row in (each.row + 1 for each in table.skipped if not each.text):
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    empty = ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)
    return found + [(empty, "empty", "")] * bool(empty)
