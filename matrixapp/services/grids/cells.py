"""What a grid sends and what it gets back. Good cells are saved; a bad one changes nothing.

`saving.save_grid` refuses any edit of a deleted row, except deleting it again, so no grid need check.
"""

from collections.abc import Callable

from msgspec import Struct

from matrixapp.study.errors import StudyError

DELETE = "delete"  # an edit of this column deletes the row


class Edit(Struct):
    row: str  # a primary key, or a key of the page's own for a row that is not stored yet
    column: str
    text: str
    was: str | None = None  # the text that the page believes to be stored


class Shown(Struct):
    """A stored cell: its text, and what it inherits when that is blank."""

    text: str = ""
    hint: str = ""


Cells = dict[str, Shown]
"""A row's stored cells, by column."""


class Row(Struct):
    key: int | str | None  # None once the row is deleted
    cells: Cells = {}


class Fault(Struct):
    row: str
    column: str
    message: str
    waiting: bool = False  # nothing is wrong with the cell, but it needs another before it can be saved
    theirs: str | None = None  # what someone else has stored in the cell meanwhile


class Outcome(Struct):
    rows: dict[str, Row] = {}
    faults: list[Fault] = []
    effects: list[str] = []  # of a trial, in sentences


def by_row(edits: list[Edit]) -> dict[str, dict[str, str]]:
    """Each row's texts by column."""
    rows: dict[str, dict[str, str]] = {}
    for edit in edits:
        rows.setdefault(edit.row, {})[edit.column] = edit.text.strip()
    return rows


def set_cells(texts: dict[str, str], set_cell: Callable[[str, str], None]) -> dict[str, str]:
    """Try each of a row's texts. Returns the fault of each column that refused its own."""
    faults = {}
    for column, text in texts.items():
        try:
            set_cell(column, text)
        except StudyError as error:
            faults[column] = str(error)
    return faults


def held_back(row: str, texts: dict[str, str], faults: dict[str, str], waiting: str) -> list[Fault]:
    """For a row that is saved whole or not at all: its bad cells' faults, and `waiting` for the others."""
    return [Fault(row, column, faults.get(column, waiting), column not in faults) for column in texts]
