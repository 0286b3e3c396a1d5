"""The ranking of spreadsheets: go down the list by value for money, and take what fits. It proves nothing."""

from fractions import Fraction

import numpy as np

from solver.clock import SHORT_SECONDS
from solver.result import MethodError
from solver.search import Search

CHECK_EVERY = 1000  # options between looks at the clock
MOST_BULK = 20_000_000


def check_memory(search: Search) -> None:
    if not search.clock.affords(search.problem.bulk, MOST_BULK):
        raise MethodError(f"To rank so large a study, give it a time limit of over {SHORT_SECONDS} seconds.")


def greedy(search: Search) -> None:
    check_memory(search)
    problem, rows = search.problem, search.problem.rows
    value = problem.value.tolist()
    cost = problem.cost.tolist()
    owner = problem.owner.tolist()
    uses: list[dict[int, int]] = [{} for _ in value]
    for option, row, amount in zip(
        rows.options.tolist(), rows.row_of.tolist(), rows.amounts.tolist(), strict=True
    ):
        uses[option][row] = amount
    left = rows.most.tolist()

    def swap(old: dict[int, int], new: dict[int, int], *, forced: bool = False) -> bool:
        """Make the change, unless it takes a row over its bound or further over it."""
        extra = {row: new.get(row, 0) - old.get(row, 0) for row in old | new}
        if not forced and any(amount > max(left[row], 0) for row, amount in extra.items()):
            return False
        for row, amount in extra.items():
            left[row] -= amount
        return True

    # Each object starts at its cheapest option that fits, which for most is to be left out.
    base = []
    for first, end in zip(problem.starts[:-1].tolist(), problem.starts[1:].tolist(), strict=True):
        ranked = sorted(range(first, end), key=lambda k: (cost[k], bool(uses[k]), -value[k]))
        fitting = next((k for k in ranked if swap({}, uses[k])), None)
        if fitting is None:
            fitting = ranked[0]
            swap({}, uses[fitting], forced=True)
        base.append(fitting)
    choice = np.array(base, dtype=np.int64)
    search.offer(choice)

    def rank(option: int) -> tuple[float, int]:
        start = base[owner[option]]
        gain = value[option] - value[start]
        extra = cost[option] - cost[start]
        return float(Fraction(max(extra, 0), gain)), -gain

    better = (k for k, whose in enumerate(owner) if value[k] > value[base[whose]])
    for turn, option in enumerate(sorted(better, key=rank)):
        if turn % CHECK_EVERY == 0 and search.clock.out:
            break
        if choice[owner[option]] == base[owner[option]] and swap(uses[base[owner[option]]], uses[option]):
            choice[owner[option]] = option
    search.offer(choice)
