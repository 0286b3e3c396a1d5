"""The grid of what staying in each area costs in a period: the default costs from an area to itself."""

from functools import partial

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Row
from matrixapp.services.grids.default_costs import AMOUNTS, default_cells, edit_defaults, stored_defaults
from matrixapp.services.grids.moves import column_of
from matrixapp.services.locks import locked


def staying_cells(study: models.Study) -> dict[str, Cells]:
    """By the key of each area's row."""
    cells = partial(default_cells, stored_defaults(study))
    rows = map(column_of, study.areas.values_list("pk", flat=True))
    return {row: {amount: cells(amount, row, [row])[row] for amount in AMOUNTS} for row in rows}


@locked
def edit_staying(*, study: models.Study, edits: list[Edit]) -> Outcome:
    outcome = Outcome()
    for amount in AMOUNTS:
        own = [Edit(edit.row, edit.row, edit.text) for edit in edits if edit.column == amount]
        saved = edit_defaults(study=study, amount=amount, edits=own)
        outcome.faults += [Fault(fault.row, amount, fault.message) for fault in saved.faults]
        for key, row in saved.rows.items():
            outcome.rows.setdefault(key, Row(key)).cells[amount] = row.cells[key]
    return outcome
