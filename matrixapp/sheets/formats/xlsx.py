"""xlsx. calamine reads the values; what it leaves out is taken from the XML.

That is which numbers are percentages, which rows are hidden and which cells are merged. It also gives
an error or a formula with no saved result as an empty cell, which would be misread as a blank.
"""

import html
import io
import posixpath
import re
import zipfile
from collections import Counter
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from matrixapp.sheets.cells import (
    MOST_COLUMNS,
    Broken,
    Merge,
    Sheet,
    Spot,
    check_size,
    check_total,
    column_number,
)
from matrixapp.sheets.formats.formulas import Calculator, UnknownFormulaError, Value
from matrixapp.sheets.formats.values import ERROR, percent, sheet_of, shows_percent, values_of

_CELL = rb'<c (?=[^>]*?\br="([A-Z]+)(\d+)")'
_FILLED = re.compile(_CELL + rb"[^>]*(?<!/)>")
_ERROR = re.compile(_CELL + rb'[^>]*\bt="e"[^>]*>\s*(?:<f[^>]*/>|<f[^<]*</f>)?\s*<v>([^<]*)')
_FORMULA = re.compile(_CELL + rb"([^>]*)>\s*<f\b([^>]*?)(?:/>|>([^<]*)</f>)\s*(?:<v>([^<]*))?")
_HIDDEN = rb'(?=[^>]*\bhidden="(?:1|true)")'
_HIDDEN_ROW = re.compile(rb"<row " + _HIDDEN + rb'[^>]*?\br="(\d+)"')
_HIDDEN_COLUMNS = re.compile(rb"<col " + _HIDDEN + rb'(?=[^>]*\bmin="(\d+)")[^>]*\bmax="(\d+)"')
_MERGE = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"')
# calamine panics on a date this far below zero, so such a cell loses its format.
_ABYSS = rb"v>-(?:\d{12}|[\d.]+[eE]\+?\d\d)"
_STYLED_ABYSS = re.compile(
    rb'(<(?:\w+:)?c [^>]*?)\bs="\d+"(?=[^>]*>(?:<[\w:]*f[^v]*>)?<(?:\w+:)?' + _ABYSS + b")"
)
UNCOMPUTED = "is a formula with no saved result; open the file in a spreadsheet, recalculate it and save it"


def _place(letters: bytes, number: bytes) -> tuple[int, int]:
    return int(number) - 1, column_number(letters.decode())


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
    present = set(archive.namelist())
    return {name: path for name, path in parts.items() if path in present}


def _unprefixed(xml: bytes) -> bytes:
    """Some libraries write <x:c> for <c>."""
    found = re.search(rb"<(\w+:)worksheet\b", xml[:1000])
    return xml.replace(b"<" + found[1], b"<").replace(b"</" + found[1], b"</") if found else xml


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


def _extent(name: str, xml: bytes) -> int:
    """Checked before calamine reads it: one stray cell far away makes it allocate the whole rectangle."""
    filled = _FILLED.findall(xml)
    used = {letters for letters, _ in filled}
    columns = max((column_number(letters.decode()) for letters in used), default=0) + 1
    rows = max(map(int, {row for _, row in filled}), default=0)
    check_size(name, rows, columns)
    return rows * columns


def _without_impossible_dates(archive: zipfile.ZipFile) -> bytes:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as out:
        for name in dict.fromkeys(archive.namelist()):
            out.writestr(name, _STYLED_ABYSS.sub(rb"\1", archive.read(name)))
    return copy.getvalue()


def _put(rows: list[list[Any]], row: int, column: int, cell: Any) -> None:
    rows += [[] for _ in range(row + 1 - len(rows))]
    rows[row] += [""] * (column + 1 - len(rows[row]))
    rows[row][column] = cell


class _Formulas:
    """The formulas whose saved result may be a script's placeholder: nothing, or 0."""

    def __init__(self, xmls: dict[str, bytes], *, wants_calculating: bool) -> None:
        self.suspects: dict[Spot, tuple[str, Spot]] = {}
        self.blank: set[Spot] = set()
        self.has_results = False
        for name, xml in xmls.items():
            if b"<f" in xml:
                self._find(name, xml)
        if self.has_results and not wants_calculating:  # a spreadsheet saved it, so its zeros are real
            self.suspects = {spot: each for spot, each in self.suspects.items() if spot in self.blank}
        self.zeros_are_placeholders = wants_calculating and not self.has_results

    def _find(self, sheet: str, xml: bytes) -> None:
        shared: dict[bytes, tuple[str, Spot]] = {}
        for letters, number, attributes, kind, text, result in _FORMULA.findall(xml):
            is_blank = not result and b't="str"' not in attributes
            is_suspect = is_blank or result in (b"0", b"0.0")
            self.has_results |= not is_suspect
            if is_suspect or (text and kind):
                spot = Spot(sheet, *_place(letters, number))
                formula = html.unescape(text.decode()).lstrip("="), spot
                if key := re.search(rb'\bsi="(\d+)"', kind):
                    formula = shared.setdefault(key[1], formula)
                self.suspects |= {spot: formula} if is_suspect else {}
                self.blank |= {spot} if is_blank else set()

    def work_out(self, values: dict[str, list[list[Any]]]) -> Counter[str]:
        """Puts the results among the `values`, and returns how many are new on each sheet."""

        def saved(spot: Spot) -> Value:
            row = values[spot.sheet][spot.row] if 0 <= spot.row < len(values[spot.sheet]) else []
            value = row[spot.column] if 0 <= spot.column < len(row) else ""
            if not isinstance(value, str | int | float):
                raise UnknownFormulaError
            if value == "":
                return None
            return float(value) if type(value) is int else value

        calculator = Calculator(saved, self.suspects)
        new: Counter[str] = Counter()
        for spot, (text, _) in self.suspects.items():
            result = calculator.result(spot)
            if result is None and (spot in self.blank or self.zeros_are_placeholders):
                _put(values[spot.sheet], spot.row, spot.column, Broken(f"={text[:40]}", UNCOMPUTED))
            elif result is not None and (result != 0 or spot in self.blank):
                new[spot.sheet] += 1
                _put(values[spot.sheet], spot.row, spot.column, result)
        return new


def _add_layout(sheet: Sheet, xml: bytes) -> None:
    if b"hidden=" in xml:
        sheet.hidden_rows = {int(number) - 1 for number in _HIDDEN_ROW.findall(xml)}
        spans = (
            range(int(first) - 1, min(int(last), MOST_COLUMNS))
            for first, last in _HIDDEN_COLUMNS.findall(xml)
        )
        sheet.hidden_columns = set().union(*spans)
    sheet.merges = [Merge(*_place(a, top), *_place(b, bottom)) for a, top, b, bottom in _MERGE.findall(xml)]


def _add_percentages(sheet: Sheet, values: list[list[Any]], xml: bytes, styles: list[bytes]) -> None:
    for letters, number in (
        re.findall(_CELL + rb'[^>]*\bs="(?:%s)"' % b"|".join(styles), xml) if styles else ()
    ):
        row, column = _place(letters, number)
        if row < len(values) and column < len(values[row]) and type(values[row][column]) in (int, float):
            sheet.rows[row][column] = percent(values[row][column])


def read_xlsx(data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    xmls = {name: _unprefixed(archive.read(path)) for name, path in _sheet_parts(archive).items()}
    check_total(sum(_extent(name, xml) for name, xml in xmls.items()))
    if any(re.search(_ABYSS, xml) for xml in xmls.values()):
        data = _without_impossible_dates(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    values = values_of(book)
    xmls = {name: xmls.get(name, b"") for name in values}
    for name, xml in xmls.items():
        for letters, number, shown in _ERROR.findall(xml) if b't="e"' in xml else ():
            _put(values[name], *_place(letters, number), Broken(shown.decode(), ERROR))
    wants_calculating = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    computed = _Formulas(xmls, wants_calculating=wants_calculating).work_out(values)
    sheets, styles = [sheet_of(book, name, rows) for name, rows in values.items()], _percent_styles(archive)
    for sheet in sheets:
        _add_percentages(sheet, values[sheet.name], xmls[sheet.name], styles)
        _add_layout(sheet, xmls[sheet.name])
        sheet.computed = computed[sheet.name]
    return sheets
