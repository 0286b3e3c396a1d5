"""xlsx and ods. calamine reads the values; what it leaves out is taken from the XML.

It does not say which numbers are shown as percentages, and gives an error or a formula with no saved result
as an empty cell, which would be misread as a blank.
"""

import datetime
import html
import io
import posixpath
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from matrixapp.sheets.cells import MOST_UNPACKED_BYTES, Broken, Cell, Percent, Sheet, check_size, from_float
from matrixapp.study.errors import StudyError

_CELL = rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)(\d+)")'
_FILLED = re.compile(_CELL + rb"[^>]*(?<!/)>")
_ERROR = re.compile(_CELL + rb'[^>]*\bt="e"[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)?<v>([^<]*)')
_UNSAVED = re.compile(_CELL + rb'(?![^>]*\bt="str")[^>]*>(?:<f[^>]*/>|<f[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>')
_ODS_CELL = re.compile(rb'<table:table-cell [^>]*value-type="(?:percentage|error)"[^>]*>')
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ />][^<]*)")
_MARK = "\ue000"  # begins a text that stands for a percentage or an error on its way through calamine
ERROR = "is an error in the spreadsheet"
DATE = "is a date or a time; the spreadsheet may have turned a number into one"


def shows_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.|[_*].', "", number_format)


def percent(fraction: float) -> Percent:
    return Percent(from_float(fraction * 100))


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        if not value.startswith(_MARK):
            return value
        return percent(float(value[1:])) if value[1:] else Broken("#ERROR", ERROR)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Broken(str(value), DATE)
    return from_float(float(value))


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**k for k, letter in enumerate(reversed(letters))) - 1


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The path of each sheet's XML."""
    targets = {
        each.get("Id"): each.get("Target", "")
        for each in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
        link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
    return parts


def _percent_styles(archive: zipfile.ZipFile) -> list[bytes]:
    if "xl/styles.xml" not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = styles.findall("{*}numFmts/{*}numFmt")
    formats = {"9", "10"} | {
        each.get("numFmtId") for each in own if shows_percent(each.get("formatCode", ""))
    }
    return [
        b"%d" % k
        for k, style in enumerate(styles.findall("{*}cellXfs/{*}xf"))
        if style.get("numFmtId") in formats
    ]


def _check_extent(name: str, xml: bytes) -> None:
    """Before calamine reads it: one stray cell far away makes it allocate the whole rectangle."""
    filled = _FILLED.findall(xml)
    columns = max(map(_column, {letters for letters, _ in filled}), default=0) + 1
    check_size(name, max(map(int, {row for _, row in filled}), default=0), columns)


def _add_details(rows: list[list[Any]], xml: bytes, styles: list[bytes]) -> dict[tuple[int, int], Cell]:
    found: dict[tuple[int, int], Cell] = {}
    if styles:
        for letters, number in re.findall(_CELL + rb'[^>]*\bs="(?:%s)"' % b"|".join(styles), xml):
            row, column = int(number) - 1, _column(letters)
            if row < len(rows) and column < len(rows[row]) and type(rows[row][column]) in (int, float):
                found[row, column] = percent(rows[row][column])
    for letters, number, shown in _ERROR.findall(xml) if b't="e"' in xml else ():
        found[int(number) - 1, _column(letters)] = Broken(shown.decode(), ERROR)
    for letters, number in _UNSAVED.findall(xml) if b"<f" in xml else ():
        cause = "is a formula with no saved result; open the file in a spreadsheet and save it"
        found[int(number) - 1, _column(letters)] = Broken("=…", cause)
    return found


def _check_ods_extent(xml: bytes) -> None:
    """As `_check_extent`. A few bytes of ods can repeat a row or a cell a million times."""

    def times(tag: bytes) -> int:
        found = re.search(rb'-repeated="(\d+)"', tag) if b"-repeated" in tag else None
        return int(found[1]) if found else 1

    name, row, column, rows, columns = "", 0, 0, 0, 0
    for kind, tag in _ODS_TAG.findall(xml):
        if kind == b"table":
            found = re.search(rb'table:name="([^"]*)"', tag)
            name, row, rows, columns = html.unescape(found[1].decode()) if found else "", 0, 0, 0
        elif kind == b"table-row":
            row, column = row + times(tag), 0
        else:
            column += times(tag)
            if b"value-type" in tag and (row > rows or column > columns):
                rows, columns = row, max(columns, column)
                check_size(name, rows, columns)


def _marked_ods(archive: zipfile.ZipFile) -> bytes:
    """The same file with its percentages and errors as marked text."""

    def mark(tag: re.Match[bytes]) -> bytes:
        value = re.search(rb'office:value="([^"]*)"', tag[0]) if b'"error"' not in tag[0] else None
        bare = re.sub(rb' (?:office|calcext):(?:value-type|value|string-value)="[^"]*"', b"", tag[0])
        text = _MARK.encode() + (value[1] if value else b"")
        return bare.replace(
            b"table-cell", b'table-cell office:value-type="string" office:string-value="%s"' % text, 1
        )

    copy, xml = io.BytesIO(), archive.read("content.xml")
    _check_ods_extent(xml)
    with zipfile.ZipFile(copy, "w") as out:
        for name in ("mimetype", "META-INF/manifest.xml"):
            out.writestr(name, archive.read(name))
        out.writestr("content.xml", _ODS_CELL.sub(mark, xml))
    return copy.getvalue()


def read_zipped(data: bytes) -> list[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if (unpacked := sum(entry.file_size for entry in archive.infolist())) > MOST_UNPACKED_BYTES:
        raise StudyError(
            f"The file unpacks to {unpacked // 2**20:,} MB, and the most is "
            f"{MOST_UNPACKED_BYTES // 2**20} MB."
        )
    is_ods = "content.xml" in archive.namelist()
    parts, styles = ({}, []) if is_ods else (_sheet_parts(archive), _percent_styles(archive))
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(_marked_ods(archive) if is_ods else data)), []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        xml = archive.read(parts[about.name]) if about.name in parts else b""
        _check_extent(about.name, xml)
        sheet = book.get_sheet_by_name(about.name)
        check_size(about.name, *(last + 1 for last in sheet.end or (0, 0)))
        values = sheet.to_python(skip_empty_area=False)
        rows = [[_cell(value) if value != "" else "" for value in row] for row in values]
        for (row, column), cell in _add_details(values, xml, styles).items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = cell
        sheets.append(Sheet(about.name, rows, hidden=about.visible != SheetVisibleEnum.Visible))
    return sheets
