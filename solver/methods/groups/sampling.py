"""Rough prices for a study of many groups, in far less time than its linear program would take.

The wide rows are priced on a sample of the groups. With those prices fixed, the groups hardly affect each
other, so the prices of all narrow rows can be sought at once.
"""

from dataclasses import replace

import numpy as np

from solver.arrays import Floats, Index, Mask, maxima, minima
from solver.clock import Clock
from solver.linear import relax
from solver.methods.groups.grouping import MOST_MEMBERS, Grouping
from solver.part import restrict
from solver.prices import Pricing, Relaxation

SAMPLE = 5000  # options
TRIALS = 40
FASTER, SLOWER = 1.15, 0.6  # a price's step, when it keeps its direction and when it turns


def _on_sample(grouping: Grouping, wide: Mask, clock: Clock) -> Floats | None:
    problem, rows = grouping.problem, grouping.problem.rows
    drawn = np.random.default_rng(0).random(grouping.count) < SAMPLE / problem.options
    sampled = drawn[grouping.group[problem.owner]]
    sizes = np.abs(rows.amounts).astype(float)
    within, whole = (
        np.add.reduceat(each, rows.starts[:-1]) for each in (sizes * sampled[rows.options], sizes)
    )
    kept: Index = np.flatnonzero((within > 0) & (wide | grouping.is_own))
    sample = restrict(problem, sampled | problem.taken(problem.starts[:-1])).problem
    most = (rows.most * (within / whole)).round().astype(np.int64)
    solved = len(kept) and relax(replace(sample, rows=replace(sample.rows, most=most).select(kept)), clock)
    if not solved:
        return None
    prices = np.zeros(len(rows))
    prices[kept] = solved[0]
    return prices * wide


def rough_prices(grouping: Grouping, clock: Clock) -> Pricing | None:
    """None if the sample has no plan."""
    problem, rows = grouping.problem, grouping.problem.rows
    wide = ~grouping.is_own & (np.diff(rows.starts) > MOST_MEMBERS)
    if (prices := _on_sample(grouping, wide, clock)) is None:
        return None
    relaxation = Relaxation(problem)
    span = maxima(relaxation.value, problem.starts) - minima(relaxation.value, problem.starts)
    worth, sizes = span[problem.owner[rows.options]], np.abs(relaxation.amounts)
    step = np.add.reduceat(worth, rows.starts[:-1]) / np.add.reduceat(sizes, rows.starts[:-1]) / 10
    before = np.zeros(len(rows))
    for _ in range(TRIALS):
        if clock.out:
            return None
        left = relaxation.respond(prices)[2]
        direction = -np.sign(left) * (~wide & ((left < 0) | (prices > 0)))
        step *= np.select([direction * before > 0, direction * before < 0], [FASTER, SLOWER], 1)
        prices, before = np.maximum(prices + direction * step, 0), direction
        clock.tick(problem.bulk / 200_000)
    return relaxation.at(prices)
