"""Oppong's flip search for the 0-1 knapsack: a random walk that keeps its best plan. It proves nothing."""

import random

from solver.knapsack import as_knapsack
from solver.search import Search

PATIENCE = 100  # feasible flips in a row with no gain


def flip(search: Search, seed: int) -> None:
    sack, draw = as_knapsack(search.problem, "The flip search"), random.Random(seed)
    items = [k for k, weight in enumerate(sack.weights) if weight <= sack.room]
    taken: set[int] = set()
    room = sack.room
    value = 0

    def turn(item: int) -> bool:
        nonlocal room, value
        sign = -1 if item in taken else 1
        if sign * sack.weights[item] > room:
            return False
        taken.symmetric_difference_update({item})
        room, value = room - sign * sack.weights[item], value + sign * sack.gains[item]
        return True

    # The thesis draws whole plans until one fits, which never ends for a tight budget.
    for item in draw.sample(items, len(items)):
        if draw.random() < 0.5:
            turn(item)
    best = set(taken)
    top = value
    idle = 0
    visited = [value]
    while items and idle < PATIENCE and not search.clock.out:
        if turn(draw.choice(items)):
            visited.append(value)
            idle += 1
            if value > top:
                best = set(taken)
                top = value
                idle = 0
    if search.offer(sack.plan(best)):
        base = int(search.problem.value[sack.base].sum())
        search.visited = tuple(base + each for each in visited)
