"""A file that someone brings: a whole study, or a table to import."""

from matrixapp.sheets.cells import Findings, Sheet
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.workbook.to_study import is_workbook, read_workbook
from matrixapp.study.format.files import read_study
from matrixapp.study.format.first_bytes import unicode_encoding
from matrixapp.study.schema import Study


def study_or_sheets(
    data: bytes, findings: Findings, *, encoding: str = "", delimiter: str = ""
) -> Study | list[Sheet]:
    if data[:200].decode(unicode_encoding(data), errors="ignore").lstrip().startswith("{"):
        return read_study(data)
    sheets = read_sheets(data, findings, encoding=encoding, delimiter=delimiter)
    return read_workbook(sheets) if is_workbook(sheets) else sheets
