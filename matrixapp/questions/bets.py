"""Which moves are safe bets, and how far can each rank be off?"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Column, added, shown, unscaled
from solver.analysis.bets import reach
from solver.analysis.effort import best, highest, portion
from solver.analysis.simulation import triangular_shares
from solver.arrays import Ints, product
from solver.clock import Clock

SAMPLES = 200
GRID, GRID_PLACES = 1000, 3  # a sampled amount is a whole number of thousandths of its range
LISTED = 2000  # moves
RANGE_PLACES = 4


class Bet(Struct, array_like=True):
    object: str
    to: str | None
    times: int
    planned: bool


class Bets(Finding):
    """`exact` means that all of the samples were solved to proof."""

    bets: list[Bet]  # the plan's least safe moves and the others' most frequent, if there are too many
    samples: int
    planned: int  # samples that have a plan
    unproven: int
    moves: int  # in the plan
    safe: int  # of those, chosen in nine samples of ten

    @property
    def progress(self) -> str:
        return f"Solved {self.samples} of {SAMPLES} samples"


def _own_values(options: Options) -> Column:
    """The part of each option's value that does not come from a rank."""
    return options.values_at((0 * options.ranks[0], 0))


def _sampled(options: Options, draw: np.random.Generator, percent: int) -> Options:
    """Plain amounts drawn from the ranges, with each rank and given value up to `percent` off."""

    def steps(peaks: np.ndarray) -> Ints:
        return np.rint(GRID * triangular_shares(draw.random(len(peaks)), peaks)).astype(np.int64)

    def shaken(column: Column) -> Column:
        off = np.rint(percent * (2 * steps(np.full(len(column[0]), 0.5)) / GRID - 1)).astype(np.int64)
        return product(column[0], 100 + off), column[1] + 2

    own = _own_values(options)
    ranked = added([options.values_at(shaken(options.ranks)), (-own[0], own[1])])
    measures = {"value": added([ranked, shaken(own)])}
    for name in dict.fromkeys(["cost", *(limit.measure for limit in options.study.limits)]):
        if spread := options.spread(name):
            (low, likely, high), places = spread
            peaks = (likely - low).astype(float) / np.maximum((high - low).astype(float), 1)
            measures[name] = added([(low, places), (product(high - low, steps(peaks)), places + GRID_PLACES)])
    return options.fixed_at(measures)


class SafeBets(Question, frozen=True):
    percent: int = 20
    seed: int = 0

    def check(self, options: Options) -> None:
        if not 0 <= self.percent <= 100 or self.seed < 0:
            raise StudyError("Ranks can be off by 0 to 100 per cent, and the seed cannot be negative.")

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Bets]:
        options, draw, usual = setting.compiled.options, np.random.default_rng(self.seed), setting.start
        moving = options.area != options.current[options.owner]
        in_plan = moving & setting.compiled.problem.taken(
            np.zeros(0, dtype=np.int64) if usual is None else usual
        )
        times, planned, unproven = np.zeros(len(moving), dtype=np.int64), 0, 0
        for sample in range(1, SAMPLES + 1):
            problem = Compiled(options.study, _sampled(options, draw, self.percent)).problem
            # A sample that the time limit cuts short would favour the plan that it starts from.
            result = best(problem, clock.spell(max(clock.remaining / 30, len(moving) / 1e5)), start=usual)
            if clock.out:
                return
            unproven += not result.proven
            if result.choice is not None:
                times[result.choice] += 1
                planned += 1
            order = np.argsort(-times, kind="stable")
            listed = [
                *order[in_plan[order]][-LISTED:],
                *order[(moving & ~in_plan & (times > 0))[order]][:LISTED],
            ]
            bets = [
                Bet(
                    options.study.objects[options.owner[k]].name,
                    options.area_names[options.area[k]],
                    int(times[k]),
                    bool(in_plan[k]),
                )
                for k in listed
            ]
            safe = int((in_plan & (times > 0) & (10 * times >= 9 * planned)).sum())
            yield Bets(
                bets,
                sample,
                planned,
                unproven,
                int(in_plan.sum()),
                safe,
                exact=sample == SAMPLES and not unproven,
            )


class RankRange(Struct):
    """None is no end. The ends are rounded inwards."""

    area: str
    rank: Number
    low: Number | None
    high: Number | None
    proven: bool


class RankRanges(Finding):
    ranges: list[RankRange]
    best: bool = True  # else the plan is not proven best, and so has no such ranges

    @property
    def progress(self) -> str:
        return f"{shown(len(self.ranges))} so far"


class HowFarRanksHold(Question, frozen=True):
    """One rank at a time. A limit on the score goes on counting the ranks as they are."""

    def ask(self, setting: Setting, clock: Clock) -> Iterator[RankRanges]:
        compiled, choice = setting.compiled, setting.start
        options, problem, ranges = compiled.options, compiled.problem, list[RankRange]()
        top = (
            setting.usual
            if setting.usual and setting.usual.proven
            else highest(problem, portion(clock, 0.3), start=choice)
        )
        if choice is None or not top.proven or top.value != int(problem.value[choice].sum()):
            yield RankRanges([], best=False, exact=top.proven)
            return
        areas, own = options.study.areas, _own_values(options)
        for k, area in enumerate(areas):
            direction, places = added(
                [options.values_at((np.eye(1, len(areas) + 1, k, dtype=np.int64)[0], 0)), (-own[0], own[1])]
            )
            if not direction.any():
                continue
            ends, proven = [], True
            for sign in (-1, 1):
                step, sure = reach(
                    problem, choice, sign * direction, portion(clock, 1 / min(2 * (len(areas) - k), 12))
                )
                whole = (
                    None
                    if step is None
                    else math.floor(step * Fraction(10) ** (places - compiled.value_places + RANGE_PLACES))
                )
                ends.append(
                    None if whole is None else total([area.value, unscaled(sign * whole, RANGE_PLACES)])
                )
                proven &= sure
            ranges = [*ranges, RankRange(area.name, area.value, ends[0], ends[1], proven)]
            yield RankRanges(ranges)
            if clock.out:
                return
        yield RankRanges(ranges, exact=all(each.proven for each in ranges))
