"""Bednarczuk, Miroforidis and Pyzel's BISSA, for one budget. All in integers.

Value is weighed against the row. Each object takes its best option in closed form, and the weight moves
to the slope between the latest plans inside and outside the budget, until no plan lies above that line.
Of the plans on the line, the method `bissa` then takes the one that spends most.
"""

from dataclasses import dataclass

import numpy as np

from solver.arrays import ROOM, Ints, divisor, first_maxima, integers, largest, maxima, minima, product
from solver.methods.tied_plans import fullest
from solver.problem import Choice
from solver.search import Search
from solver.sets import search_sets

MOST_LONG = 5_000_000  # options whose scores are too long for a machine's integers


@dataclass(frozen=True, eq=False)
class Slope:
    """The price of the row is `rise / run`. `choice` is a best plan at that price, and fits."""

    rise: int
    run: int
    choice: Choice
    amounts: Ints  # (options,)
    most: int


def _best(search: Search, first: Ints, second: Ints) -> Choice:
    """Each object's option with the highest `first`, and among those the highest `second`."""
    problem = search.problem
    tied = first == maxima(first, problem.starts)[problem.owner]
    return first_maxima(np.where(tied, second, second.min() - 1), problem.starts)


def _use_ties(search: Search, choice: Choice, score: Ints, amounts: Ints, room: int) -> Choice:
    """Spend the room left on options that tie with the chosen ones, largest first."""
    owner, choice = search.problem.owner, choice.copy()
    extra = amounts - amounts[choice][owner]
    tied = np.flatnonzero((score == score[choice][owner]) & (extra > 0))
    for option in tied[np.argsort(-extra[tied], kind="stable")].tolist():
        more = int(amounts[option] - amounts[choice[owner[option]]])
        if 0 < more <= room:
            choice[owner[option]] = option
            room -= more
    return choice


def find_slope(search: Search) -> Slope | None:
    """Offers BISSA's plan and proves its bound. None if that settles the search, or time or memory is up."""
    problem, value = search.problem, search.problem.value
    amounts = problem.dense(0)
    lightest = minima(amounts, problem.starts)
    amounts = integers(amounts - lightest[problem.owner])
    most = int(problem.rows.most[0]) - int(lightest.sum())
    most -= most % divisor(amounts)
    inside, outside = _best(search, -amounts, value), _best(search, value, -amounts)
    if not search.offer(inside) or search.offer(outside):
        search.exhaust()
        return None
    while not search.clock.out:
        search.rounds += 1
        search.clock.tick(problem.options / 50_000)
        rise, run = (int(column[outside].sum()) - int(column[inside].sum()) for column in (value, amounts))
        if largest(value) * abs(run) + largest(amounts) * abs(rise) < ROOM:  # its sums are taken exactly
            score = value * run - amounts * rise
        elif search.clock.affords(problem.options, MOST_LONG):
            score = product(value, run) - product(amounts, rise)
        else:
            break
        choice = first_maxima(score, problem.starts)
        total = sum(score[choice].tolist())
        if total == sum(score[inside].tolist()):
            inside = _use_ties(search, inside, score, amounts, most - int(amounts[inside].sum()))
            search.offer(inside)
            search.prove((total + rise * most) // run)
            return Slope(rise, run, inside, amounts, most)
        if int(amounts[choice].sum()) <= most:
            inside = choice
        else:
            outside = choice
    search.offer(inside)
    return None


def _slope_then_ties(search: Search) -> None:
    problem, slope = search.problem, find_slope(search)
    if slope is None or search.done:
        return
    score = product(problem.value, slope.run) - product(slope.amounts, slope.rise)
    tied = score == score[slope.choice][problem.owner]
    search.offer(fullest(problem, slope.choice, tied, slope.amounts, slope.most, search.clock))


def bissa(search: Search) -> None:
    search_sets(search, "BISSA", _slope_then_ties)
