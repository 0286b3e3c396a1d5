"""Horowitz and Sahni's depth-first branch and bound for the 0-1 knapsack. All in integers.

Items are ranked by value for weight. A forward move takes as many in a row as fit, and a backward move puts
back the last one taken. A branch is left when Dantzig's bound, which fills the room with a fraction of the
first item that does not fit, is no better than the best plan.
"""

from bisect import bisect_right
from fractions import Fraction
from itertools import accumulate, count

from solver.knapsack import as_knapsack
from solver.search import Search

CHECK_EVERY = 2000  # moves between looks at the clock


def horowitz_sahni(search: Search) -> None:
    sack = as_knapsack(search.problem, "Horowitz–Sahni")
    if not search.offer(sack.base):
        search.exhaust()
        return
    order = sorted(range(len(sack.gains)), key=lambda k: Fraction(sack.weights[k], sack.gains[k]))
    gains = [sack.gains[k] for k in order]
    weights = [sack.weights[k] for k in order]
    gained, weighed = [0, *accumulate(gains)], [0, *accumulate(weights)]
    items = len(order)
    base = int(search.problem.value[sack.base].sum())
    taken: list[int] = []
    first = 0  # the first item that is still undecided
    room = sack.room
    value = 0  # like `best`, above the base plan's
    best = search.value - base
    unreported = None  # the best plan's items, until it is offered
    for move in count():
        end = bisect_right(weighed, weighed[first] + room, lo=first) - 1  # the first item that does not fit
        left, filled = room - weighed[end] + weighed[first], value + gained[end] - gained[first]
        bound = filled + (left * gains[end] // weights[end] if end < items else 0)
        if not move:
            search.prove(base + bound)
        if bound > best:
            taken += range(first, end)
            first = min(end + 1, items)
            room = left
            value = filled
            if value > best:
                best, unreported = value, list(taken)
        elif taken:
            last = taken.pop()
            first = last + 1
            room += weights[last]
            value -= gains[last]
        else:
            break
        if move % CHECK_EVERY == 0:
            if unreported is not None:
                search.offer(sack.plan(order[k] for k in unreported))
                unreported = None
            if search.done:
                return
    if unreported is not None:
        search.offer(sack.plan(order[k] for k in unreported))
    search.exhaust()
