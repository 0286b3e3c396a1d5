"""Will the plan hold, and what does caution cost?"""

import math
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.model.amounts import Spread
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.measures import Measure, measure_of
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shifted, shown, tidy, unscaled
from matrixapp.study.numbers.styles import styled
from matrixapp.study.periods.spans import Span, spans_of
from matrixapp.study.schema import Limit
from solver.analysis.effort import best, portion
from solver.analysis.simulation import Check, simulate
from solver.arrays import Index, Ints, Mask, places_in, segment_of, starts_of, sums
from solver.clock import Clock
from solver.problem import Choice

ASSUMPTION = (
    "Each uncertain amount is drawn on its own from a triangle: most often near its likely figure, and never "
    "outside its range. If amounts tend to overrun together, large overruns are more likely than shown."
)
NOT_A_CHANCE = "The confidence says how cautiously amounts are counted. It is not a probability."
LEVELS = [tidy(Decimal(k) / 10) for k in (5, 10, 0, 8, 2, 6, 4, 9, 1, 7, 3)]  # the outline first


class Chance(Struct):
    limit: str
    share: float
    certain: bool  # no amounts within the ranges could change the outcome

    @property
    def words(self) -> str:
        if self.certain:
            return "Certain" if self.share else "None"
        if 0.01 <= self.share <= 0.99:
            return f"{round(100 * self.share)}%"
        return "Under 1%" if self.share < 0.5 else "Over 99%"


class Risk(Finding):
    """`exact` means only that all of the draws were made."""

    chances: list[Chance]
    overall: Chance
    draws: int

    @property
    def progress(self) -> str:
        return f"{shown(self.draws)} draws so far"

    @property
    def precision(self) -> str:
        points = math.ceil(1000 / math.sqrt(self.draws)) / 10
        within = styled(f"{points:g}")
        return f"From {shown(self.draws)} draws, so each chance is good to about {within} percentage points."


class _Draws:
    """The triangles to draw from: one for each uncertain amount that the plan takes."""

    def __init__(self, options: Options, taken: Mask) -> None:
        self.options, self.taken = options, taken
        self.widths, self.peaks = [np.zeros(0)], [np.zeros(0)]
        self._of_measure: dict[Measure, tuple[Index, int]] = {}

    def of(self, measure: Measure, low: Ints, likely: Ints, high: Ints) -> tuple[Index, int]:
        """Which of its amounts are drawn, and the first one's number. Limits on one measure share them."""
        if measure not in self._of_measure:
            users = self.options.users(measure)
            is_taken = self.taken if users is None else self.taken[users]
            rough = np.flatnonzero(is_taken & (low < high))
            self._of_measure[measure] = rough, sum(map(len, self.widths))
            self.widths.append((high[rough] - low[rough]).astype(float))
            self.peaks.append((likely[rough] - low[rough]).astype(float) / self.widths[-1])
        return self._of_measure[measure]


class _Ranges(NamedTuple):
    """Sums that each lie from 0 to `width`, with their bounds, all measured from the amounts' low ends."""

    sizes: Index  # how many amounts each has
    counted: Index  # those amounts
    width: np.ndarray
    least: np.ndarray
    most: np.ndarray


def _ranges(compiled: Compiled, span: Span, spread: Spread, taken: Mask) -> _Ranges:
    (low, _, high), places = spread
    starts, counted = compiled.adder.positions(span, taken)
    floor = sums(low[counted], starts).astype(object)
    width = sums(high[counted] - low[counted], starts).astype(object)
    least = np.full(len(floor), -np.inf) if span.min is None else shifted(span.min, places) - floor
    most = np.full(len(floor), np.inf) if span.max is None else shifted(span.max, places) - floor
    return _Ranges(np.diff(starts), counted, width, least, most)


def _check(compiled: Compiled, limit: Limit, draws: _Draws) -> tuple[Check, float | None] | None:
    """What to test in each draw, and the chance if no draw can change it. None if nothing is uncertain."""
    spans = spans_of(compiled.study, limit)
    if (spread := compiled.options.spread(measure_of(spans[0]))) is None:
        return None
    rough, first = draws.of(measure_of(spans[0]), *spread[0])
    of_spans = (_ranges(compiled, span, spread, draws.taken) for span in spans)
    sizes, counted, width, least, most = map(np.concatenate, zip(*of_spans, strict=True))
    starts = starts_of(sizes)
    # A sum of triangles never sits on an end of its range, unless that range is a point.
    fails = np.where(width > 0, (most <= 0) | (least >= width) | (least >= most), (most < 0) | (least > 0))
    doubtful = (width > 0) & ((least > 0) | (most < width))

    drawn, sum_of = places_in(rough, counted), segment_of(starts)
    terms = (drawn >= 0) & doubtful[sum_of]
    check = Check(
        first + drawn[terms],
        np.searchsorted(sum_of[terms], np.flatnonzero(doubtful)),
        np.array(least[doubtful], dtype=float),
        np.array(most[doubtful], dtype=float),
    )
    if fails.any():
        return check, 1.0
    return check, None if doubtful.any() else 0.0


def risks(compiled: Compiled, choice: Choice, seed: int = 0) -> Iterator[Risk]:
    """For each limit on cost or a resource, the chance that the plan breaks it in any period."""
    draws = _Draws(compiled.options, compiled.problem.taken(choice))
    names, checks, settled = [], [], []
    for limit in compiled.study.limits:
        if limit.enabled and (found := _check(compiled, limit, draws)):
            check, known = found
            names.append(limit.name)
            checks.append(check)
            settled.append(known)
    for tally in simulate(np.concatenate(draws.widths), np.concatenate(draws.peaks), checks, seed):
        chances = [
            Chance(name, failed / tally.draws if known is None else known, known is not None)
            for name, failed, known in zip(names, tally.failures, settled, strict=True)
        ]
        if 1 in settled:
            overall = Chance("", 1, certain=True)
        else:
            overall = Chance("", tally.any_failure / tally.draws, certain=None not in settled)
        yield Risk(chances, overall, tally.draws, exact=tally.finished)


class WillItHold(Question, frozen=True):
    seed: int = 0

    def check(self, options: Options) -> None:
        check_each_limit(options)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Risk]:
        if setting.start is None:
            return
        for found in risks(setting.compiled, setting.start, abs(self.seed)):
            yield found
            if clock.out:
                return


class Level(Struct):
    confidence: Number
    value: Number | None  # None if no plan was found
    cost: Number | None
    proven: bool


class Caution(Finding):
    levels: list[Level]  # ascending

    @property
    def progress(self) -> str:
        return f"Tried {len(self.levels)} of {len(LEVELS)}"


class WhatCautionCosts(Question, frozen=True):
    def ask(self, setting: Setting, clock: Clock) -> Iterator[Caution]:
        study = setting.compiled.study
        levels: list[Level] = []
        for done, confidence in enumerate(LEVELS):
            compiled = Compiled(replace(study, confidence=confidence), setting.compiled.options)
            result = best(compiled.problem, portion(clock, 1 / (len(LEVELS) - done)), start=setting.start)
            value = None if result.value is None else unscaled(result.value, compiled.value_places)
            cost = None if result.cost is None else unscaled(result.cost, compiled.cost_places)
            levels = sorted(
                [*levels, Level(confidence, value, cost, result.proven)], key=lambda level: level.confidence
            )
            yield Caution(levels, exact=len(levels) == len(LEVELS) and all(level.proven for level in levels))
            if clock.out:
                return
