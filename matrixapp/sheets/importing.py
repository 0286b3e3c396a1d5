"""From any spreadsheet to the study that it would give. Nothing here stores anything."""

from collections import Counter
from dataclasses import dataclass, field

from matrixapp.sheets.cells import Findings, Lookup, Sheet
from matrixapp.sheets.columns import Columns
from matrixapp.sheets.merge import Merged, Merger
from matrixapp.sheets.prices import merge_prices
from matrixapp.sheets.roles import (
    COST_OF,
    IGNORE,
    NEW_CRITERION,
    RATING_OF,
    RAW,
    SHARE_PRICE,
    Guesser,
    may_repeat,
)
from matrixapp.sheets.table import Table, find_header, pick_rows, read_table
from matrixapp.sheets.templates import (
    OWN,
    PRICES,
    guess_axes,
    guess_template,
    guesser_for,
    own_template,
    start,
)
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.schema import Shares, Study
from matrixapp.study.sentences import listing
from matrixapp.study.validate import validate


@dataclass
class Settings:
    """The user's answers and corrections. Whatever is left empty is guessed."""

    template: str = ""
    sheet: str = ""
    header_row: int | None = None  # counted from 1; 0 if there is none
    last_row: int | None = None
    decimal: str = ""  # "point" or "comma"
    growth: str = ""  # "percent" or "fraction"
    dates: str = ""  # "day" or "month" first
    shares: Shares | None = None
    guess: bool = True  # else only the `columns` have roles, and the first column holds the names
    columns: list[tuple[str, str]] = field(default_factory=list)  # a role, and a column's header or letter
    roles: dict[int, str] = field(default_factory=dict)  # by the column's number


@dataclass
class Proposal:
    base: Study
    template: str
    table: Table
    findings: Findings
    roles: dict[str, str]  # that a column can have, with their labels
    merged: Merged | None = None  # None while the roles are incomplete

    @property
    def is_ready(self) -> bool:
        return self.merged is not None and not self.findings.faults and not self.findings.questions


def _best_table(sheets: list[Sheet], guesser: Guesser, settings: Settings) -> Table:
    if settings.sheet:
        named = Lookup((sheet.name, sheet) for sheet in sheets)
        if (found := named.find(settings.sheet)) is None:
            raise StudyError(
                f"There is no sheet {quoted(settings.sheet)}. There is "
                f"{listing([quoted(s.name) for s in sheets], 'and')}."
            )
        sheets = [named.exact[found]]
    options = [(*find_header(sheet, guesser), sheet) for sheet in sheets if sheet.rows]
    if not options:
        raise StudyError(f"The sheet {quoted(settings.sheet)} is empty.")
    header, _, sheet = max(options, key=lambda option: (not option[2].hidden, round(option[1])))
    if settings.header_row is not None:
        if not 0 <= settings.header_row <= len(sheet.rows):
            raise StudyError(
                f"There is no row {settings.header_row}; the table ends at row {len(sheet.rows)}."
            )
        header = settings.header_row - 1
    return read_table(sheet, header, guesser)


def _correct(table: Table, known: dict[str, str], settings: Settings) -> None:
    if not settings.guess:
        table.roles = {column: IGNORE if k else "name" for k, column in enumerate(table.headers)}
    table.roles |= {c: role for c, role in settings.roles.items() if c in table.roles and role in known}
    for wanted, text in settings.columns:
        role = IGNORE if wanted == "ignore" else Lookup(known.items()).find(wanted)
        if role is None:
            raise StudyError(f"There is no role {quoted(wanted)}.{suggestion(wanted, known)}")
        column = table.find(text)
        displaced = () if may_repeat(role) else (role, *RAW.get(role, ()))
        table.roles = {c: IGNORE if each in displaced else each for c, each in table.roles.items()} | {
            column: role
        }


def _role_faults(table: Table, study: Study, labels: dict[str, str]) -> list[str]:
    roles = Counter(role for role in table.roles.values() if role)
    faults = [
        f"Two columns are both {quoted(labels[role])}."
        for role, n in roles.items()
        if n > 1 and not may_repeat(role)
    ]
    needs = {
        "name": True,
        "to": "cost" in roles or "value" in roles,
        "cost": "to" in roles and "value" not in roles,
    }
    if study.kind == "selection":
        needs = {
            role: role == "name" or not study.objects
            for role in ("name", "cost", "value", SHARE_PRICE)
            if role in labels
        }
    for key, axis in study.axes().items():
        other = "y" if key == "x" else "x"
        needs |= {part: any(each in roles for each in RAW[key]) for part in RAW[key]}
        supplied = axis.criteria or roles.keys() & {*RAW[key], NEW_CRITERION + key}
        needs[key] = not study.objects and not supplied and bool(roles.keys() & {other, *RAW[other]})
    faults += [
        f"No column was recognised as {quoted(labels[role])}."
        for role, needed in needs.items()
        if needed and role not in roles
    ]
    return faults


def propose(sheets: list[Sheet], findings: Findings, settings: Settings, into: Study | str) -> Proposal:
    """What importing would give: `into` an existing study, or into a new one of that name."""
    template = (isinstance(into, str) and settings.template) or guess_template(
        lambda guesser: _best_table(sheets, guesser, settings), into
    )
    base = into if isinstance(into, Study) else start(template, into)
    guesser = guesser_for(template, base)
    table = _best_table(sheets, guesser, settings)
    if template == OWN:
        guess_axes(table)
    _correct(table, guesser.roles, settings)
    numeric_roles = {key for key, axis in base.axes().items() if axis.thresholds is not None} | {
        "size",
        "cost",
        "value",
        *RAW["x"],
        *RAW["y"],
    }
    numeric = [
        c
        for c, role in table.roles.items()
        if role in numeric_roles or may_repeat(role) or role.startswith((COST_OF, RATING_OF))
    ]
    last = None if settings.last_row is None else settings.last_row - 1
    pick_rows(table, numeric, {item.name for item in base.objects}, last, findings)
    proposal = Proposal(base, template, table, findings, guesser.roles)
    if faults := _role_faults(table, base, guesser.roles) or (
        [] if table.rows else ["The table has no rows of data."]
    ):
        findings.faults[:0] = faults
        return proposal
    columns = Columns(table, findings, settings.decimal, settings.growth)
    if template == OWN:
        own_template(base, columns)
    if template == PRICES:
        proposal.merged = merge_prices(
            base, columns, settings.dates, settings.shares or base.shares or Shares()
        )
    else:
        proposal.merged = Merger(base, columns).run()
    findings.faults += [fault for *_, fault in sorted(columns.faults)]
    if proposal.is_ready:
        try:
            validate(proposal.merged.study)
        except StudyError as error:
            findings.faults += error.faults
    return proposal
