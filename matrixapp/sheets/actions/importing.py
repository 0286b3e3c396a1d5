"""A user's table of actions, merged into a study. Actions that it does not name are left alone."""

from collections import Counter

from msgspec.structs import replace

from matrixapp.sheets.actions.columns import ACTION_WORDS, Column, Headers
from matrixapp.sheets.actions.rows import LISTS, ActionRows
from matrixapp.sheets.cells import Findings, Lookup, Sheet, folded, text_of
from matrixapp.sheets.guessing.labels import SUMS
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.values.numbers import styles_shown
from matrixapp.sheets.workbook.input_sheet import Reader
from matrixapp.study.actions.takers import Takers
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.action_checks import placing_fault
from matrixapp.study.format.sizes import clipped
from matrixapp.study.format.validate import validate
from matrixapp.study.numbers.numerals import parse
from matrixapp.study.schema import Action, Study

ACTIONS = "actions"  # which says that a table is one of actions, whatever its headers
HEADER_ROWS = 30  # that are searched for the header


def _understood(headers: Headers, title: str) -> Column | None:
    try:
        return headers.column(title) if title else None
    except StudyError:
        return Column("unclear")


def _header_of(sheet: Sheet, headers: Headers) -> int | None:
    """The first row that names the actions and says something else about them."""
    for row in sheet.filled[:HEADER_ROWS]:
        kinds = {found.kind for cell in sheet.rows[row] if (found := _understood(headers, text_of(cell)))}
        if "name" in kinds and len(kinds) > 1:
            return row
    return None


def _tables(sheets: list[Sheet], study: Study) -> list[tuple[Sheet, int]]:
    headers = Headers(study)
    return [
        (each, row) for each in sheets if not each.hidden and (row := _header_of(each, headers)) is not None
    ]


def holds_actions(sheets: list[Sheet], study: Study) -> bool:
    """Whether a table is plainly one of actions: its first column or its sheet is called so."""
    for sheet, row in _tables(sheets, study) if study.matrix else ():
        titles = [folded(text) for cell in sheet.rows[row] if (text := text_of(cell))]
        if not ACTION_WORDS.isdisjoint(titles[:1]) or (folded(sheet.name) in ACTION_WORDS):
            return True
    return False


def _chosen(sheets: list[Sheet], study: Study, findings: Findings) -> tuple[Sheet, int]:
    tables = _tables(sheets, study)
    if not tables:
        raise StudyError(
            "No table of actions was found. Head one column “Action”, one “Cost”, and one for each criterion "
            "or axis that the actions add to."
        )
    named = [
        (sheet, row)
        for sheet, row in tables
        if not ACTION_WORDS.isdisjoint(folded(text_of(c)) for c in [sheet.name, *sheet.rows[row]])
    ]
    (sheet, row), *others = named or tables
    findings.left_out += [f"The sheet {quoted(other.name)} is not read." for other, _ in others]
    return sheet, row


def _style(sheet: Sheet, study: Study, decimal: str) -> str:
    """For a column that does not show its own. The sheet's other cells come before the study's habit."""
    shown = styles_shown(parse(cell) for row in sheet.rows for cell in row if isinstance(cell, str))
    return decimal or (shown.pop() if len(shown) == 1 else study.number_style or "")


def _is_total(rows: ActionRows, row: int) -> bool:
    """An action that the study has is none, whatever it is called."""
    name = rows.name(row)
    is_said = meaning(name).is_just(*SUMS) and not any(map(str.isdigit, name))
    return is_said and all(folded(each.name) != folded(name) for each in rows.study.actions)


def _names(rows: ActionRows) -> dict[int, str]:
    """Each row's action. The same name for different objects gives each an action of its own."""
    sheet, given = rows.sheet, {}
    last: tuple[str, str] | None = None
    for row in sheet.rows:
        name, who = rows.name(row), ", ".join(filter(None, (text_of(rows.cell(row, kind)) for kind in LISTS)))
        if _is_total(rows, row):
            sheet.findings.left_out.append(f"{sheet.sheet.place(row)} is a total, and is not used.")
        elif rows.is_long and last and name in ("", last[0]) and who in ("", last[1]):
            given[row] = last
        elif name:
            last = given[row] = name, who
        else:
            sheet.fault(row, rows.columns[Column("name")], "the action has no name.")
    kinds = Counter(name for name, _ in set(given.values()))
    return {
        row: clipped(f"{name} ({who})") if who and kinds[name] > 1 else name
        for row, (name, who) in given.items()
    }


def _read(rows: ActionRows, study: Study) -> dict[str, Action]:
    sheet, stored, takers = rows.sheet, Lookup((each.name, each) for each in study.actions), Takers(study)
    actions: dict[str, Action] = {}
    first_rows: dict[str, int] = {}
    column = rows.columns[Column("name")]
    for row, name in _names(rows).items():
        name = stored.find(name) or name
        earlier = actions.get(name)
        action = actions[name] = replace(rows.read(row, earlier or stored.exact.get(name)), name=name)
        first_rows.setdefault(name, row)
        if earlier and (not rows.is_long or replace(action, adds=earlier.adds) != earlier):
            sheet.fault(row, column, f"{quoted(name)} is here twice. Give each action a name of its own.")
    for name, action in actions.items() if not sheet.findings.faults else ():
        if not any([action.adds.x, action.adds.y, *action.adds.ratings.values()]):
            sheet.fault(
                first_rows[name],
                column,
                f"{quoted(name)} changes nothing. Say what it adds to a criterion or an axis.",
            )
        elif fault := placing_fault(takers, action):
            sheet.fault(first_rows[name], column, fault)
        elif action.cost is None and action.cost_per_size is None and not action.cost_per_figure:
            sheet.findings.doubt(f"{quoted(name)} has no cost, so the plan may take it for nothing.")
    return actions


def with_actions(sheets: list[Sheet], findings: Findings, study: Study, decimal: str = "") -> Study:
    """The valid study with the table's actions, or a StudyError with every bad cell."""
    if study.matrix is None:
        raise StudyError("Actions change a position on a matrix, and this study has none.")
    sheet, header = _chosen(sheets, study, findings)
    reader = Reader(sheet, "", findings, _style(sheet, study, decimal), header=header)
    rows = ActionRows(reader, study, exactly=False)
    if not reader.rows:
        findings.faults.append("The table has a header, but no actions below it.")
    given = {} if findings.faults else _read(rows, study)
    if findings.faults:
        raise StudyError(*findings.faults)
    merged = replace(study, actions=list(({each.name: each for each in study.actions} | given).values()))
    validate(merged)
    return merged
