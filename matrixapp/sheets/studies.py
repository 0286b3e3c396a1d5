"""A whole study from or to any of its kinds of file. The spreadsheet libraries load only when they are
needed.
"""

from importlib import import_module
from pathlib import Path

from matrixapp.study.errors import StudyError
from matrixapp.study.format.files import read_study
from matrixapp.study.format.first_bytes import is_binary_spreadsheet
from matrixapp.study.format.shortening import with_short_names
from matrixapp.study.model import exchange
from matrixapp.study.schema import Study

SUFFIXES = exchange.SUFFIXES | {"xlsx": "xlsx"}


def open_study(data: bytes) -> Study:
    """The validated study in a study file or a study workbook."""
    if not is_binary_spreadsheet(data):
        return read_study(data)
    findings = import_module("matrixapp.sheets.cells").Findings()
    sheets = import_module("matrixapp.sheets.formats.any_file").read_sheets(data, findings)
    return import_module("matrixapp.sheets.workbook.to_study").read_workbook(sheets)


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise StudyError(f"Cannot read {path}: {error.strerror}.") from None


def load_file(path: Path) -> Study:
    """The validated study in the study file or workbook at this path."""
    data = read_file(path)
    if path.suffix.lower() in (".csv", ".tsv") and not data.lstrip().startswith(b"{"):
        raise StudyError(
            f"{path} is a table, and this needs a study file or workbook. For a "
            "table, use place, select, dea or import."
        )
    return open_study(data)


def export_study(study: Study, format: str, warn: exchange.Warn | None = None) -> bytes:
    if format in ("json", "xlsx"):  # so that it can be read again
        study = with_short_names(study)
    if format == "xlsx":
        return import_module("matrixapp.sheets.workbook.from_study").write_workbook(study)
    return exchange.export(study, format, warn)
