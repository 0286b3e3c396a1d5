"""The kinds of study that a table can become, and guessing which one it is."""

from collections.abc import Callable
from statistics import median_high

from matrixapp.sheets.cells import Findings, folded, text_of
from matrixapp.sheets.columns import LEAVING, Columns
from matrixapp.sheets.figures import is_number
from matrixapp.sheets.prices import PriceGuesser, are_dates
from matrixapp.sheets.roles import (
    COST_OF,
    INPUT,
    OUTPUT,
    RAW,
    SHARE_PRICE,
    Guesser,
)
from matrixapp.sheets.table import Table
from matrixapp.study.efficiency import blank_efficiency
from matrixapp.study.numbers import shown
from matrixapp.study.presets import PRESETS, custom_grid
from matrixapp.study.schema import Area, Study
from matrixapp.study.selection import PROJECT, blank_selection
from matrixapp.study.shares import SHARE

OWN = "own"  # the template whose axes or areas come from the table
SELECTION, PRICES, EFFICIENCY = "selection", "prices", "efficiency"
TEMPLATES = {key: preset.title for key, preset in PRESETS.items()} | {
    OWN: "Axes or areas from the table",
    SELECTION: "A list to choose from",
    PRICES: "Shares, from a price history",
    EFFICIENCY: "Inputs and outputs, for efficiency",
}


def start(template: str, name: str) -> Study:
    if template in (SELECTION, PRICES):
        return blank_selection(name, SHARE if template == PRICES else PROJECT)
    if template == EFFICIENCY:
        return blank_efficiency(name)
    return (custom_grid(2, 2) if template == OWN else PRESETS[template]).study(name)


def guesser_for(template: str, study: Study) -> Guesser:
    return PriceGuesser(study) if template == PRICES else Guesser(study)


def _first_rows(table: Table) -> range:
    return range(table.header + 1, min(table.header + 30, len(table.sheet.rows)))


def _fits(study: Study, table: Table) -> bool:
    """Whether the table has both of the template's axes, in their kind, or else its areas."""
    roles, below = set(table.roles.values()), _first_rows(table)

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


def guess_template(table_for: Callable[[Guesser], Table], into: Study | str) -> str:
    """For a study that exists, only whether the table is a price history is open."""
    existing = isinstance(into, Study)
    for template in (
        [PRICES] * (into.kind == "selection")
        if isinstance(into, Study)
        else [*PRESETS, PRICES, SELECTION, EFFICIENCY]
    ):
        study = into if isinstance(into, Study) else start(template, into)
        table = table_for(guesser_for(template, study))
        roles = set(table.roles.values())
        if template == PRICES:
            first = [table.sheet.cell(row, min(table.headers, default=0)) for row in _first_rows(table)]
            fits = SHARE_PRICE in roles and are_dates(first)
        elif template == SELECTION:
            fits = {"cost", "value"} <= roles and not any(
                Guesser(start(OWN, "")).role(h) in ("area", "to") for h in table.headers.values()
            )
        else:
            fits = {INPUT, OUTPUT} <= roles if template == EFFICIENCY else _fits(study, table)
        if fits:
            return template
    return "" if existing else OWN


def guess_axes(table: Table) -> None:
    """For axes from the table: the first columns of numbers that have no other role."""
    below = _first_rows(table)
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


def own_template(study: Study, columns: Columns) -> None:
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
