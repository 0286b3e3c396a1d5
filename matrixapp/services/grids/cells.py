"""What a grid sends and what it gets back. Good cells are saved; a bad one changes nothing.

`saving.save_grid` refuses any edit of a deleted row, except deleting it again, so no grid need check.
"""

from collections.abc import Callable
from functools import partial
from typing import Annotated

from msgspec import Meta, Struct

from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.exact import few_digits
from matrixapp.study.numbers.money import short
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import amount_text

DELETE = "delete"  # an edit of this column deletes the row


class Edit(Struct):
    row: str  # a primary key, or a key of the page's own for a row that is not stored yet
    column: str
    text: str
    was: str | None = None  # the text that the page believes to be stored


class Undo(Struct):
    """Asks to take back the change that an earlier save made."""

    change: Annotated[int, Meta(ge=0, lt=2**62)]
    rows: list[str]  # whose cells the page wants to see afterwards
    agreed: bool = False  # to the warnings that a first try gave


class Shown(Struct):
    """A stored cell: its text, and what it inherits when that is blank."""

    text: str = ""
    hint: str = ""
    rounded: str = ""  # the one or the other in fewer digits, to be looked at and never saved

    @property
    def face(self) -> str:
        """What is seen while nobody edits it."""
        return self.rounded or self.text or self.hint


def _at_a_glance(amount: Amount | None, cents: bool) -> str:
    """A number keeps its whole part, so that a column lines up. A range is rough anyway, so it is short."""
    return amount_text(amount, short if isinstance(amount, list) else partial(few_digits, cents=cents))


def amount_cell(
    amount: Amount | None, blank: Amount | None = None, *, label: str = "", cents: bool = False
) -> Shown:
    """`blank` is what holds without an amount, a word or itself an amount. `label` goes before that."""
    text, hint = amount_text(amount), label + amount_text(blank)
    rounded = label + _at_a_glance(blank, cents) if amount is None else _at_a_glance(amount, cents)
    return Shown(text, hint, "" if rounded == (text or hint) else rounded)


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
    change: int | None = None  # what it added to History, by which it can be undone
    refusal: str = ""  # why an undo was not possible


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
