"""Dropping each state that another of its group beats. The result is the same on every machine."""

from collections.abc import Callable, Sequence

import numpy as np

from solver.arrays import ROOM, Index, Ints


def _ranked(column: Ints) -> tuple[Index, int]:
    distinct, ranks = np.unique(column, return_inverse=True)
    return ranks, len(distinct)


def _from_zero(column: Ints) -> tuple[Index, int]:
    """Small numbers in the same order, and one more than the largest."""
    if column.dtype == object:
        return _ranked(column)
    lowest = int(column.min())
    return column - lowest, int(column.max()) - lowest + 1


def packed(columns: Sequence[Ints]) -> Index:
    """One number for each row, in the order of the first column, then of the second, and so on."""
    code, size = _from_zero(columns[0])
    for column in columns[1:]:
        digits, span = _from_zero(column)
        if size * span >= ROOM:
            code, size = _ranked(code)
        if size * span >= ROOM:
            digits, span = _ranked(digits)
        if span > 1:
            code *= span
            code += digits
            size *= span
    return code


def _on_a_staircase(group: Index, second: Ints) -> Index:
    """In order of a first burden, those whose second is below all before them in their group."""
    falling = packed([-group, second])
    lowest = np.minimum.accumulate(falling)
    return np.flatnonzero(np.append(True, lowest[1:] < lowest[:-1]))


def _by_elimination(group: Index, others: list[Ints], spend: Callable[[int], object]) -> Index:
    """In that order too, the first of each group stays, and drops all that it beats; then the next."""
    kept, left = [], np.arange(len(group))
    while len(left):
        spend(len(left) // 8 + 100)
        begins = np.append(True, group[1:] != group[:-1])
        firsts = np.flatnonzero(begins)
        leader = firsts[np.cumsum(begins) - 1]
        kept.append(left[firsts])
        escapes = np.flatnonzero(np.logical_or.reduce([column < column[leader] for column in others]))
        left, group, others = left[escapes], group[escapes], [column[escapes] for column in others]
    return np.sort(np.concatenate(kept))


def unbeaten(
    keys: Sequence[Ints], burdens: Sequence[Ints], tie: Ints, spend: Callable[[int], object]
) -> Index:
    """The states that no other with the same `keys` equals or undercuts in every burden.

    Of equal ones, the lowest `tie` stays. `spend` is told of any work beyond sorting.
    """
    group = packed(keys)
    burdens = [column for column in burdens if column.min() < column.max()]
    order = np.argsort(packed([group, *burdens, tie, np.arange(len(group))]))
    group = group[order]
    if len(burdens) < 2:
        return order[np.append(True, group[1:] != group[:-1])]
    if len(burdens) == 2:
        return order[_on_a_staircase(group, burdens[1][order])]
    return order[_by_elimination(group, [column[order] for column in burdens[1:]], spend)]
