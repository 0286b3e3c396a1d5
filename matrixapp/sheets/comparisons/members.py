"""Files of comparison tables as the answers of several members, and the weights that those give."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from matrixapp.sheets.cells import Findings, Lookup, Sheet, folded
from matrixapp.sheets.comparisons.grids import Grid, grids_of, likeliest_grid
from matrixapp.sheets.comparisons.table import ComparisonTable, Source, read_table
from matrixapp.sheets.formats.any_file import read_sheets
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.schema import Comparison, Method
from matrixapp.study.weighing.weights import GroupWeighing, among, weigh_together
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.listing import listing

NO_TABLE = (
    "no comparison table was found. It has the same names across its top and down its left, "
    "and cells such as 3 or 1/3."
)


class TableFile(NamedTuple):
    name: str  # as faults name it. Without its folder and ending, it is the member's
    data: bytes


@dataclass(frozen=True)
class WeighedTables:
    method: Method
    answers: dict[str, list[Comparison]]  # by member, in the first table's names
    weighing: GroupWeighing
    notes: list[str]  # on what was left out or assumed


def checked_method(method: str) -> Method:
    if method not in METHODS:
        raise StudyError(f"The method is {listing(list(METHODS))}, not {quoted(method)}.")
    return "geometric" if method == "geometric" else "eigenvector"


def weigh_tables(
    files: Sequence[TableFile], method: str = "geometric", *, sheet: str = "", encoding: str = ""
) -> WeighedTables:
    """Each table of each file is one member's answers. With a `sheet`, other sheets are ignored."""
    chosen, findings = checked_method(method), Findings()
    if not files:
        raise StudyError("Give at least one comparison table.")
    named = [each for file in files for each in _tables_of(file, findings, sheet, encoding, len(files) == 1)]
    if findings.faults:
        raise StudyError(*findings.faults)
    tables = dict(zip(_distinct(name for name, _ in named), (table for _, table in named), strict=True))
    first = named[0][1]
    answers = {member: _in_names_of(first, table, findings) for member, table in tables.items()}
    if findings.faults:
        raise StudyError(*findings.faults)
    silent = [member for member, own in answers.items() if not among(first.names, own)]
    findings.notes += [
        f"{tables[member].source.at()}: left out, since it has no judgement." for member in silent
    ]
    try:
        weighing = weigh_together(list(first.names), answers, chosen)
    except StudyError as error:
        raise StudyError(f"{first.source.at()}: {error}" if len(tables) == 1 else str(error)) from None
    return WeighedTables(chosen, answers, weighing, findings.notes)


def open_sheets(file: TableFile, findings: Findings, encoding: str = "") -> list[Sheet]:
    """Those that are not empty. A code page that is in doubt only spells the names, so it stops nothing."""
    own, prefix = Findings(), f"{file.name}: " if file.name else ""
    try:
        sheets = read_sheets(file.data, own, encoding=encoding)
    except StudyError as error:
        raise StudyError(*(prefix + fault for fault in error.faults)) from None
    if question := own.questions.get("encoding"):
        findings.ask(question)
        taken, *others = question.answers
        findings.notes.append(
            f"{prefix}It was read as {taken}. If names look wrong, it is {listing(others)}."
        )
    return [sheet for sheet in sheets if sheet.filled]


def comparison_grids(sheet: Sheet, source: Source, findings: Findings) -> list[Grid]:
    """Without the copies that were worked out from them."""
    grids = grids_of(sheet)
    if not grids and (likeliest := likeliest_grid(sheet)) and likeliest.has_diagonal:
        return [likeliest]
    copies = [grid for grid in grids if grid.is_worked_out]
    findings.notes += [f"{source.at(each.corner)}: left out a table of shares." for each in copies]
    return [grid for grid in grids if grid not in copies]


def _chosen_sheets(file: TableFile, sheets: list[Sheet], wanted: str) -> list[Sheet]:
    if not wanted or not any(sheet.name for sheet in sheets):
        return sheets
    if chosen := [sheet for sheet in sheets if folded(sheet.name) == folded(wanted)]:
        return chosen
    there = listing([quoted(sheet.name) for sheet in sheets], "and")
    raise StudyError(f"{file.name}: there is no sheet {quoted(wanted)}, only {there}.")


def _grids_of_file(file: TableFile, sheets: list[Sheet], findings: Findings) -> list[Grid]:
    found: list[Grid] = []
    for sheet in sheets:
        source, is_hidden = Source(file.name, sheet.name), sheet.hidden and len(sheets) > 1
        found += (own := [] if is_hidden else comparison_grids(sheet, source, findings))
        if not own and len(sheets) > 1:
            cause = "it is hidden" if is_hidden else "it has no comparison table"
            findings.notes.append(f"{source.at()}: left out, since {cause}.")
    likeliest = likeliest_grid(sheets[0]) if not found and len(sheets) == 1 else None
    if likeliest and likeliest.is_plausible:
        return [likeliest]  # its faults say more than that nothing was found
    return found


def _tables_of(
    file: TableFile, findings: Findings, sheet: str, encoding: str, is_alone: bool
) -> list[tuple[str, ComparisonTable]]:
    """Each with its member's name: that of the file, of the sheet or above the table, as far as needed."""
    try:
        sheets = _chosen_sheets(file, open_sheets(file, findings, encoding), sheet)
    except StudyError as error:
        findings.faults += error.faults
        return []
    if not (grids := _grids_of_file(file, sheets, findings)):
        findings.faults.append(f"{Source(file.name, '').at()}: {NO_TABLE}")
    on_sheet, named = Counter(grid.sheet.name for grid in grids), []
    for grid in grids:
        parts = [PurePath(file.name).stem] if len(grids) == 1 or not is_alone else []
        parts += [grid.sheet.name] if len(on_sheet) > 1 else []
        parts += [grid.title or f"Table at {grid.corner}"] if on_sheet[grid.sheet.name] > 1 else []
        if table := read_table(grid, Source(file.name, grid.sheet.name), findings):
            named.append((", ".join(filter(None, parts)) or "Table", table))
    return named


def _distinct(names: Iterable[str]) -> list[str]:
    """Two members' files may have the same name."""
    found: dict[str, None] = {}
    for name in names:
        numbered = (name if k == 1 else f"{name} ({k})" for k in range(1, len(found) + 2))
        found[next(each for each in numbered if each not in found)] = None
    return list(found)


def _in_names_of(first: ComparisonTable, table: ComparisonTable, findings: Findings) -> list[Comparison]:
    known, where = Lookup(first.names.items()), first.source.at()
    same = {name: known.find(name) for name in table.names}
    missing = [name for name in first.names if name not in same.values()]
    faults = [
        f"{table.source.at(cell)}: {quoted(name)} is not among the names of {where}."
        + suggestion(name, missing)
        for name, cell in table.names.items()
        if same[name] is None
    ]
    if not faults and (missing or len(table.names) != len(first.names)):
        lacks = f"it lacks {listing(list(map(quoted, missing)), 'and')}" if missing else "it has a name twice"
        faults = [f"{table.source.at()}: {lacks}. Every table needs the names of {where}."]
    findings.faults += faults
    return [Comparison(same[each.more] or "", same[each.less] or "", each.times) for each in table.answers]
