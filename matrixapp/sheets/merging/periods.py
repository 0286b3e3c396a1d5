"""The periods that a table gives a new study: their weights, and the budget of each."""

from collections.abc import Iterator

from matrixapp.sheets.cells import Cell, FileQuestion, text_of
from matrixapp.sheets.guessing.labels import is_budget
from matrixapp.sheets.guessing.rows import BY_CHOICE
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.merging.schedule import WAYS, Schedule
from matrixapp.sheets.merging.yearly import COST, Yearly
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.table.roles import TIMING
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.marks import says_nothing
from matrixapp.sheets.values.numbers import is_number
from matrixapp.sheets.values.periods import stamp_in
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Period, Resource, Study
from matrixapp.study.selection.by_period import set_yearly_limit, yearly_bounds
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted

SEARCHED = 200  # skipped rows
Given = tuple[str, int, int, int]
"""A measure, the place of a period, and the row and column of a cell."""


def _counts_yearly(columns: Columns, settings: Settings) -> bool:
    """An NPV is earned once. Only a header such as "Annual benefit" says otherwise."""
    if settings.worth or (column := columns.table.column("value")) is None:
        return settings.worth == "yearly"
    title = columns.table.title(column)
    is_yearly = meaning(title).has("running", "year")
    if is_yearly:
        text = f"{quoted(title)} counts in every period, from the one in which each is finished."
        other = {"once": "to count it once"}
    else:
        text = f"{quoted(title)} counts once, in the last period, so finishing early earns nothing."
        other = {"yearly": "to count it in every period from then on"}
    columns.findings.doubt(FileQuestion("worth", text, other))
    return is_yearly


def _budget_cells(yearly: Yearly, row: int) -> Iterator[Given]:
    """Under the columns of the years, or beside a label such as "Budget 2027" or "Annual budget"."""
    cells, names = yearly.table.sheet.rows[row], yearly.calendar.names
    figures = [column for column, cell in enumerate(cells) if is_number(cell)]
    label = next((text for cell in cells if not is_number(cell) and (text := text_of(cell))), "")
    stamp = stamp_in(label, names)
    if not is_budget(stamp.rest if stamp else label):
        return
    if len(figures) > 1 and not stamp:
        aligned = {c: place for c, place in yearly.places.items() if text_of(yearly.table.sheet.cell(row, c))}
        yield from ((yearly.measure(column), place, row, column) for column, place in aligned.items())
    elif len(figures) == 1 and stamp and stamp.label in names:
        yield COST, names.index(stamp.label), row, figures[0]
    elif len(figures) == 1 and not stamp and meaning(label).has("running", "year"):
        yield from ((COST, place, row, figures[0]) for place in range(len(names)))


def _budgets(yearly: Yearly) -> dict[str, dict[str, Number]]:
    """By measure and period. Of two rows that give one, the first counts."""
    columns, sheet, names = yearly.columns, yearly.table.sheet, yearly.calendar.names
    rows = (each.row for each in yearly.table.skipped[:SEARCHED] if each.text and each.reason != BY_CHOICE)
    given = [cell for row in rows for cell in _budget_cells(yearly, row)]
    cells: list[Cell] = [sheet.cell(row, column) for *_, row, column in given]
    reader = columns.reader_of(
        [*cells, *(c for k in yearly.places for c in yearly.table.cells(k))], amounts=True
    )
    found: dict[str, dict[str, Number]] = {}
    first_rows: dict[tuple[str, int], int] = {}
    for (measure, place, row, column), cell in zip(given, cells, strict=True):
        if says_nothing(cell) or first_rows.setdefault((measure, place), row) != row:
            continue
        try:
            amount = reader.read(cell)[0]
        except StudyError as error:
            columns.fault(row, column, str(error))
            continue
        bounds = found.setdefault(measure, {})
        bounds[names[place]] = total([bounds.get(names[place], 0), amount])
    for bounds in found.values():
        if max(bounds.values()) <= 0:  # written as outlays are
            bounds.update({name: times(amount, -1) for name, amount in bounds.items()})
    yearly.table.budget_rows = set(first_rows.values())
    return found


def _take_periods(study: Study, yearly: Yearly, settings: Settings) -> None:
    names, findings = yearly.calendar.names, yearly.columns.findings
    span = f"{names[0]} to {names[-1]}" if len(names) > 1 else names[0]
    findings.notes.append(f"The plan has {counted(len(names), 'period')}: {span}. All work must end by then.")
    is_yearly = study.kind == "matrix" or _counts_yearly(yearly.columns, settings)
    study.periods = [Period(name, int(is_yearly or name == names[-1])) for name in names]
    for measure, bounds in _budgets(yearly).items():
        limit = set_yearly_limit(study, measure, bounds)
        amounts = listing([f"{shown(amount)} in {name}" for name, amount in bounds.items()], "and")
        findings.notes.append(f"The table gives the limit {quoted(limit.name)}: {amounts}.")
        if lacking := [name for name in names if name not in bounds]:
            findings.doubt(f"The table gives {quoted(limit.name)} no number for {listing(lacking)}.")


def _tell_of_budgets(study: Study, yearly: Yearly) -> None:
    """A study that exists keeps its limits."""
    if any(bounds != yearly_bounds(study, measure) for measure, bounds in _budgets(yearly).items()):
        yearly.columns.findings.doubt(
            "The table's budgets are not the study's, which stay as they are under Limits."
        )


def schedule_for(study: Study, columns: Columns, settings: Settings) -> Schedule | None:
    """For a study that has periods, or that gets them from the table."""
    if not study.periods and TIMING.keys().isdisjoint(columns.table.roles.values()):
        if settings.timing in WAYS:
            columns.findings.doubt("No column gives years, starts or deadlines, so this is one plan.")
        return None
    schedule = Schedule(study, columns, settings)
    known = study.resource_names()
    study.resources = [*study.resources, *(Resource(n) for n in schedule.yearly.resources if n not in known)]
    if study.periods:
        _tell_of_budgets(study, schedule.yearly)
    else:
        _take_periods(study, schedule.yearly, settings)
    return schedule
