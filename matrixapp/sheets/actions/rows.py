"""From the rows of a table of actions to the actions."""

import re
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any

from matrixapp.sheets.actions.columns import WINDOW, Column, Headers, title_of
from matrixapp.sheets.cells import Cell, Lookup, Percent, folded, text_of
from matrixapp.sheets.values.marks import says_nothing
from matrixapp.sheets.values.numbers import is_number
from matrixapp.sheets.values.periods import Calendar
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.sheets.workbook.layout import list_in
from matrixapp.study.actions.typed_adds import TypedAdds, takes_percent
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.schema import Action, Adds, Study
from matrixapp.study.uncertain import words_of

EVERYONE = {"all", "any", "every", "everyone", "each"}
LISTS = ("objects", "groups")


def _refuse_percent(sheet: Reader, row: int, number: int) -> None:
    cell = sheet.sheet.cell(row, number)
    if isinstance(cell, Percent) or (is_number(cell) and "%" in text_of(cell)):
        sheet.fault(row, number, "this is a percentage, and it needs the amount itself.")


def add_to(adds: Adds, target: Column, study: Study, sheet: Reader, row: int, number: int) -> None:
    """Sets what the cell adds to an axis or a rating."""
    axes = study.axes()
    axis = axes.get(target.kind)
    if not takes_percent(axes, target.kind if axis else "", target.name):
        _refuse_percent(sheet, row, number)
    if (amount := sheet.number(row, number, fraction=bool(axis and holds_ratios(axis)), needed=True)) is None:
        return
    if target.kind == "ratings":
        adds.ratings[target.name] = amount
    else:
        setattr(adds, target.kind, amount)


class ActionRows:
    """A workbook is read `exactly`. In a user's table, padding and dashes mean nothing."""

    def __init__(self, sheet: Reader, study: Study, *, exactly: bool) -> None:
        self.sheet, self.study, self.exactly = sheet, study, exactly
        self._text: Callable[[Cell], str] = exact_text if exactly else text_of
        self._headers, self._words = Headers(study), words_of(study)
        self._typed = TypedAdds(study.axes())
        self._known = {
            "objects": Lookup((item.name, None) for item in study.objects),
            "groups": Lookup((item.group, None) for item in study.objects if item.group),
        }
        self._periods = Lookup((name, None) for name in study.period_names())
        self._calendar = Calendar(study.period_names())
        self.columns: dict[Column, int] = {}
        for number in range(sheet.width):
            self._read_header(number)

    def _read_header(self, number: int) -> None:
        sheet, header = self.sheet, self.sheet.header or 0
        faults = len(sheet.findings.faults)
        column = sheet.get(header, number, lambda cell: self._headers.column(self._text(cell)))
        if column and column.kind in WINDOW and not (self.exactly or self.study.periods):
            column = None
        title = text_of(sheet.titles[number])
        cells = [sheet.sheet.cell(row, number) for row in sheet.rows]
        if column in self.columns:
            sheet.fault(header, number, f"another column is {quoted(title or title_of(column))} too.")
        elif column:
            self.columns[column] = number
        elif len(sheet.findings.faults) > faults or not any(map(text_of, cells)):
            return
        elif any(map(is_number, cells)) and folded(title) not in ("no", "no.", "nr", "#", "id"):
            advice = " Head it with a criterion, an axis, Cost, Times or “Uses: …”, or delete it."
            cause = f"{quoted(title)} is not understood." if title else "these numbers have no header."
            sheet.fault(header, number, cause + (self._headers.hint(title) or advice))
        else:
            sheet.findings.left_out.append(f"The column {quoted(title)} is not used.")

    @property
    def is_long(self) -> bool:
        """Whether there is a row for each thing that an action changes."""
        return {Column("target"), Column("amount")} <= self.columns.keys()

    def cell(self, row: int, kind: str) -> Cell:
        number = self.columns.get(Column(kind))
        return "" if number is None else self.sheet.sheet.cell(row, number)

    def name(self, row: int) -> str:
        return self._text(self.cell(row, "name")) if text_of(self.cell(row, "name")) else ""

    def _is_everyone(self, text: str) -> bool:
        """As in "All" or "Every faculty". "All Science" names only some."""
        word, _, whom = folded(text).partition(" ")
        nouns = ("", self.study.noun.one, self.study.noun.many, "object", "objects", "group", "groups")
        return word in EVERYONE and whom in map(folded, nouns)

    def _names(self, kind: str, cell: Cell) -> tuple[str, list[str] | None]:
        """A user's list may have commas, and may name groups in place of objects."""
        text, known = self._text(cell), self._known
        if self.exactly:
            names = [name or "Outside" for entry in list_in(text) for name in entry]
        elif known[kind].find(text) is None and self._is_everyone(text):
            return kind, None
        else:
            names = (
                [text]
                if known[kind].find(text)
                else split_names(str(cell) if isinstance(cell, str) else text, known[kind])
            )
            if (
                kind == "objects"
                and not any(map(known[kind].find, names))
                and all(map(known["groups"].find, names))
            ):
                kind = "groups"
        what = self.study.noun.one if kind == "objects" else "group"
        return kind, [self.sheet.known(name, known[kind], what) for name in names]

    def _rate(self, row: int, number: int) -> Any:
        """Of a rate, 5% is 0.05."""
        cell = self.sheet.sheet.cell(row, number)
        if isinstance(cell, Percent) or (isinstance(cell, str) and is_number(cell) and "±" not in cell):
            return self.sheet.number(row, number, fraction=True)
        return self.sheet.amount(row, number, self._words)

    def _target(self, cell: Cell) -> Column:
        name = text_of(cell)
        if len(found := self._headers.targets(name)) != 1:
            raise StudyError(f"there is no criterion or axis {quoted(name)}.{self._headers.hint(name)}")
        return found[0]

    def _period(self, kind: str, cell: Cell) -> str | None:
        """A user's table may give a year or a date. One beyond the plan's end is no bound."""
        if self.exactly:
            return self.sheet.known(exact_text(cell), self._periods, "period")
        calendar = self._calendar
        place = calendar.earliest(cell) if kind == "earliest" else calendar.latest(cell)
        return calendar.names[place] if place < len(calendar.names) else None

    def _is_typed(self, row: int, kind: str) -> bool:
        """Whether one cell has both names and numbers, as in the grid: "Research +1; Demand -2"."""
        cell = self.cell(row, kind)
        return not (self.is_long or is_number(cell) or self._headers.targets(text_of(cell)))

    def _set(self, action: Action, column: Column, row: int, number: int) -> None:
        sheet, kind = self.sheet, column.kind
        if kind in ("ratings", "x", "y"):
            add_to(action.adds, column, self.study, sheet, row, number)
        elif kind in ("target", "amount") and self._is_typed(row, kind):
            action.adds = sheet.get(row, number, lambda cell: self._typed.read(text_of(cell))) or action.adds
        elif kind == "target":
            if (amount := self.columns.get(Column("amount"))) is None:
                sheet.fault(row, number, "no column says by how much. Add one headed “Adds”.")
            elif target := sheet.get(row, number, self._target):
                add_to(action.adds, target, self.study, sheet, row, amount)
        elif kind == "amount" and not text_of(self.cell(row, "target")):
            sheet.fault(
                row, number, "nothing says what this adds to. Name it in a column headed “Criterion”."
            )
        elif kind in LISTS:
            if found := sheet.get(row, number, partial(self._names, kind)):
                setattr(action, *found)
        elif kind == "times":
            action.times = sheet.get(row, number, partial(sheet.to_whole_number, number)) or 0
        elif kind in WINDOW:
            setattr(action, kind, sheet.get(row, number, partial(self._period, kind)))
        elif kind == "shared":
            action.shared = sheet.switch(row, number, False)
        elif kind == "cost":
            _refuse_percent(sheet, row, number)
            action.cost = sheet.amount(row, number, self._words)
        elif kind == "cost_per_size":
            action.cost_per_size = self._rate(row, number)
        elif kind in ("uses", "cost_per_figure"):
            given = sheet.amount(row, number, self._words) if kind == "uses" else self._rate(row, number)
            getattr(action, kind)[column.name] = given or 0

    def read(self, row: int, start: Action | None = None) -> Action:
        """The row's action. Its blank cells leave `start` as it is."""
        action = deepcopy(start) if start else Action(self.name(row), Adds())
        for column, number in self.columns.items():
            cell = self.sheet.sheet.cell(row, number)
            means_no = column.kind == "shared" or self.exactly
            if text_of(cell) and (means_no or not says_nothing(cell)):
                self._set(action, column, row, number)
        return action


def split_names(text: str, known: Lookup[None]) -> list[str]:
    """At semicolons and line breaks, and at commas unless the name has them."""
    parts = [part.strip() for part in re.split(r"[;\n]", text) if part.strip()]
    return [
        name.strip()
        for part in parts
        for name in ([part] if known.find(part) else part.split(","))
        if name.strip()
    ]
