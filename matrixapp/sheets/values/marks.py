"""Cells that hold a mark and not a figure: yes, no, forbidden, or nothing to say."""

from matrixapp.sheets.cells import Cell, folded, text_of
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.study.errors import StudyError, quoted

FORBIDDEN, DASH = "x", "-"
_SIGNS = dict.fromkeys(("1", "x", "✓", "✔", "☑", "√", "+", "○", "◯", "〇", "●", "*"), True)
_SIGNS |= dict.fromkeys(("0", "-", "–", "—", "×", "✗", "☐"), False)
_GAPS = {"na", "n/a", "#n/a", "nan", "null", "none", ".", "?"}


def tick_of(cell: Cell) -> bool | None:
    """None if the cell says neither yes nor no."""
    if (text := folded(text_of(cell))) in _SIGNS:
        return _SIGNS[text]
    if any(map(str.isdigit, text)):
        return {"1.0": True, "0.0": False}.get(text)
    said = meaning(text)
    if said.is_just("no", "none"):
        return False
    return True if said.is_just("yes", "must") else None


def yes_or_no(cell: Cell) -> bool:
    if (tick := tick_of(cell)) is None:
        raise StudyError(f"{quoted(text_of(cell))} is neither yes nor no.")
    return tick


def mark_of(cell: Cell) -> str | None:
    """FORBIDDEN or DASH, if the cost cell holds one of them instead of a number."""
    if not isinstance(cell, str):
        return None
    text = text_of(cell)
    if text.casefold() in ("x", "×"):
        return FORBIDDEN
    return None if text.strip("-–—− ") else DASH


def is_gap(cell: Cell) -> bool:
    """Whether the cell says that there is no figure."""
    if isinstance(cell, str) and cell[:1].isdigit():
        return False
    return bool(mark_of(cell)) or folded(text_of(cell)) in _GAPS


def says_nothing(cell: Cell) -> bool:
    """Whether the cell is blank, a dash, or a word such as "none" in any language."""
    text = text_of(cell)
    if mark_of(cell) == DASH or folded(text) in _GAPS:
        return True
    return not any(map(str.isdigit, text)) and meaning(text).is_just("none")
