"""CSV, TSV and columns divided by spaces."""

import csv
import io
import re
from typing import cast

from matrixapp.sheets.cells import MOST_ROWS, Cell, Sheet, check_size
from matrixapp.sheets.formats.spaced import read_spaced
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.numerals import parse

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
SAMPLE = 200_000  # characters


def _is_spaced(lines: list[str]) -> bool:
    """Whether many lines end in a number after a space, and nothing else divides them or their header."""
    figured = [line for line in lines if any(map(parse, line.split()[1:][-2:]))]
    divided = sum(bool(re.search(r"[\t;|]|(?<!\d),|,(?!\d)", line)) for line in lines)
    headers = {line.count(",") for line in lines if "," in line and not re.search(r"\d,\d", line)}
    has_commas = bool(figured) and all(line.count(",") in headers for line in figured[-3:])
    return len(figured) > max(2 * divided, len(lines) / 3) and not has_commas


def _delimiter(text: str) -> str:
    """The one that divides the most lines. A comma between two digits may be part of a number."""
    unquoted = re.sub(r'"[^"]*"', "q", text[:SAMPLE])
    if _is_spaced([line for line in unquoted.splitlines()[:200] if line.strip()]):
        return " "
    lines = re.sub(r"(?<=\d),(?=\d)", "", unquoted).splitlines()
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;,|"}  # in order of preference
    others = max(counts["\t"], counts[";"])
    if counts[","] <= others + 3 < 2 * others:
        counts[","] = 0  # titles and notes have commas too
    return max(counts, key=lambda mark: counts[mark]) if any(counts.values()) else ","


def _rows(text: str, delimiter: str, *, strict: bool) -> list[list[str]]:
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    rows: list[list[str]] = []
    try:
        rows.extend(reader)
    except csv.Error as error:
        # A quoted word within a cell is harmless; a quote that runs on over lines has swallowed rows.
        if strict and "expected after" in str(error):
            lenient = _rows(text, delimiter, strict=False)
            if not any("\n" in cell and delimiter in cell for cell in lenient[len(rows)]):
                return lenient
        raise StudyError(
            f'Row {len(rows) + 1}: a quotation mark (") opens a cell and never closes it.'
        ) from None
    return rows


def read_delimited(text: str, chosen: str = "") -> Sheet:
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise StudyError(
            f"Line {line} holds a NUL character, so this is not a text table. Use CSV, TSV, xlsx, xls or ods."
        )
    if (lines := max(text.count("\n"), text.count("\r"))) > MOST_ROWS:
        check_size("", lines, 1)
    text, delimiter = text.rstrip("\x1a"), DELIMITERS.get(chosen, "")
    if declared := re.match(r'"?sep=(.)"?[^\r\n]*', text, re.IGNORECASE):
        text = text[declared.end() :]  # its line stays, so rows keep their numbers
        delimiter = delimiter or declared[1]
    delimiter = delimiter or _delimiter(text)
    rows = read_spaced(text) if delimiter == " " else _rows(text, delimiter, strict=True)
    check_size("", len(rows), max(map(len, rows), default=0))
    if '="' in text:  # the form in which programs keep Excel from turning 007 into 7
        rows = [[cell[2:-1] if re.fullmatch(r'="[^"]*"', cell) else cell for cell in row] for row in rows]
    return Sheet("", cast(list[list[Cell]], rows), delimiter)
