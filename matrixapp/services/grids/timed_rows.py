"""Editing a grid whose rows stand only while the study has periods."""

from typing import Protocol

from matrixapp import models
from matrixapp.services.grids.cells import Fault, Outcome, Row, Shown
from matrixapp.services.store.revisions import facts_changed

GONE = "This row, or the periods, have been deleted. Load the page again."


class TimedRows(Protocol):
    def has(self, key: int) -> bool: ...

    def set(self, key: int, texts: dict[str, str]) -> dict[str, str]:
        """Change a row in memory. Returns the fault of each column that is left as it was."""

    def cells(self, key: int) -> dict[str, Shown]: ...

    def save(self, keys: list[int]) -> None: ...


def edit_rows(study: models.Study, grid: TimedRows, rows: dict[str, dict[str, str]]) -> Outcome:
    outcome, changed = Outcome(), []
    for row, texts in rows.items():
        if not (row.isdecimal() and grid.has(int(row))):
            outcome.faults += [Fault(row, column, GONE) for column in texts]
            continue
        faults = grid.set(int(row), texts)
        outcome.faults += [Fault(row, column, fault) for column, fault in faults.items()]
        outcome.rows[row] = Row(int(row), grid.cells(int(row)))
        if texts.keys() - faults.keys():
            changed.append(int(row))
    if changed:
        grid.save(changed)
        facts_changed(study)
    return outcome
