"""Columns of ratings, and which axis each one belongs to."""

from itertools import accumulate
from math import isclose

from matrixapp.sheets.languages.vocabulary import Meaning, meaning
from matrixapp.sheets.table.table import Column, Table
from matrixapp.sheets.values.numbers import rough_number

SIDES = {"y": ("attractiveness", "outer"), "x": ("strength", "inner")}  # an axis's own word, and its hints


def weight_of(table: Table, column: Column) -> float | None:
    return None if table.weights is None else rough_number(table.sheet.cell(table.weights, column.number))


def holds_ratings(table: Table, column: Column) -> bool:
    """Marks on a short scale; or any figures, if the table gives them a weight."""
    is_score = meaning(column.heading.own or column.heading.title).is_just("total", "mean", "merit")
    if not column.cells.are_figures or column.is_key or is_score:
        return False
    if table.weights is not None:
        return weight_of(table, column) is not None
    cells = column.cells
    return cells.lie_within(0, 10) and not cells.are_percentages and not (cells.are_ticks and cells.are_whole)


def _side(said: Meaning, which: int) -> str:
    found = [key for key, concepts in SIDES.items() if said.has(concepts[which])]
    return found[0] if len(found) == 1 else ""


def headed_sides(columns: list[Column]) -> dict[Column, str]:
    """The axis of each column, if the headers say so for all of them and both axes get several."""
    sides = {c: _side(c.heading.context, 0) or _side(c.heading.meaning, 0) for c in columns}
    sides = {column: side for column, side in sides.items() if side}
    is_settled = len(sides) >= max(3, len(columns) - 1) and set(sides.values()) == SIDES.keys()
    return sides if is_settled else {}


def _cuts(table: Table, columns: list[Column]) -> list[int]:
    """Where a second axis may begin: at a second group's header, or once the weights make a whole."""
    groups = [column.heading.parts[:-1] for column in columns]
    if len(set(groups)) == 2:
        return [groups.index(groups[-1])]
    sums = list(accumulate(weight_of(table, column) or 0 for column in columns))
    halves = [
        k + 1 for k, part in enumerate(sums[:-1]) if part and isclose(2 * part, sums[-1], rel_tol=0.011)
    ]
    return halves or list(range(1, len(columns)))


def likely_sides(table: Table, columns: list[Column]) -> dict[Column, str]:
    """A proposal. One axis's criteria usually come first, so this is the cut that most headers agree with."""
    hints = [_side(c.heading.meaning, 0) or _side(c.heading.meaning, 1) for c in columns]

    def split(cut: int, first: str, second: str) -> list[str]:
        return [first] * cut + [second] * (len(columns) - cut)

    def merit(sides: list[str]) -> tuple[int, int]:
        return sum(map(str.__eq__, sides, hints)), -abs(2 * sides.count("y") - len(sides) - 1)

    splits = [split(cut, *order) for order in ("yx", "xy") for cut in _cuts(table, columns)]
    if all(hints) and len(set(hints)) == 2:
        splits.append(hints)
    return dict(zip(columns, max(splits, key=merit), strict=True))
