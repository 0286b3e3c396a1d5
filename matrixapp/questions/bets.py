"""Which moves are safe bets, and how far can each rank be off?"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from msgspec import Struct

from matrixapp.questions.base import Finding, Number, Question, Setting
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.softness import is_soft
from matrixapp.study.model.amounts import Spread
from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.measures import measure_of
from matrixapp.study.model.options import Options
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.numbers.exact import Column, added, shown, unscaled
from matrixapp.study.periods.spans import spans_of
from solver.analysis.bets import best_by_lot, reach
from solver.analysis.effort import highest, portion
from solver.analysis.simulation import triangular_shares
from solver.arrays import Index, Ints, Mask, product
from solver.clock import Clock
from solver.problem import Choice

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


def _first_of_place(options: Options) -> Index:
    """For each option, the first that takes its object to the same area, or that earns the same bonus."""
    extras = np.arange(options.of_objects.stop, options.count)
    if options.routes:
        bonus = options.routes.details.column("holds")
        _, firsts, kinds = np.unique(bonus, return_index=True, return_inverse=True)
        extras = np.where(bonus == NONE, extras, extras[firsts[kinds]])
    return np.append(options.keys.searchsorted(options.keys), extras)


def _moves(options: Options) -> tuple[Mask, Index]:
    """Which options are moves, and for each option the first that is the same move and stands for them all.

    With periods, a move is any route other than that of doing nothing. When it is taken makes no difference.
    """
    first = _first_of_place(options)
    if (table := options.routes) is None:
        return options.measure("changes")[0] > 0, first
    moving = np.zeros(options.count, dtype=bool)
    moving[options.of_objects] = (table.ends != table.idle_routes.ends[table.routes.owner]).any(axis=1)
    _, firsts, kinds = np.unique(2 * first + moving, return_index=True, return_inverse=True)
    return moving, firsts[kinds]


def _sampled(options: Options, draw: np.random.Generator, percent: int) -> Options:
    """Plain amounts drawn from the ranges, with each rank and given value up to `percent` off."""

    def steps(peaks: np.ndarray) -> Ints:
        return np.rint(GRID * triangular_shares(draw.random(len(peaks)), peaks)).astype(np.int64)

    def shaken(column: Column, alike: Index | slice = slice(None)) -> Column:
        off = np.rint(percent * (2 * steps(np.full(len(column[0]), 0.5)) / GRID - 1)).astype(np.int64)
        return product(column[0], 100 + off[alike]), column[1] + 2

    def drawn(spread: Spread) -> Column:
        (low, likely, high), places = spread
        peaks = (likely - low).astype(float) / np.maximum((high - low).astype(float), 1)
        return added([(low, places), (product(high - low, steps(peaks.clip(0, 1))), places + GRID_PLACES)])

    own = _own_values(options)
    ranked = added([options.values_at(shaken(options.ranks)), (-own[0], own[1])])
    value = added([ranked, shaken(own, _first_of_place(options))])
    limited = dict.fromkeys(
        [
            "cost",
            *(measure_of(span) for limit in options.study.limits for span in spans_of(options.study, limit)),
        ]
    )
    return options.fixed_at({"value": value, **options.drawn(limited, drawn)})


def _listed(options: Options, times: Ints, moving: Mask, in_plan: Mask) -> list[Bet]:
    """The plan's moves, then its rivals, each with the most often chosen first."""
    order = np.argsort(-times, kind="stable")
    is_rival = moving & ~in_plan & (times > 0)
    own, rivals = order[in_plan[order]], order[is_rival[order]]
    objects, areas = options.study.objects, options.area_names
    return [
        Bet(objects[options.owner[k]].name, areas[options.area[k]], int(times[k]), bool(in_plan[k]))
        for k in [*own[-LISTED:], *rivals[:LISTED]]
    ]


class SafeBets(Question, frozen=True):
    percent: int = 20
    seed: int = 0

    def check(self, options: Options) -> None:
        if not 0 <= self.percent <= 100 or self.seed < 0:
            raise StudyError("Ranks can be off by 0 to 100 per cent, and the seed cannot be negative.")

    def ask(self, setting: Setting, clock: Clock) -> Iterator[Bets]:
        options, usual = setting.compiled.options, setting.start
        draw, lots = np.random.default_rng(self.seed), np.random.default_rng([self.seed, 1])
        moving, first = _moves(options)
        chosen = np.zeros(0, dtype=np.int64) if usual is None else usual
        in_plan = moving & setting.compiled.problem.taken(first[chosen])
        times = np.zeros(len(moving), dtype=np.int64)
        planned = unproven = 0
        for sample in range(1, SAMPLES + 1):
            problem = Compiled(options.study, _sampled(options, draw, self.percent)).problem
            spell = clock.spell(max(clock.remaining / 30, len(moving) / 1e5))
            result = best_by_lot(problem, spell, lots, usual)
            if clock.out:  # a sample that the time limit cuts short would favour the usual plan
                return
            unproven += not result.proven
            if result.choice is not None:
                times[first[result.choice]] += 1
                planned += 1
            yield Bets(
                bets=_listed(options, times, moving, in_plan),
                samples=sample,
                planned=planned,
                unproven=unproven,
                moves=int(in_plan.sum()),
                safe=int((in_plan & (times > 0) & (10 * times >= 9 * planned)).sum()),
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


def _rank_range(
    compiled: Compiled, choice: Choice, number: int, own: Column, clock: Clock
) -> RankRange | None:
    """For the area of that number, unless no value depends on its rank. `own` is from `_own_values`."""
    areas = compiled.study.areas
    area = areas[number]
    only_this = np.zeros(len(areas) + 1, dtype=np.int64)
    only_this[number] = 1
    # What each option's value gains when this rank rises by 1.
    direction, places = added([compiled.options.values_at((only_this, 0)), (-own[0], own[1])])
    if not direction.any():
        return None
    scale = Fraction(10) ** (places - compiled.value_places + RANGE_PLACES)
    share = 1 / min(2 * (len(areas) - number), 12)

    def end(sign: int) -> tuple[Number | None, bool]:
        step, proven = reach(compiled.problem, choice, sign * direction, portion(clock, share))
        if step is None:
            return None, proven
        return total([area.value, unscaled(sign * math.floor(step * scale), RANGE_PLACES)]), proven

    low, is_low_proven = end(-1)
    high, is_high_proven = end(1)
    # With soft thresholds, bundles of actions were compared at the present ranks, and others could overtake.
    has_all = not (compiled.study.actions and is_soft(compiled.study.matrix))
    return RankRange(area.name, area.value, low, high, is_low_proven and is_high_proven and has_all)


class HowFarRanksHold(Question, frozen=True):
    """One rank at a time. A limit on the score goes on counting the ranks as they are."""

    def ask(self, setting: Setting, clock: Clock) -> Iterator[RankRanges]:
        compiled, choice = setting.compiled, setting.start
        top = setting.usual
        if top is None or not top.proven:
            top = highest(compiled.problem, portion(clock, 0.3), start=choice)
        if choice is None or not top.proven or top.value != int(compiled.problem.value[choice].sum()):
            yield RankRanges([], best=False, exact=top.proven)
            return
        own = _own_values(compiled.options)
        ranges: list[RankRange] = []
        for number in range(len(compiled.study.areas)):
            if found := _rank_range(compiled, choice, number, own, clock):
                ranges = [*ranges, found]
                yield RankRanges(ranges)
                if clock.out:
                    return
        yield RankRanges(ranges, exact=all(each.proven for each in ranges))
