"""A table of what happened, as edits of the actuals. A blank cell changes nothing."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from msgspec import UNSET

from matrixapp.sheets.cells import Cell, Findings, Lookup, Sheet, folded, text_of
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.sheets.review.layout import NAME, PLANNED, STATUSES, STEP, WHOLE_PERIOD, known_headers
from matrixapp.sheets.values.columns import LEAVING, label_finder
from matrixapp.sheets.values.marks import DASH, mark_of
from matrixapp.sheets.workbook.input_sheet import Reader, exact_text
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.first_bytes import unicode_encoding
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.review.actuals import Actuals, read_actuals
from matrixapp.study.review.editing import AREA, STATUS, TIMES, Edit, Field, Subject, amount_fields, edited
from matrixapp.study.review.naming import Key, what_is_done
from matrixapp.study.review.outcome import Setting
from matrixapp.study.wording.listing import names_of

HEADER_ROWS = 30  # that are searched for the header
TOTALS = {"total", "totals", "sum", "grand total"}
OF_OBJECTS = ("area", "x", "y", "ratings")


class Reading(NamedTuple):
    """A table's `edits` add to what has been entered, and the `whole` of a JSON file replaces it."""

    whole: Actuals | None
    edits: list[Edit]
    notes: list[str]  # on what was left out

    def applied(self, setting: Setting, so_far: Actuals) -> Actuals:
        """They are not checked yet."""
        return edited(setting, so_far, self.edits) if self.whole is None else self.whole


def read_review(data: bytes, setting: Setting, so_far: Actuals) -> Reading:
    """Any bad cell refuses the whole file. A row may mean a step that was entered `so_far`."""
    if data[:200].decode(encoding := unicode_encoding(data), errors="ignore").lstrip().startswith("{"):
        return Reading(read_actuals(data.decode(encoding, errors="replace")), [], [])
    findings = Findings()
    tables = _Tables(setting, so_far, findings)
    for sheet in read_sheets(data, findings):
        tables.read(sheet)
    if not tables.count:
        raise StudyError(
            "No table of what happened was found. It needs a column headed Name, and one such as Status or "
            "Spent. Download the table of the review to see them all."
        )
    if faults := [*findings.faults, *(question.text for question in findings.questions.values())]:
        raise StudyError(*faults)
    edits = [Edit(subject, field, value) for (subject, field), value in tables.values.items()]
    return Reading(None, edits, [*(each.text for each in findings.doubts), *findings.left_out])


class _Tables:
    def __init__(self, setting: Setting, so_far: Actuals, findings: Findings) -> None:
        self.setting, self.study, self.findings = setting, setting.study, findings
        self.count = 0
        self.values: dict[tuple[Subject, Field], Any] = {}
        self._headers = known_headers(self.study)
        self._objects = Lookup(setting.objects.items())
        self._areas = Lookup(setting.ranks.items())
        self._labels = {key: label_finder(axis) for key, axis in self.study.axes().items()}
        moves = [Key(None, area) for area in [None, *setting.ranks]]
        named = [(key.to, key) for key in moves if key.to]
        named += [(what_is_done(self.study, key), key) for key in moves]
        self._steps = Lookup([*named, *((name, Key(None, action=name)) for name in setting.actions)])
        self._listed: dict[str | None, dict[Key, None]] = defaultdict(dict)
        for key in [*setting.planned, *(step.key for step in so_far.steps)]:
            self._listed[key.object][key] = None

    def _field(self, title: Cell) -> Field | None:
        """A unit in brackets may follow."""
        text = folded(text_of(title))
        found = self._headers.get(text) or self._headers.get(text.partition("(")[0].strip())
        return found or (PLANNED if text.startswith("planned") else None)

    def _header(self, sheet: Sheet) -> int | None:
        for row in sheet.filled[:HEADER_ROWS]:
            fields = set(map(self._field, sheet.rows[row])) - {None, PLANNED}
            if fields & {NAME, STEP} and fields - {NAME, STEP}:
                return row
        return None

    def read(self, sheet: Sheet) -> None:
        if sheet.hidden or (header := self._header(sheet)) is None:
            if sheet.filled and sheet.name:
                self.findings.left_out.append(f"The sheet {quoted(sheet.name)} was left out.")
            return
        self.count += 1
        reader = Reader(sheet, "", self.findings, self.study.number_style or "", header=header)
        columns = self._columns(reader)
        for row in reader.rows:
            if sheet.rows[row] != sheet.rows[header]:
                self._row(reader, row, columns)

    def _columns(self, reader: Reader) -> dict[Field, int]:
        columns: dict[Field, int] = {}
        unknown = []
        for column, title in enumerate(reader.titles):
            if (field := self._field(title)) is None:
                if any(text_of(reader.sheet.cell(row, column)) for row in reader.rows):
                    unknown.append(
                        quoted(text_of(title)) if text_of(title) else reader.sheet.column_label(column)
                    )
            elif field in columns:
                other = reader.sheet.column_label(columns[field])
                reader.fault(
                    reader.header or 0, column, f"column {other} means the same. Remove one of them."
                )
            elif field != PLANNED:
                columns[field] = column
        if unknown:
            self.findings.left_out.append(f"Columns that were left out: {names_of(unknown, 'and')}.")
        return columns

    def _value(self, reader: Reader, column: int, field: Field, cell: Cell) -> Any:
        """UNSET for a dash, and an empty text for outside."""
        text, axis = folded(text_of(cell)), self.study.axes().get(field.attribute)
        if mark_of(cell) == DASH:
            return UNSET
        if field == STATUS:
            if (status := STATUSES.get(text.replace("-", " "))) is None:
                raise StudyError(f"{quoted(text_of(cell))} is not done, under way or not started.")
            return status
        if field == AREA:
            is_outside = text in LEAVING and not self._areas.find(text)
            return "" if is_outside else reader.known(exact_text(cell), self._areas, "area")
        if field == TIMES:
            return reader.to_whole_number(column, cell)
        if axis is not None:
            return self._labels[field.attribute](cell) or reader.to_number(
                column, cell, fraction=holds_ratios(axis)
            )
        if "%" in text and field.attribute != "ratings":
            raise StudyError(f"{quoted(text_of(cell))} is a percentage, and this needs the amount itself.")
        return reader.to_number(column, cell)

    def _given(self, reader: Reader, row: int, columns: dict[Field, int]) -> Iterator[tuple[Field, Any]]:
        for field, column in columns.items():
            if field not in (NAME, STEP):
                value = reader.get(row, column, partial(self._value, reader, column, field))
                if value is not None and value is not UNSET:
                    yield field, None if value == "" else value

    def _row(self, reader: Reader, row: int, columns: dict[Field, int]) -> None:
        name, step = (reader.text(row, columns[each]) if each in columns else "" for each in (NAME, STEP))
        if folded(name) in TOTALS and not self._objects.find(name):
            self.findings.left_out.append(f"{reader.sheet.place(row)} was left out: it is a total.")
            return
        faults = len(self.findings.faults)
        given = dict(self._given(reader, row, columns))
        if not given and not text_of(step):
            return
        owner = reader.name(row, columns[NAME], self._objects, self.study.noun.one) if text_of(name) else None
        if len(self.findings.faults) > faults:
            return
        of_step = {field: value for field, value in given.items() if field.attribute not in OF_OBJECTS}
        try:
            if of_step or text_of(step):
                self._step_row(reader, owner, step if text_of(step) else "", of_step)
            if (
                of_object := {field: value for field, value in given.items() if field not in of_step}
            ) and not owner:
                raise StudyError(f"name the {self.study.noun.one}.")
            self._keep(owner, of_object)
        except StudyError as error:
            self.findings.faults.append(f"{reader.sheet.place(row)}: {error}")

    def _step_row(self, reader: Reader, owner: str | None, step: str, given: dict[Field, Any]) -> None:
        if owner is None and folded(step) == folded(WHOLE_PERIOD):
            if given.keys() - set(amount_fields(self.study)):
                raise StudyError("the whole period has only amounts, and no status.")
            return self._keep(None, given)
        is_idle = given.get(STATUS, "not started") == "not started" and not any(
            value for field, value in given.items() if field != STATUS
        )
        if is_idle and not step and not self._listed[owner]:
            return None
        key = self._named_step(reader, owner, step) if step else self._only_step(owner)
        if key not in self._listed[owner] and STATUS not in given:
            raise StudyError("this step was not planned, so give its status.")
        return self._keep(key, given)

    def _named_step(self, reader: Reader, owner: str | None, step: str) -> Key:
        listed = (key for key in self._listed[owner] if what_is_done(self.study, key) == step)
        key = next(listed, None) or self._steps.exact[reader.known(step, self._steps, "step")]
        if key.is_move and owner is None:
            raise StudyError(f"name the {self.study.noun.one}.")
        return key._replace(object=owner)

    def _only_step(self, owner: str | None) -> Key:
        if owner is None:
            raise StudyError(f"name the {self.study.noun.one}, or a shared action under Step.")
        listed = list(self._listed[owner])
        if not listed and self.study.kind == "selection" and len(self.study.areas) == 1:
            return Key(owner, self.study.areas[0].name)
        if len(listed) != 1:
            many = "several steps" if listed else "no step"
            raise StudyError(
                f"{quoted(owner)} has {many} in this period, so say which in a column headed Step."
            )
        return listed[0]

    def _keep(self, subject: Subject, given: dict[Field, Any]) -> None:
        for field, value in given.items():
            if (subject, field) in self.values:
                raise StudyError("an earlier row has the same name and step. Make them one row.")
            self.values[subject, field] = value
