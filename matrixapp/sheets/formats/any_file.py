"""The one place where a spreadsheet's bytes become cells. The kind of file is told by its content."""

from matrixapp.sheets.cells import MOST_BYTES, Findings, Sheet
from matrixapp.sheets.formats.delimited import read_delimited
from matrixapp.sheets.formats.encodings import decode
from matrixapp.sheets.formats.xls import read_xls
from matrixapp.sheets.formats.zipped import read_zipped
from matrixapp.study.errors import StudyError
from matrixapp.study.format.first_bytes import OLD_EXCEL, is_binary_spreadsheet

NOT_TABLES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<": "HTML or XML",
    b"\x1f\x8b": "compressed",
}


def read_sheets(data: bytes, findings: Findings, *, encoding: str = "", delimiter: str = "") -> list[Sheet]:
    if len(data) > MOST_BYTES:
        raise StudyError(f"The file has {len(data) // 2**20:,} MB, and the most is {MOST_BYTES // 2**20} MB.")
    if is_binary_spreadsheet(data):
        try:
            sheets = read_xls(data) if data.startswith(OLD_EXCEL) else read_zipped(data)
        except (StudyError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # the readers raise errors of many kinds on a damaged file, and calamine panics
            raise StudyError(
                "This file cannot be read as a spreadsheet: it is damaged, protected by a password, "
                "or of another kind. "
                "Save it again as xlsx or CSV."
            ) from None
    else:
        for mark, kind in NOT_TABLES.items():
            if data.startswith(mark) and (
                mark != b"<" or data[:200].lower().startswith((b"<?xml", b"<html", b"<!doc", b"<table"))
            ):
                raise StudyError(f"This file is {kind}, not a table. Save the table as xlsx or CSV.")
        sheets = [read_delimited(decode(data, encoding, findings), delimiter)]
    if not any(cell != "" for sheet in sheets for row in sheet.rows for cell in row):
        raise StudyError("The file is empty.")
    return sheets
