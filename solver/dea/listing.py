"""Every combination that competes, where they are few. The limits are tested in exact integers."""

import numpy as np

from solver.arrays import Index, Ints, Mask
from solver.clock import Clock
from solver.dea.combination import Contest

FEW = 5000  # combinations, which take a few seconds to score
STEPS = 40_000  # of a hundred units each, before the list is given up


def _within(amounts: Ints, units: Index, left: Ints) -> Index:
    return units[(amounts[units] <= left).all(axis=1)]


def few_combinations(contest: Contest, clock: Clock) -> list[Mask] | None:
    """None if there are too many, or if time runs out first."""
    amounts = contest.amounts
    count = len(contest.amounts)
    nobody = np.arange(0)
    dearest_first = np.argsort(
        -(amounts.astype(float) / np.maximum(contest.budgets.astype(float), 1)).sum(axis=1)
    )
    # Each branch has its members, what they leave, the undecided units that fit, and the rejected that do.
    branches = [(nobody, contest.budgets, _within(amounts, dearest_first, contest.budgets), nobody)]
    found: list[Index] = []
    steps = 0
    while branches:
        members, left, undecided, rejected = branches.pop()
        steps += 1 + (len(members) + len(undecided) + len(rejected)) // 100
        if steps > STEPS or len(found) > FEW or clock.out:
            return None
        at_most, after = np.append(members, undecided), left - amounts[undecided].sum(axis=0)
        if len(_within(amounts, rejected, after)) or contest.shortfall(at_most):
            continue
        if (after >= 0).all():
            if len(at_most):
                found.append(at_most)
                steps += count // 100
            continue
        unit = undecided[0]
        rest = undecided[1:]
        less = left - amounts[undecided[0]]
        branches.append((members, left, rest, np.append(rejected, unit)))
        rest, rejected = _within(amounts, rest, less), _within(amounts, rejected, less)
        branches.append((np.append(members, unit), less, rest, rejected))
    return [np.bincount(members, minlength=count) > 0 for members in found]
