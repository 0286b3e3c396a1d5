"""Writing the files named on the command line."""

from pathlib import Path

from matrixapp.study.errors import StudyError


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise StudyError(f"Cannot write {path}: {error.strerror}.") from None


def check_target(target: Path, source: Path, what: str = "the study") -> None:
    if target.exists() and target.samefile(source):
        raise StudyError(f"{target} is {what} itself. Choose another name for the file to write.")


def study_format(target: Path) -> str:
    if (format := target.suffix.lower().removeprefix(".")) not in ("json", "xlsx"):
        raise StudyError(f"{target} must end in .json for a study file, or in .xlsx for a workbook.")
    return format
