"""The tables of default costs, from area to area."""

from collections.abc import Iterable

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Row, amount_cell
from matrixapp.services.grids.moves import column_of
from matrixapp.services.locks import locked
from matrixapp.services.store.loading import load_words
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.numerals import typed_money, typed_share
from matrixapp.study.uncertain import typed_amount

AMOUNTS = ("cost", "cost_per_size")

StoredDefaults = dict[tuple[str, str], models.DefaultCost]
"""By the grid's row and column."""


def stored_defaults(study: models.Study) -> StoredDefaults:
    return {(column_of(each.origin_id), column_of(each.to_id)): each for each in study.default_costs.all()}


def default_cells(stored: StoredDefaults, amount: str, row: str, columns: Iterable[str]) -> Cells:
    """One row of the table of one of the `AMOUNTS`."""
    return {to: amount_cell(getattr(stored.get((row, to)), amount, None)) for to in columns}


@locked
def edit_defaults(*, study: models.Study, amount: str, edits: list[Edit]) -> Outcome:
    """Set one of the two `AMOUNTS` in the given cells. A cost for each unit of size may be a percentage."""
    figure = typed_money if amount == "cost" else typed_share
    outcome = Outcome()
    stored = stored_defaults(study)
    words = load_words(study)
    areas = {column_of(key): key for key in [*study.areas.values_list("pk", flat=True), None]}
    for edit in edits:
        try:
            if not {edit.row, edit.column} <= areas.keys():
                raise StudyError("This area has been deleted. Load the page again.")
            number = typed_amount(edit.text.strip(), words, figure) if edit.text.strip(" -–—xX") else None
        except StudyError as error:
            outcome.faults.append(Fault(edit.row, edit.column, str(error)))
            continue
        blank = models.DefaultCost(study=study, origin_id=areas[edit.row], to_id=areas[edit.column])
        entry = stored.setdefault((edit.row, edit.column), blank)
        setattr(entry, amount, number)
        if (entry.cost, entry.cost_per_size) != (None, None):
            entry.save()
        elif entry.pk:
            entry.delete()
        outcome.rows.setdefault(edit.row, Row(edit.row)).cells[edit.column] = amount_cell(number)
    if outcome.rows:
        facts_changed(study)
    return outcome
