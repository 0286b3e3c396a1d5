"""The greedy method for the multiple-choice knapsack, which BISSA's paper uses as its yardstick.

Each set starts at its lightest item, and those under its convex hull are dropped. The upgrades along the
hulls are taken in order of value gained for weight added, up to the first that does not fit. The fraction
of that one which would fit gives the bound. All in integers.
"""

from itertools import pairwise
from typing import NamedTuple

from solver.arrays import Ints, largest
from solver.knapsack import lightest_plan
from solver.methods.greedy import CHECK_EVERY, check_memory
from solver.problem import Problem
from solver.search import Search
from solver.sets import search_sets


class _Step(NamedTuple):
    """An item, or the upgrade to it from the one before."""

    weight: int
    value: int
    option: int


def _is_under(left: _Step, item: _Step, right: _Step) -> bool:
    """Whether the item is below the line between two others."""
    rise, run = right.value - left.value, right.weight - left.weight
    return (item.value - left.value) * run < rise * (item.weight - left.weight)


def _upgrades(problem: Problem, weight: Ints, owner: int) -> list[_Step]:
    """Along one set's upper convex hull, from its lightest item to its most valuable."""
    first, end = problem.starts[owner : owner + 2].tolist()
    items = map(_Step, weight[first:end].tolist(), problem.value[first:end].tolist(), range(first, end))
    hull: list[_Step] = []
    for item in sorted(items, key=lambda each: (each.weight, -each.value)):
        if hull and item.value <= hull[-1].value:
            continue
        while len(hull) > 1 and _is_under(hull[-2], hull[-1], item):
            hull.pop()
        hull.append(item)
    return [_Step(new.weight - old.weight, new.value - old.value, new.option) for old, new in pairwise(hull)]


def _climb(search: Search) -> None:
    problem, weight = search.problem, search.problem.dense(0)
    choice = lightest_plan(problem, weight)
    if not search.offer(choice):
        search.exhaust()
        return
    upgrades: list[_Step] = []
    for owner in range(problem.objects):
        if owner % CHECK_EVERY == 0 and search.clock.out:
            return
        upgrades += _upgrades(problem, weight, owner)
    scale = (2 * largest(weight)) ** 2  # two ratios that differ at all differ by at least 1 / scale
    upgrades.sort(key=lambda step: step.value * scale // step.weight, reverse=True)
    room = int(problem.rows.most[0]) - int(weight[choice].sum())
    fraction = 0
    for step in upgrades:
        if step.weight > room:
            fraction = step.value * room // step.weight
            break
        choice[problem.owner[step.option]] = step.option
        room -= step.weight
    search.offer(choice)
    search.prove(int(problem.value[choice].sum()) + fraction)


def multiple_choice_greedy(search: Search) -> None:
    check_memory(search)
    search_sets(search, "The multiple-choice greedy", _climb)
