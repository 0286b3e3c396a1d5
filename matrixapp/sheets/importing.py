"""From any spreadsheet to the study that it would give. Nothing here stores anything."""

from collections import Counter
from dataclasses import dataclass, field
from statistics import median_high

from matrixapp.sheets.cells import Findings, Lookup, Sheet, folded, letters, text_of
from matrixapp.sheets.columns import LEAVING, Columns
from matrixapp.sheets.figures import is_number
from matrixapp.sheets.merge import Merged, Merger
from matrixapp.sheets.roles import COST_OF, IGNORE, NEW_CRITERION, RATING_OF, RAW, Guesser, roles_of
from matrixapp.sheets.table import Table, find_header, pick_rows, read_table
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.numbers import shown
from matrixapp.study.presets import PRESETS, custom_grid
from matrixapp.study.schema import Area, Study
from matrixapp.study.sentences import listing
from matrixapp.study.validate import validate

OWN = "own"  # the template whose axes or areas come from the table
TEMPLATES = {key: preset.title for key, preset in PRESETS.items()} | {OWN: "Axes or areas from the table"}


@dataclass
class Settings:
    """The user's answers and corrections. Whatever is left empty is guessed."""

    template: str = ""
    sheet: str = ""
    header_row: int | None = None  # counted from 1; 0 if there is none
    last_row: int | None = None
    decimal: str = ""  # "point" or "comma"
    growth: str = ""  # "percent" or "fraction"
    columns: list[tuple[str, str]] = field(default_factory=list)  # a role, and a column's header or letter
    roles: dict[int, str] = field(default_factory=dict)  # by the column's number


@dataclass
class Proposal:
    base: Study
    template: str
    table: Table
    findings: Findings
    merged: Merged | None = None  # None while the roles are incomplete

    @property
    def is_ready(self) -> bool:
        return self.merged is not None and not self.findings.faults and not self.findings.questions


def _start(template: str, name: str) -> Study:
    return (custom_grid(2, 2) if template == OWN else PRESETS[template]).study(name)


def _best_table(sheets: list[Sheet], study: Study, settings: Settings) -> tuple[float, Table]:
    guesser = Guesser(study)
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
    header, score, sheet = max(options, key=lambda option: (not option[2].hidden, round(option[1])))
    if settings.header_row is not None:
        if not 0 <= settings.header_row <= len(sheet.rows):
            raise StudyError(
                f"There is no row {settings.header_row}; the table ends at row {len(sheet.rows)}."
            )
        header = settings.header_row - 1
    return score, read_table(sheet, header, guesser)


def _fits(study: Study, table: Table) -> bool:
    """Whether the table has both of the template's axes, in their kind, or else its areas."""
    roles, below = (
        set(table.roles.values()),
        range(table.header + 1, min(table.header + 30, len(table.sheet.rows))),
    )

    def holds(role: str, names: list[str], numbers: bool = False) -> bool:
        column, known = table.column(role), set(map(folded, names))
        cells = [] if column is None else [table.sheet.cell(row, column) for row in below]
        return any(folded(text_of(cell)) in known or (numbers and is_number(cell)) for cell in cells)

    axes = [
        holds(key, axis.labels or [], axis.thresholds is not None) or set(RAW[key]) <= roles
        for key, axis in study.axes().items()
    ]
    return (
        all(axes)
        or holds("area", [area.name for area in study.areas])
        or (any(axes) and study.axes()["x"].scale == "log")
    )


def _guess_axes(table: Table) -> None:
    """For axes from the table: the first columns of numbers that have no other role."""
    below = range(table.header + 1, min(table.header + 30, len(table.sheet.rows)))
    first = table.column("name") or 0
    free = [
        column
        for column, role in table.roles.items()
        if not role
        and column > first
        and 2 * sum(is_number(table.sheet.cell(row, column)) for row in below)
        >= sum(bool(text_of(table.sheet.cell(row, first))) for row in below)
    ]
    missing = [key for key in "xy" if table.column(key) is None]
    if len(free) >= len(missing) and table.column("area") is None:
        table.roles |= dict(zip(free, missing, strict=False))


def _correct(table: Table, study: Study, settings: Settings) -> None:
    known, headers = roles_of(study), Lookup((header, c) for c, header in reversed(table.headers.items()))
    table.roles |= {c: role for c, role in settings.roles.items() if c in table.roles and role in known}
    for wanted, text in settings.columns:
        role = IGNORE if wanted == "ignore" else Lookup(known.items()).find(wanted)
        if role is None:
            raise StudyError(f"There is no role {quoted(wanted)}.{suggestion(wanted, known)}")
        by_letter = next((c for c in table.headers if letters(c) == text.upper()), None)
        if (column := headers.exact[found] if (found := headers.find(text)) else by_letter) is None:
            raise StudyError(
                f"There is no column {quoted(text)}. The columns are "
                f"{', '.join(map(table.title, table.headers))}."
            )
        displaced = () if role.startswith(NEW_CRITERION) else (role, *RAW.get(role, ()))
        table.roles = {c: IGNORE if each in displaced else each for c, each in table.roles.items()} | {
            column: role
        }


def _role_faults(table: Table, study: Study) -> list[str]:
    labels, roles = roles_of(study), Counter(role for role in table.roles.values() if role)
    faults = [
        f"Two columns are both {quoted(labels[role])}."
        for role, n in roles.items()
        if n > 1 and not role.startswith(NEW_CRITERION)
    ]
    needs = {
        "name": True,
        "to": "cost" in roles or "value" in roles,
        "cost": "to" in roles and "value" not in roles,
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


def _own_template(study: Study, columns: Columns) -> None:
    """Name the axes after their columns and split them at the median; with no axes, take the areas named."""
    table, notes = columns.table, columns.findings.notes
    if table.column("x") is None and table.column("y") is None and table.column("area") is not None:
        given = [
            text_of(cell)
            for role in ("area", "to")
            if (c := table.column(role)) is not None
            for cell in table.cells(c)
        ]
        names = {folded(name): name for name in reversed(given) if name and folded(name) not in LEAVING}
        if not any(role.startswith(COST_OF) for role in table.roles.values()):
            study.matrix, study.areas = None, [Area(name) for name in sorted(names.values())]
            notes.append("Every area has rank 0 for now. Rank them under Matrix.")
    for key, axis in study.axes().items():
        if (column := table.column(key)) is not None:
            quiet = Columns(table, Findings(), columns.decimal, columns.growth)
            axis.name = table.title(column)
            if numbers := [
                value for value in quiet.coordinates(key, axis) if not isinstance(value, str | None)
            ]:
                axis.thresholds = [median_high(numbers)]
                notes.append(
                    f"{axis.name} is split at its median, {shown(axis.thresholds[0])}. Change that "
                    f"under Matrix."
                )


def propose(sheets: list[Sheet], findings: Findings, settings: Settings, into: Study | str) -> Proposal:
    """What importing would give: `into` an existing study, or into a new one of that name."""
    template = "" if isinstance(into, Study) else settings.template
    if isinstance(into, str) and not template:
        tried = ((key, _start(key, into)) for key in PRESETS)
        template = next(
            (key for key, study in tried if _fits(study, _best_table(sheets, study, settings)[1])), OWN
        )
    base = into if isinstance(into, Study) else _start(template, into)
    _, table = _best_table(sheets, base, settings)
    if template == OWN:
        _guess_axes(table)
    _correct(table, base, settings)
    numeric_roles = {key for key, axis in base.axes().items() if axis.thresholds is not None} | {
        "size",
        "cost",
        *RAW["x"],
        *RAW["y"],
    }
    numeric = [
        c
        for c, role in table.roles.items()
        if role in numeric_roles or role.startswith((COST_OF, RATING_OF, NEW_CRITERION))
    ]
    last = None if settings.last_row is None else settings.last_row - 1
    pick_rows(table, numeric, {item.name for item in base.objects}, last, findings)
    proposal = Proposal(base, template, table, findings)
    if faults := _role_faults(table, base) or ([] if table.rows else ["The table has no rows of data."]):
        findings.faults[:0] = faults
        return proposal
    columns = Columns(table, findings, settings.decimal, settings.growth)
    if template == OWN:
        _own_template(base, columns)
    proposal.merged = Merger(base, columns).run()
    findings.faults += [fault for *_, fault in sorted(columns.faults)]
    if proposal.is_ready:
        try:
            validate(proposal.merged.study)
        except StudyError as error:
            findings.faults += error.faults
    return proposal
