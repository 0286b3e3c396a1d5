"""A problem as floating-point arrays on which a solver's tolerances cannot hide a plan.

Rows with small integer amounts are passed as they are. A row with large amounts is passed either
rounded outwards, which may admit a plan that breaks it, or digit by digit, which is exact but slower.
"""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from solver.arrays import Floats, Index, Ints, divisor, largest, starts_of
from solver.problem import Problem

PLAIN = 10**6  # the largest amount that is passed as it is
DIGIT = 2**10
GRID = 2**10  # a rounded amount is a multiple of 1 / GRID


@dataclass
class Program:
    """Maximise `objective` over integer columns: first the options, then the digit rows' carries.

    The first rows make each object take one option.
    """

    objective: Floats  # (columns,)
    column_low: Floats
    column_high: Floats
    starts: Index  # (rows + 1,)
    columns: Index  # (entries,)
    amounts: Floats  # (entries,)
    row_low: Floats
    row_high: Floats


@dataclass
class _Builder:
    width: int
    columns: list[Index] = field(default_factory=list)
    amounts: list[Floats] = field(default_factory=list)
    most: list[float] = field(default_factory=list)
    carries: list[tuple[int, int]] = field(default_factory=list)

    def add(self, columns: Index, amounts: Ints | Floats, most: float) -> None:
        kept = np.flatnonzero(amounts)
        self.columns.append(columns[kept])
        self.amounts.append(amounts[kept].astype(float))
        self.most.append(most)

    def add_rounded(self, columns: Index, amounts: Ints, most: int) -> None:
        unit = largest(amounts) // (PLAIN * GRID) + 1
        self.add(columns, (amounts // unit).astype(float) / GRID, (most // unit + 0.5) / GRID)

    def add_digits(self, columns: Index, amounts: Ints, most: int) -> None:
        """Long addition: each digit's excess is carried, rounded up, into the row of the next."""
        carry: list[int] = []
        reach = 0
        while largest(amounts) > DIGIT:
            digits = amounts % DIGIT
            reach = (int(digits.sum()) + reach) // DIGIT + 1
            out = self.width + len(self.carries)
            self.carries.append((0, reach))
            ones = [1] * len(carry)
            self.add(np.append(columns, [*carry, out]), np.append(digits, [*ones, -DIGIT]), most % DIGIT)
            amounts = amounts // DIGIT
            most = most // DIGIT
            carry = [out]
        self.add(np.append(columns, carry).astype(np.int64), np.append(amounts, [1] * len(carry)), most)


def formulate(problem: Problem, objective: Floats, by_digits: Collection[int] = ()) -> Program:
    """The program for `problem`, with the rows in `by_digits` made exact."""
    built = _Builder(problem.options)
    for row in range(len(problem.rows)):
        columns, amounts = problem.rows.entries(row)
        unit = divisor(amounts)
        amounts, most = amounts // unit, int(problem.rows.most[row]) // unit
        reach = int(np.abs(amounts).sum())
        if most >= reach:
            continue
        most = max(most, -reach - 1)
        if row in by_digits:
            built.add_digits(columns, amounts, most)
        elif largest(amounts) > PLAIN:
            built.add_rounded(columns, amounts, most)
        else:
            built.add(columns, amounts, most)
    low, high = np.array(built.carries, dtype=float).reshape(-1, 2).T
    each, one = np.ones(problem.options), np.ones(problem.objects)
    return Program(
        objective=np.append(objective, np.zeros(len(low))),
        column_low=np.append(0 * each, low),
        column_high=np.append(each, high),
        starts=starts_of([*np.diff(problem.starts), *map(len, built.columns)]),
        columns=np.concatenate([np.arange(problem.options), *built.columns]),
        amounts=np.concatenate([each, *built.amounts]),
        row_low=np.append(one, np.full(len(built.most), -np.inf)),
        row_high=np.append(one, built.most),
    )
