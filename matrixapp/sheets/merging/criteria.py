"""A table's ratings, and the new criteria with their weights."""

from math import isclose

from msgspec.structs import replace

from matrixapp.sheets.cells import text_of
from matrixapp.sheets.table.roles import NEW_CRITERION, RATING_OF
from matrixapp.sheets.values.columns import Columns
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import rescaled, total_weight
from matrixapp.study.numbers.exact import Number, hundredth, shown
from matrixapp.study.numbers.thirds import shown_weight, typed_weight
from matrixapp.study.schema import Axis, Criterion, Study


def _given_weights(columns: Columns, new: list[int], row: int) -> list[Number]:
    cells = [columns.table.sheet.cell(row, column) for column in new]
    reader = columns.reader_of(cells, amounts=False)
    weights: list[Number] = []
    for column, cell in zip(new, cells, strict=True):
        try:
            if not text_of(cell):
                raise StudyError("the weight is missing.")
            if isinstance(cell, str) and "/" in cell:
                weights.append(typed_weight(cell))
            else:
                number, percent = reader.read(cell)
                weights.append(hundredth(number) if percent else number)
        except StudyError as error:
            columns.fault(row, column, str(error))
            weights.append(1)
    return weights


def _weights(columns: Columns, axis: Axis, new: list[int]) -> list[Number]:
    """From the row of weights, or else equal. Beside older criteria, new ones weigh nothing."""
    row, notes = columns.table.weights, columns.findings.notes
    if axis.criteria:
        columns.findings.doubt(
            f"The new criteria of {axis.name} weigh 0 for now. Set their weights under Criteria."
        )
        return [0] * len(new)
    if row is None:
        weights = rescaled([1] * len(new))
        notes.append(f"The criteria of {axis.name} weigh {shown_weight(weights[0])} each for now.")
        return weights
    given = _given_weights(columns, new, row)
    if (whole := total_weight(given)) <= 0:
        columns.fault(row, new[0], f"the weights of {axis.name} must add up to more than 0.")
        return given
    text = f"The weights of {axis.name} come from {columns.table.sheet.line(row)}"
    if whole in (1, 100) or isclose(whole, 1, abs_tol=1e-6):
        notes.append(f"{text}, as per cents." if whole == 100 else f"{text}.")
    else:
        columns.findings.doubt(f"{text}. They add up to {shown(whole)}, so they are rescaled to add up to 1.")
    return rescaled(given)


def ratings_of(study: Study, columns: Columns) -> dict[str, list[Number | None]]:
    """The columns of ratings by criterion. The study gets those criteria that are new."""
    table = columns.table
    found: dict[str, int] = {}
    for key, axis in study.axes().items():
        if (new := table.columns_of(NEW_CRITERION + key)) and study.matrix:
            titles = list(map(table.title, new))
            criteria = [*axis.criteria, *map(Criterion, titles, _weights(columns, axis, new))]
            study.matrix = replace(study.matrix, **{key: replace(axis, criteria=criteria)})
            found |= dict(zip(titles, new, strict=True))
    found |= {
        role.removeprefix(RATING_OF): c for c, role in table.roles.items() if role.startswith(RATING_OF)
    }
    reader = columns.reader(*found.values(), amounts=False)
    return {name: columns.numbers(column, reader) for name, column in found.items()}
