"""Qi and Guo's local search for the most efficient combination. It proves nothing."""

import math
from collections.abc import Iterator

import numpy as np

from solver.arrays import Floats, Mask
from solver.clock import Clock
from solver.dea.combination import Combination, Contest
from solver.dea.scores import Scorer

STARTS = 30
PATIENCE = 300  # swaps in a row with no gain


def _pick(draw: np.random.Generator, among: Mask, liking: Floats) -> int:
    chances = among * (liking + 0.05)  # an efficient unit must be able to leave, too
    return int(draw.choice(len(among), p=chances / chances.sum()))


def swap_search(contest: Contest, clock: Clock, seed: int = 0, starts: int = STARTS) -> Iterator[Combination]:
    """Ever better combinations; none if no unit fits, or if none that it visits reaches the least totals.

    Each start is an efficient unit, filled up at random. A swap favours efficient units coming in and
    inefficient ones going out. Until the least totals are reached, it is a gain to come nearer to them.
    """
    draw, count = np.random.default_rng(seed), len(contest.figures)
    affordable, best = contest.affordable, -math.inf
    if not affordable.any():
        return
    scorer = Scorer(contest.figures, contest.inputs, convex=False)
    scores = np.array([0 if clock.out else scorer.score(unit) for unit in range(count)])
    for start in range(starts):
        trial = np.arange(count) == _pick(
            draw, affordable & (scores >= scores[affordable].max() - 1e-6), scores
        )
        members = trial
        level = -math.inf
        idle = 0
        while idle < PATIENCE and not (clock.out and (start or level > -math.inf)):
            trial, idle = contest.filled(trial, draw.permutation(count).tolist()), idle + 1
            missing = contest.shortfall(trial)
            reached = -1 - missing if missing else contest.efficiency(trial)
            if reached > level + 1e-9:
                members = trial
                level = reached
                idle = 0
            if level >= 0 and level > best + 1e-9:
                best = level
                yield Combination(members, level, doubt="search")
            if level >= contest.ceiling - 1e-9 or not (affordable & ~members).any():
                return
            trial, newcomer = members.copy(), _pick(draw, affordable & ~members, scores)
            while not contest.fitting(trial)[newcomer]:
                trial[_pick(draw, trial, 1 - scores)] = False
            trial[newcomer] = True
