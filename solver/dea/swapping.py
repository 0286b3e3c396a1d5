"""Qi and Guo's local search for the most efficient combination. It proves nothing."""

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
    """Ever better combinations; none if no unit fits.

    Each start is an efficient unit, filled up at random. A swap favours efficient units coming in and
    inefficient ones going out.
    """
    draw, count = np.random.default_rng(seed), len(contest.figures)
    affordable, best = contest.fitting(np.zeros(count, dtype=bool)), -1.0
    if not affordable.any():
        return
    scorer = Scorer(contest.figures, contest.inputs, convex=False)
    scores = np.array([0 if clock.out else scorer.score(unit) for unit in range(count)])
    for start in range(starts):
        trial = np.arange(count) == _pick(
            draw, affordable & (scores >= scores[affordable].max() - 1e-6), scores
        )
        members, level, idle = trial, -1.0, 0
        while idle < PATIENCE and not (clock.out and (start or level >= 0)):
            trial = contest.filled(trial, draw.permutation(count).tolist())
            efficiency, idle = contest.efficiency(trial), idle + 1
            if efficiency > level + 1e-9:
                members, level, idle = trial, efficiency, 0
            if level > best + 1e-9:
                best = level
                yield Combination(members, level)
            if level == np.inf or not (affordable & ~members).any():
                return
            trial, newcomer = members.copy(), _pick(draw, affordable & ~members, scores)
            while not contest.fitting(trial)[newcomer]:
                trial[_pick(draw, trial, 1 - scores)] = False
            trial[newcomer] = True
