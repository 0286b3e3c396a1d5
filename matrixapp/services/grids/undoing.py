"""Undo and redo in a grid. Both take a change back through History, so what a cell does not show returns too.

A deleted row comes back with its costs, ratings and rules, and a cost that differed by pot differs again.
"""

from django.db import transaction

from matrixapp.services.grids.cells import Outcome, Row, Undo
from matrixapp.services.grids.saving import Grid, as_one_change
from matrixapp.services.history.going_back import go_back
from matrixapp.services.history.journal import author
from matrixapp.study.errors import StudyError

NOT_YOURS = "That change is not one of yours in this study's History."


def _rows_now(grid: Grid, keys: list[str]) -> dict[str, Row]:
    stored = grid.read([int(key) for key in keys if key.isdecimal()])
    return {key: Row(key, stored[key][1]) if key in stored else Row(None) for key in keys}


def _take_back(grid: Grid, undo: Undo) -> Outcome:
    try:
        if (
            change := grid.study.changes.defer("delta").filter(pk=undo.change, author=author()).first()
        ) is None:
            raise StudyError(NOT_YOURS)
        warnings = go_back(change=change, alone=True).warnings
    except StudyError as error:
        return Outcome(_rows_now(grid, undo.rows), refusal=" ".join(error.faults))
    if warnings and not undo.agreed:
        transaction.set_rollback(True)
        return Outcome(effects=warnings)
    return Outcome(_rows_now(grid, undo.rows))


def undo_save(grid: Grid, undo: Undo) -> Outcome:
    """Where later work is at stake, nothing is done until the user has agreed to the outcome's `effects`."""
    return as_one_change(grid.study, lambda: _take_back(grid, undo))
