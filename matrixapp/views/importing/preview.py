"""What the import's preview shows of a table. A control carries the choices that it makes, as JSON."""

import json
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from matrixapp.sheets.cells import FileQuestion, Sheet, text_of
from matrixapp.sheets.importing import Proposal
from matrixapp.sheets.merging.kinds import PRICES, TEMPLATES
from matrixapp.sheets.merging.trappings import stated_limit
from matrixapp.sheets.remarks import skipped_rows
from matrixapp.sheets.settings import ALL, SUM
from matrixapp.sheets.table.roles import RESOURCE, may_repeat
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, editable, shown, unmistakable
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import Period, Shares, Study
from matrixapp.study.selection.by_period import asked_for, yearly_bounds
from matrixapp.study.selection.shares import OBJECTIVES, explanation
from matrixapp.study.wording.listing import capital
from matrixapp.views.importing.forms import (
    CELL,
    KEEP,
    MOST,
    ROLE,
    SKIP,
    ImportForm,
    cell_field,
    checked_field,
    yearly_field,
)

SAMPLE_ROWS = 6
SAMPLE_COLUMNS = 120
CORRECTABLE = 30  # bad cells that get a box each
SKIPPABLE = 1000  # bad rows that one click can skip
LISTED = 200  # skipped rows


class Option(NamedTuple):
    label: str
    choices: str


class Asked(NamedTuple):
    text: str
    options: list[Option]
    field: str  # that marks it as checked
    is_checked: bool


class ShownColumn(NamedTuple):
    number: int
    label: str
    header: str
    role: str
    sample: list[str]


class Correctable(NamedTuple):
    message: str
    name: str  # of its row
    field: str
    text: str
    skip: str


class Skipped(NamedTuple):
    rows: str
    reason: str
    text: str
    keep: str  # nothing, unless the row could be used


class Box(NamedTuple):
    """For a limit of the new study."""

    field: str
    label: str
    text: str
    whole: Number | None  # what all the rows add up to
    fault: str
    stated: Option | None  # what the file says
    leads_periods: bool = False  # it is the first period's, and so begins a line


@dataclass
class Preview:
    proposal: Proposal
    sheets: list[Sheet]
    form: ImportForm
    name: str  # of a new study

    templates, objectives = TEMPLATES, OBJECTIVES

    def __post_init__(self) -> None:
        self.table = self.proposal.table
        self.findings = self.proposal.findings
        self.merged = self.proposal.merged

    def _asked(self, question: FileQuestion) -> Asked:
        options = []
        for answer, said in question.answers.items():
            roles = {f"{ROLE}{column}": role for column, role in question.roles.get(answer, {}).items()}
            label = said.removeprefix("to ")
            options.append(Option(capital(label), json.dumps(roles or {question.key: answer})))
        field = checked_field(question.text)
        return Asked(question.text, options, field, field in self.form.posted)

    @property
    def questions(self) -> list[Asked]:
        return list(map(self._asked, self.findings.questions.values()))

    @property
    def doubts(self) -> list[Asked]:
        return list(map(self._asked, self.findings.doubts))

    @property
    def can_draw(self) -> bool:
        """Ratings that are only proposed are drawn too, since that helps to judge them."""
        return (
            self.merged is not None
            and not self.findings.faults
            and self.findings.questions.keys() <= {"ratings"}
        )

    def _line(self, start: str, row: int) -> str:
        sheet = self.table.sheet
        return f"{start}{sheet.row_label(row)}:{sheet.source(row)[0]}"

    def _skipping(self, rows: list[int]) -> str:
        return json.dumps(
            {self._line(start, row): value for row in rows for start, value in ((SKIP, "yes"), (KEEP, None))}
        )

    @property
    def faults(self) -> list[str]:
        """Those that no box is offered for."""
        offered = {each.message for each in self.proposal.bad_cells[:CORRECTABLE]}
        return StudyError(*(fault for fault in self.findings.faults if fault not in offered)).faults

    @cached_property
    def bad_cells(self) -> list[Correctable]:
        sheet = self.table.sheet
        data_rows = set(self.table.rows)
        name_column = self.table.column("name")
        found = []
        for row, column, message in self.proposal.bad_cells[:CORRECTABLE]:
            name = skip = ""
            if row in data_rows:
                skip = self._skipping([row])
                if name_column is not None and name_column != column:
                    name = text_of(sheet.cell(row, name_column))
            field = cell_field(sheet.spot(row, column))
            found.append(Correctable(message, name, field, text_of(sheet.cell(row, column)), skip))
        return found

    @cached_property
    def skip_all(self) -> Option | None:
        rows = sorted({each.row for each in self.proposal.bad_cells} & set(self.table.rows))
        if 1 < len(rows) <= SKIPPABLE and len(rows) < len(self.table.rows):
            return Option(f"Skip these {len(rows)} {self.table.sheet.row_word}s", self._skipping(rows))
        return None

    @property
    def uncorrect(self) -> str:
        fields = [field for field in self.form.posted if field.startswith(CELL)]
        return json.dumps(dict.fromkeys(fields)) if fields else ""

    @cached_property
    def skipped(self) -> list[Skipped]:
        def keeping(row: int | None) -> str:
            return (
                "" if row is None else json.dumps({self._line(KEEP, row): "yes", self._line(SKIP, row): None})
            )

        return [Skipped(*each[:3], keeping(each.single)) for each in skipped_rows(self.table)[:LISTED]]

    @cached_property
    def columns(self) -> list[ShownColumn]:
        table = self.table
        return [
            ShownColumn(
                number,
                table.sheet.column_label(number),
                header,
                table.roles[number],
                list(map(text_of, table.columns[number].cells.filled[:SAMPLE_ROWS])),
            )
            for number, header in list(table.headers.items())[:SAMPLE_COLUMNS]
        ]

    @property
    def shared_roles(self) -> dict[str, str]:
        """Those that several columns can have at once."""
        return {role: label for role, label in self.proposal.roles.items() if may_repeat(role) or not role}

    @cached_property
    def sheet_names(self) -> dict[str, str]:
        names = {sheet.name: sheet.name for sheet in self.sheets if sheet.filled}
        return names | {ALL: names.get(ALL, "All with the same columns")} if len(names) > 1 else {}

    @property
    def sheet_name(self) -> str:
        return ALL if self.table.sheet.sources else self.table.sheet.name

    @cached_property
    def years(self) -> dict[str, str]:
        is_answered = bool(self.form.text("year"))
        others = {SUM: "Their sum", ALL: "Every row on its own"}
        return {year: year for year in self.table.years[-LISTED:]} | others if is_answered else {}

    @property
    def shares(self) -> Shares | None:
        if self.proposal.template != PRICES:
            return None
        return (self.merged and self.merged.study.shares) or Shares()

    @property
    def explanation(self) -> str:
        return explanation(self.shares) if self.shares else ""

    def _box(self, study: Study, resource: str) -> Box:
        """For a resource, or else for the budget."""
        field = MOST + resource if resource else "budget"
        is_listed = study.kind == "selection" and study.moves
        whole = total(asked_for(study, resource or "cost")) if is_listed else None
        text = self.form.text(field)
        fault = self.form.faults.get(field, "")
        offer = None
        if not text and (stated := stated_limit(self.table, resource)) is not None:
            offer = Option(shown(stated), json.dumps({field: styled(unmistakable(stated))}))
        label = resource or "Budget"
        return Box(field, f"{label} in all" if study.periods else label, text, whole, fault, offer)

    def _yearly_boxes(self, study: Study, resource: str) -> list[Box]:
        """They begin with what the table gives."""
        if not study.periods:
            return []
        measure = resource or "cost"
        boxes: list[Box] = []
        bounds = yearly_bounds(study, measure)
        for period, asked in zip(study.period_names(), asked_for(study, measure), strict=True):
            field = yearly_field(measure, period)
            text = self.form.text(field) if field in self.form.posted else editable(bounds.get(period))
            label = f"{resource or 'Budget'} in {period}"
            whole = asked if study.kind == "selection" else None
            boxes.append(Box(field, label, text, whole, self.form.faults.get(field, ""), None, not boxes))
        return boxes

    @property
    def periods(self) -> list[Period]:
        return self.merged.study.periods if self.merged else []

    @cached_property
    def limits(self) -> list[Box]:
        """For a new study. A resource that only stands for a rule is limited already."""
        study = self.merged.study if self.merged else self.proposal.base
        if study.kind == "efficiency":
            return []
        ruled = {limit.measure for limit in self.merged.limits} if self.merged else set()
        resources = [resource.name for resource in study.resources if resource.name not in ruled]
        of_one_column = set(map(self.table.title, self.table.columns_of(RESOURCE)))
        boxes = []
        for name in ["", *resources]:
            if name not in of_one_column:
                boxes += self._yearly_boxes(study, name)
            boxes.append(self._box(study, name))
        return boxes

    @property
    def size(self) -> str:
        """The header of the column of sizes, if there is one."""
        return "" if (column := self.table.column("size")) is None else self.table.title(column)
