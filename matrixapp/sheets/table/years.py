"""A table with a row for each object and year."""

from collections import defaultdict

from matrixapp.sheets.cells import Cell, FileQuestion, Findings, folded, text_of
from matrixapp.sheets.settings import ALL, SUM, Settings
from matrixapp.sheets.table.rearranging import with_cells
from matrixapp.sheets.table.table import Skipped, Table
from matrixapp.sheets.values.columns import Columns
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.criteria import total
from matrixapp.study.wording.listing import listing

OFFERED = 12  # years
OTHER_YEAR, ADDED = "another year", "added to the first row of its name"


def _keep(table: Table, rows: list[int], reason: str) -> None:
    table.skipped += [Skipped(row, reason) for row in set(table.rows) - set(rows)]
    table.skipped.sort(key=lambda each: each.row)
    table.rows = rows


def _add_up(columns: Columns, numeric: list[int]) -> None:
    table = columns.table
    places = defaultdict(list)
    for k, name in enumerate(columns.texts("name")):
        places[folded(name or "")].append(k)
    sums: dict[tuple[int, int], Cell] = {}
    for column in numeric:
        figures = columns.figures(column)
        for own in places.values():
            given = [figure for k in own if (figure := figures[k]) is not None]
            sums[table.rows[own[0]], column] = total(given) if given else ""
    _keep(table, [table.rows[own[0]] for own in places.values()], ADDED)
    table.sheet = with_cells(table.sheet, sums)


def _ask(table: Table, column: int, years: list[str], findings: Findings, *, can_add: bool) -> None:
    answers = {year: f"{year} only" for year in years[-OFFERED:]}
    answers |= {SUM: "their sum"} if can_add else {}
    answers |= {ALL: "every row on its own"}
    text = f"Each name has a row for each {quoted(table.title(column))}. Which rows count?"
    findings.ask(FileQuestion("year", text, answers))


def take_years(columns: Columns, numeric: list[int], settings: Settings, *, can_add: bool) -> None:
    """Leave the rows that count."""
    table, findings = columns.table, columns.findings
    if (column := table.column("year")) is None:
        if settings.year:
            findings.doubt(f"No name has a row for each year, so {quoted(settings.year)} picks nothing.")
        return
    given = [text_of(cell).removesuffix(" 00:00:00") for cell in table.cells(column)]
    title = quoted(table.title(column))
    years = sorted(set(filter(None, given)))
    if settings.year == ALL:
        findings.notes.append(f"Every row counts on its own, with its {title} after its name.")
    elif settings.year == SUM:
        _add_up(columns, numeric)
        findings.notes.append(f"Each name's figures are added up over {listing(years, 'and')}.")
    elif settings.year in years:
        _keep(
            table,
            [row for row, year in zip(table.rows, given, strict=True) if year == settings.year],
            OTHER_YEAR,
        )
        findings.notes.append(f"Only the rows whose {title} is {settings.year} count.")
    elif settings.year:
        raise StudyError(f"No row's {title} is {quoted(settings.year)}. It is {listing(years)}.")
    else:
        _ask(table, column, years, findings, can_add=can_add)
    table.years = years
