"""Reading the sheets that only a study with a closed panel has."""

from functools import partial
from typing import cast

from matrixapp.sheets.cells import Cell, Findings, folded, text_of
from matrixapp.sheets.comparisons.judgements import cannot_judge, is_blank
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import HEADERS
from matrixapp.sheets.workbook.open_book import OpenBook, choices
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.panel_checks import axes_of_criteria, pair_fault
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Comparison, Method, Panel, Panellist
from matrixapp.study.weighing.pairs import MOST_TIMES, pair_of
from matrixapp.study.wording.comparisons import METHODS

_METHODS = {**{key: key for key in METHODS}, **{words: key for key, words in METHODS.items()}}


def _times(sheet: Reader, column: int, cell: Cell) -> Number | None:
    if cannot_judge(cell):
        return None
    advice = "If the second criterion matters more, swap the two."
    if isinstance(cell, str) and "/" in cell:
        raise StudyError(f"{quoted(cell)} must be one number, from 1. {advice}")
    if not 1 <= (times := sheet.to_number(column, cell)) <= MOST_TIMES:
        fault = f"{quoted(text_of(cell))} must be from 1 to {shown(MOST_TIMES)}."
        raise StudyError(f"{fault} {advice}" if 0 < times < 1 else fault)
    return times


class _PanelSheets:
    def __init__(self, book: OpenBook) -> None:
        self.book, self.panel = book, Panel([])
        self.axis_of = axes_of_criteria(book.study)
        self.criteria = choices(*self.axis_of)
        self.members: dict[str, Panellist] = {}
        self.names = choices()

    def read_settings(self) -> bool:
        """Returns whether there are any."""
        panel, sheet = self.panel, self.book.sheet(at.PANEL)
        ends: list[tuple[int, int]] = []
        seen = set()
        for row, (label, value) in sheet.records(HEADERS[at.PANEL]):
            setting = sheet.name(row, label, choices(*at.PANEL_SETTINGS), "setting")
            if setting and setting in seen:
                sheet.fault(row, label, f"{quoted(setting)} is here twice.")
            seen.add(setting)
            key = at.PANEL_SETTINGS.get(setting or "")
            if key == "method":
                if given := sheet.name(row, value, choices(*_METHODS), "method", needed=False):
                    panel.method = cast(Method, _METHODS[given])
            elif key in ("title", "brief"):
                setattr(panel, key, sheet.text(row, value))
            elif key and (end := sheet.number(row, value)) is not None:
                setattr(panel, key, end)
                ends.append((row, value))
        if panel.min >= panel.max:
            low, high = shown(panel.min), shown(panel.max)
            sheet.fault(*ends[-1], f"the lowest rating, {low}, must be below the highest, {high}.")
        return bool(sheet.rows)

    def read_members(self) -> None:
        for sheet, row, (name, compares, rates, note) in self.book.records(at.MEMBERS):
            asked = sheet.switch(row, compares, True), sheet.switch(row, rates, True)
            member = Panellist(sheet.text(row, name, needed=True), *asked, [], {}, sheet.text(row, note))
            if member.name and self.members.setdefault(member.name, member) is not member:
                sheet.fault(row, name, f"{quoted(member.name)} is here twice.")
        self.panel.members = list(self.members.values())
        self.names = choices(*self.members)

    def _member(self, sheet: Reader, row: int, column: int) -> Panellist | None:
        return self.members.get(sheet.name(row, column, self.names, "member") or "")

    def read_comparisons(self) -> None:
        """A pair whose Times is blank is not answered."""
        rows: dict[tuple[str, frozenset[str]], int] = {}
        for sheet, row, (owner, first, second, times) in self.book.records(at.COMPARED):
            if is_blank(sheet.sheet.cell(row, times)):
                continue
            member = self._member(sheet, row, owner)
            more, less = (sheet.name(row, column, self.criteria, "criterion") for column in (first, second))
            given = sheet.get(row, times, partial(_times, sheet, times))
            if member is None or more is None or less is None:
                continue
            answer = Comparison(more, less, given)
            if fault := pair_fault(answer, self.axis_of):
                sheet.fault(row, second, fault)
            elif (earlier := rows.setdefault((member.name, pair_of(answer)), row)) != row:
                line = sheet.sheet.line(earlier)
                sheet.fault(row, first, f"{quoted(member.name)} compares these two in {line} too.")
            member.comparisons.append(answer)

    def read_ratings(self) -> None:
        sheet = self.book.sheet(at.RATED)
        columns = sheet.further_columns(
            HEADERS[at.RATED], lambda cell: sheet.known(exact_text(cell), self.criteria, "criterion")
        )
        rows: dict[tuple[str, str], int] = {}
        for row, (owner, named) in sheet.records(HEADERS[at.RATED]):
            given = {
                criterion: None if cannot_judge(cell) else sheet.number(row, column)
                for criterion, column in columns.items()
                if not is_blank(cell := sheet.sheet.cell(row, column))
            }
            if not given:
                continue
            member = self._member(sheet, row, owner)
            name = sheet.name(row, named, self.book.objects, "object")
            if member is None or name is None:
                continue
            if (earlier := rows.setdefault((member.name, name), row)) != row:
                line = sheet.sheet.line(earlier)
                sheet.fault(row, named, f"{quoted(member.name)} rates {quoted(name)} in {line} too.")
            member.ratings[name] = given


def _has_panel(book: OpenBook) -> bool:
    """A sheet that the settings do not list is the user's own, unless its header is ours."""
    if any(folded(name) in book.listed for name in at.PANEL_SHEETS):
        return True
    added = Reader(book.sheets.get(folded(at.MEMBERS)), at.NAME, Findings())
    return None not in map(added.optional, HEADERS[at.MEMBERS])


def read_panel(book: OpenBook) -> None:
    """With all its sheets left empty, the study has none."""
    if not _has_panel(book):
        return
    sheets = _PanelSheets(book)
    has_settings = sheets.read_settings()
    sheets.read_members()
    sheets.read_comparisons()
    sheets.read_ratings()
    book.study.panel = sheets.panel if has_settings or sheets.members else None
