"""The chance that a plan's sums overrun, if each amount is drawn independently from its triangle."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Index

WORK = 20_000_000  # draws times terms
LEAST_DRAWS, MOST_DRAWS = 2_000, 100_000
MOST_WORK, FEWEST_DRAWS = 600_000_000, 25  # for a plan so large that the least would take minutes
BATCH = 2_000_000  # numbers held at once


def triangular_shares(uniform: Floats, peak: Floats) -> Floats:
    """Points from 0 to 1 of triangles whose peaks lie at `peak`, by the inverse of their distribution."""
    return np.where(uniform < peak, np.sqrt(uniform * peak), 1 - np.sqrt((1 - uniform) * (1 - peak)))


@dataclass(frozen=True, eq=False)
class Check:
    """Sums of some of the amounts, of which none is empty. Each is counted from the amounts' low ends."""

    terms: Index  # the amounts of each sum in turn
    starts: Index  # (sums,)
    least: Floats  # (sums,)
    most: Floats  # (sums,)


@dataclass(frozen=True)
class Tally:
    draws: int
    failures: list[int]  # for each check, the draws in which any of its sums was out of bounds
    any_failure: int
    finished: bool


def simulate(widths: Floats, peaks: Floats, checks: Sequence[Check], seed: int) -> Iterator[Tally]:
    """Each amount lies up to `widths` above its low end. The number of draws depends on the size alone."""
    size = max(len(widths) + sum(len(check.terms) for check in checks), 1)
    draws, step = min(max(WORK // size, LEAST_DRAWS), MOST_DRAWS), BATCH // size + 1
    draws = min(draws, max(MOST_WORK // size, FEWEST_DRAWS))
    draw = np.random.default_rng(seed)
    failures = np.zeros(len(checks), dtype=np.int64)
    failed = 0
    for done in range(0, draws, step):
        count = min(step, draws - done)
        amounts = widths * triangular_shares(draw.random((count, len(widths))), peaks)
        out = np.zeros((len(checks), count), dtype=bool)
        for k, check in enumerate(checks):
            if len(check.starts):
                sums = np.add.reduceat(amounts[:, check.terms], check.starts, axis=1)
                out[k] = ((sums < check.least) | (sums > check.most)).any(axis=1)
        failures, failed = failures + out.sum(axis=1), failed + int(out.any(axis=0).sum())
        yield Tally(done + count, failures.tolist(), failed, done + count == draws)
