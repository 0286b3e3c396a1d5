"""ods. calamine reads the values; percentages, errors, hidden rows and merged cells come from the XML."""

import html
import io
import re
import uuid
import zipfile
from dataclasses import replace
from typing import Any

from python_calamine import CalamineWorkbook

from matrixapp.sheets.cells import MOST_COLUMNS, MOST_ROWS, Broken, Merge, Sheet, check_size
from matrixapp.sheets.formats.values import ERROR, percent, sheet_of, values_of

_SPECIAL = re.compile(rb'<table:table-cell [^>]*value-type="(?:percentage|error)"[^>]*>')
_TAG = re.compile(rb"<table:(table|table-row|table-column|table-cell|covered-table-cell)([ />][^<]*)")
_HIDDEN = re.compile(rb'visibility="(?:collapse|filter)"')


def _count(tag: bytes, attribute: bytes) -> int:
    found = re.search(attribute + rb'="(\d+)"', tag) if attribute in tag else None
    return int(found[1]) if found else 1


def _layouts(xml: bytes) -> dict[str, Sheet]:
    """Each sheet without its cells. Its size is checked, since a few bytes can repeat a row for ever."""
    sheets = {}
    sheet = Sheet("", [])
    row = column = rows = columns = 0
    for kind, tag in _TAG.findall(xml):
        times = _count(tag, b"-repeated")
        if kind == b"table":
            found = re.search(rb'table:name="([^"]*)"', tag)
            sheet = Sheet(html.unescape(found[1].decode()) if found else "", [])
            sheets[sheet.name] = sheet
            row = column = rows = columns = 0
        elif kind == b"table-column":
            if _HIDDEN.search(tag):
                sheet.hidden_columns.update(range(column, min(column + times, MOST_COLUMNS)))
            column += times
        elif kind == b"table-row":
            if _HIDDEN.search(tag):
                sheet.hidden_rows.update(range(row, min(row + times, MOST_ROWS)))
            row += times
            column = 0
        else:
            if b"-spanned" in tag:
                down, across = _count(tag, b"rows-spanned"), _count(tag, b"columns-spanned")
                sheet.merges.append(Merge(row - 1, column, row + down - 2, column + across - 1))
            column += times
            if b"value-type" in tag and (row > rows or column > columns):
                rows, columns = row, max(columns, column)
                check_size(sheet.name, rows, columns)
    return sheets


def _marked(archive: zipfile.ZipFile, xml: bytes, mark: str) -> bytes:
    """The same file with its percentages and errors as text that begins with `mark`."""

    def as_text(tag: re.Match[bytes]) -> bytes:
        value = re.search(rb'office:value="([^"]*)"', tag[0]) if b'"error"' not in tag[0] else None
        bare = re.sub(rb' (?:office|calcext):(?:value-type|value|string-value)="[^"]*"', b"", tag[0])
        text = mark.encode() + (value[1] if value else b"")
        return bare.replace(
            b"table-cell", b'table-cell office:value-type="string" office:string-value="%s"' % text, 1
        )

    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as out:
        for name in ("mimetype", "META-INF/manifest.xml"):
            out.writestr(name, archive.read(name))
        out.writestr("content.xml", _SPECIAL.sub(as_text, xml))
    return copy.getvalue()


def _unmarked(value: Any, mark: str) -> Any:
    if not (isinstance(value, str) and value.startswith(mark)):
        return value
    return Broken("#ERROR", ERROR) if value == mark else percent(float(value.removeprefix(mark)))


def read_ods(archive: zipfile.ZipFile) -> list[Sheet]:
    xml = archive.read("content.xml")
    layouts = _layouts(xml)
    mark = uuid.uuid4().hex  # any fixed mark could begin a user's text
    book = CalamineWorkbook.from_filelike(io.BytesIO(_marked(archive, xml, mark)))

    def unmarked(row: list[Any]) -> list[Any]:
        return [_unmarked(value, mark) for value in row]

    sheets = [sheet_of(book, name, list(map(unmarked, rows))) for name, rows in values_of(book).items()]
    return [replace(layouts.get(each.name, each), rows=each.rows, hidden=each.hidden) for each in sheets]
