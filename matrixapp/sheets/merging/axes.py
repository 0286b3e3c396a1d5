"""Fitting a new study's matrix to its table: axes or areas from the table, and the scale of GE's ratings."""

from fractions import Fraction
from statistics import median_high

from matrixapp.sheets.cells import Findings, folded, text_of
from matrixapp.sheets.table.roles import COST_OF, NEW_CRITERION
from matrixapp.sheets.values.columns import LEAVING, Columns
from matrixapp.study.format.sizes import clipped
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.thirds import POSITION_PLACES, decimal_of, position_of
from matrixapp.study.schema import Area, Study

_SCALES = [(0, 1), (1, 5), (1, 10), (0, 100)]  # on which people rate


def _figures(columns: Columns, places: list[int]) -> list[Number]:
    """Without a word about bad cells, which are reported when the rows are read."""
    quiet = Columns(columns.table, Findings(), columns.decimal)
    numbers = (number for place in places for number in quiet.numbers(place))
    return [number for number in numbers if number is not None]


def take_from_table(study: Study, columns: Columns) -> None:
    """Name the axes after their columns and split them at the median; with no axes, take the areas named."""
    table, notes = columns.table, columns.findings.notes
    named = [column for role in ("area", "to") for column in table.columns_of(role)]
    if named and table.column("x") is None and table.column("y") is None:
        given = [text_of(cell) for column in named for cell in table.cells(column)]
        names = {folded(name): name for name in reversed(given) if name and folded(name) not in LEAVING}
        if not any(role.startswith(COST_OF) for role in table.roles.values()):
            study.matrix = None
            study.areas = [Area(name) for name in sorted(names.values())]
            notes.append("Every area has rank 0 for now. Rank them under Matrix.")
    for key, axis in study.axes().items():
        if (column := table.column(key)) is not None:
            axis.name = clipped(table.title(column))
            if numbers := _figures(columns, [column]):
                axis.thresholds = [position_of(median_high(numbers))]
                median = shown(axis.thresholds[0])
                notes.append(f"{axis.name} is split at its median, {median}. Change that under Matrix.")


def fit_scale(study: Study, columns: Columns) -> None:
    """GE's thresholds are the thirds of 1 to 5. Ratings on another scale get the thirds of that one."""
    table = columns.table
    places = []
    for key in study.axes():
        places += table.columns_of(key) + table.columns_of(NEW_CRITERION + key)
    numbers = _figures(columns, places)
    is_usual = not numbers or (max(numbers) <= 5 and (max(numbers) > 1 or min(numbers) == 1))
    if is_usual or not (scale := next((each for each in _SCALES if max(numbers) <= each[1]), None)):
        return
    low, high = scale
    thirds = [decimal_of(low + Fraction(k * (high - low), 3), POSITION_PLACES) for k in (1, 2)]
    for axis in study.axes().values():
        axis.thresholds = [*thirds]
    text = f"The ratings reach {shown(max(numbers))}, so the axes are split in thirds of {low} to {high}."
    columns.findings.doubt(f"{text} Change that under Matrix.")
