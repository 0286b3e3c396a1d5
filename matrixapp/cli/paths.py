"""Reading and writing the files named on the command line."""

from pathlib import Path

from matrixapp.sheets.studies import open_study
from matrixapp.study.errors import StudyError
from matrixapp.study.schema import Study


def read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise StudyError(f"Cannot read {path}: {error.strerror}.") from None


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise StudyError(f"Cannot write {path}: {error.strerror}.") from None


def load(path: Path) -> Study:
    data = read(path)
    if path.suffix.lower() in (".csv", ".tsv") and not data.lstrip().startswith(b"{"):
        raise StudyError(
            f"{path} is a table, and this needs a study file or workbook. For a "
            "table, use place, select, dea or import."
        )
    return open_study(data)


def check_target(target: Path, source: Path) -> None:
    if target.exists() and target.samefile(source):
        raise StudyError(f"{target} is the study itself. Choose another name for the file to write.")
