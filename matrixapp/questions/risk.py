"""Will the plan hold, and what does caution cost?"""

import math
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.obstacles import check_each_limit
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import shifted, shown, tidy, unscaled
from matrixapp.study.numbers.styles import styled
from matrixapp.study.schema import MEASURES
from solver.analysis.effort import best, portion
from solver.analysis.simulation import Check, simulate
from solver.arrays import Floats, places_in, segment_of, sums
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


def risks(compiled: Compiled, choice: Choice, seed: int = 0) -> Iterator[Risk]:
    """For each limit on cost or a resource, the chance that the plan breaks it."""
    options, taken = compiled.options, compiled.problem.taken(choice)
    widths, peaks, drawn, count = [np.zeros(0)], [np.zeros(0)], {}, 0
    checks, names, settled = [], [], []
    for limit in (each for each in compiled.study.limits if each.enabled):
        if limit.measure in MEASURES[1:] or (spread := options.spread(limit.measure)) is None:
            continue
        (low, likely, high), places = spread
        users = options.users(limit.measure)
        if limit.measure not in drawn:  # limits on one measure share its draws
            rough = np.flatnonzero((taken if users is None else taken[users]) & (low < high))
            drawn[limit.measure], count = (rough, count), count + len(rough)
            widths.append((high[rough] - low[rough]).astype(float))
            peaks.append((likely[rough] - low[rough]).astype(float) / widths[-1])
        rough, first = drawn[limit.measure]
        _, starts, counted = compiled.adder.counted(limit, among=taken)
        counted, sum_of = counted if users is None else np.searchsorted(users, counted), segment_of(starts)
        floor, width = (
            sums(column, starts).astype(object) for column in (low[counted], high[counted] - low[counted])
        )
        least, most = (
            np.full(len(floor), side * np.inf) if bound is None else shifted(bound, places) - floor
            for bound, side in ((limit.min, -1), (limit.max, 1))
        )
        # A sum of triangles never sits on an end of its range, unless that range is a point.
        fails = np.where(
            width > 0, (most <= 0) | (least >= width) | (least >= most), (most < 0) | (least > 0)
        )
        doubtful = (width > 0) & ((least > 0) | (most < width))
        draws = places_in(rough, counted)
        terms = (draws >= 0) & doubtful[sum_of]
        starts = np.searchsorted(sum_of[terms], np.flatnonzero(doubtful))
        bounds: list[Floats] = [np.array(side[doubtful], dtype=float) for side in (least, most)]
        checks.append(Check(first + draws[terms], starts, *bounds))
        names.append(limit.name)
        settled.append(1.0 if fails.any() else None if doubtful.any() else 0.0)
    for tally in simulate(np.concatenate(widths), np.concatenate(peaks), checks, seed):
        chances = [
            Chance(name, failed / tally.draws if known is None else known, known is not None)
            for name, failed, known in zip(names, tally.failures, settled, strict=True)
        ]
        overall = Chance(
            "", 1 if 1 in settled else tally.any_failure / tally.draws, 1 in settled or None not in settled
        )
        yield Risk(chances, overall, tally.draws, exact=tally.finished)


class WillItHold(Question, frozen=True):
    seed: int = 0

    def check(self, options: Options) -> None:
        check_each_limit(options)

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Risk]:
        for found in () if setting.start is None else risks(setting.compiled, setting.start, abs(self.seed)):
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
        study, levels = setting.compiled.study, list[Level]()
        for left, confidence in enumerate(LEVELS):
            compiled = Compiled(replace(study, confidence=confidence), setting.compiled.options)
            result = best(compiled.problem, portion(clock, 1 / (len(LEVELS) - left)), start=setting.start)
            value = None if result.value is None else unscaled(result.value, compiled.value_places)
            cost = None if result.cost is None else unscaled(result.cost, compiled.cost_places)
            levels = sorted(
                [*levels, Level(confidence, value, cost, result.proven)], key=lambda level: level.confidence
            )
            yield Caution(levels, exact=len(levels) == len(LEVELS) and all(level.proven for level in levels))
            if clock.out:
                return
